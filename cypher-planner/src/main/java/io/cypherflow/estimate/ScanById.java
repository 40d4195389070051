package io.cypherflow.estimate;

import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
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

  /** The vertices or the edges with these labels, as the variable's type says. */
  public static DraftPlan of(Variable element, Labels labels, Estimator estimator) {
    QueryEdge edge = new QueryEdge(element, ANY_SOURCE, ANY_TARGET, true, labels);
    boolean vertex = element.type().is(Kind.VERTEX);
    LogicalOperator scan =
        vertex
            ? new LogicalOperator.ScanVertices(element, labels, Expressions.TRUE)
            : new LogicalOperator.ScanEdges(edge, Expressions.TRUE, Labels.any(), Labels.any());
    Estimate rows =
        vertex
            ? estimator.vertices(element, labels)
            : estimator.edges(edge, Labels.any(), Labels.any());
    return new DraftPlan(
        scan,
        List.of(),
        List.of(element),
        estimator.isMeasured() ? rows.rows() : estimator.total(element));
  }
}
