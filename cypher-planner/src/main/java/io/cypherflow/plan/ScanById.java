package io.cypherflow.plan;

import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.List;

/** Makes the scan that looks elements up by id. */
public final class ScanById {
  private static final Variable ANY_SOURCE = new Variable(-1, "", Type.VERTEX);
  private static final Variable ANY_TARGET = new Variable(-2, "", Type.VERTEX);

  private ScanById() {}

  /** Every vertex, or every edge, as the variable's type says. */
  public static DraftPlan of(Variable element, double rows) {
    QueryEdge edge = new QueryEdge(element, ANY_SOURCE, ANY_TARGET, true, Labels.any());
    LogicalOperator scan =
        element.type().is(Kind.VERTEX)
            ? new LogicalOperator.ScanVertices(element, Labels.any(), Expressions.TRUE)
            : new LogicalOperator.ScanEdges(edge, Expressions.TRUE, Labels.any(), Labels.any());
    return new DraftPlan(scan, List.of(), List.of(element), rows);
  }
}
