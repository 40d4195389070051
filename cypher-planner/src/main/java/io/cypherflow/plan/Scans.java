package io.cypherflow.plan;

import io.cypherflow.query.Exprs;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.List;

/** Makes the scan that looks elements up by id. */
public final class Scans {
  private static final Variable ANY_SOURCE = new Variable(-1, "", Type.VERTEX);
  private static final Variable ANY_TARGET = new Variable(-2, "", Type.VERTEX);

  private Scans() {}

  /** Every vertex, or every edge, as the variable's type says. */
  public static Plan of(Variable element, double rows) {
    QueryEdge edge = new QueryEdge(element, ANY_SOURCE, ANY_TARGET, true, Labels.any());
    Operator scan =
        element.type().is(Kind.VERTEX)
            ? new Operator.ScanVertices(element, Labels.any(), Exprs.TRUE)
            : new Operator.ScanEdges(edge, Exprs.TRUE, Labels.any(), Labels.any());
    return new Plan(scan, List.of(), List.of(element), rows);
  }
}
