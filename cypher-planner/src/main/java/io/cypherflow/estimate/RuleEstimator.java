package io.cypherflow.estimate;

import io.cypherflow.functions.Operators;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Exprs;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.Map;

/**
 * Ranks without statistics, by pretending that every graph is the same. The factors make an edge's
 * property count for more than a vertex's, that for more than a vertex label, and that for more
 * than an edge label.
 */
final class RuleEstimator extends Estimator {
  private static final double VERTICES = 1e6;
  private static final double EDGES = 1e7;
  private static final double EDGE_PROPERTY = 1e-4;
  private static final double VERTEX_PROPERTY = 1e-3;
  private static final double VERTEX_LABEL = 0.2;
  private static final double EDGE_LABEL = 0.25;

  @Override
  public boolean isMeasured() {
    return false;
  }

  @Override
  public Estimate vertices(Variable vertex, Labels labels) {
    return new Estimate(VERTICES * (labels.isAny() ? 1 : VERTEX_LABEL), Map.of());
  }

  @Override
  public Estimate edges(QueryEdge edge, Labels source, Labels target) {
    return new Estimate(
        EDGES * (edge.types().isAny() ? 1 : EDGE_LABEL) * (edge.directed() ? 1 : 2), Map.of());
  }

  @Override
  Map<String, Double> sizes(Variable element) {
    return Map.of("", element.type().is(Kind.EDGE) ? EDGES : VERTICES);
  }

  @Override
  double propertySelectivity(Expr predicate, Attribute property, Estimate input) {
    boolean picks =
        Exprs.isCall(Operators.EQUAL, predicate) || Exprs.isCall(Operators.IN, predicate);
    return (picks ? 1 : 100) / distinctValues(property, input);
  }

  @Override
  double distinctValues(Attribute property, Estimate input) {
    return 1 / (property.variable().type().is(Kind.EDGE) ? EDGE_PROPERTY : VERTEX_PROPERTY);
  }
}
