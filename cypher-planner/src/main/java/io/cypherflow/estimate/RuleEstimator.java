package io.cypherflow.estimate;

import io.cypherflow.functions.Operators;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.Map;
import java.util.Set;

/**
 * Ranks without statistics, by pretending that every graph is the same. The factors make an edge's
 * property count for more than a vertex's, that for more than a vertex label, and that for more
 * than an edge label.
 */
final class RuleEstimator extends Estimator {
  /** Stands for whichever label the pattern asks for. */
  private static final String WANTED = "wanted";

  private static final double VERTICES = 1e6;
  private static final double EDGES = 1e7;
  private static final double EDGE_PROPERTY = 1e-4;
  private static final double VERTEX_PROPERTY = 1e-3;
  private static final double VERTEX_LABEL = 0.2;
  private static final double EDGE_LABEL = 0.25;

  /** Hubs are mostly targets, such as tags and places, so edges of one type meet there most. */
  private static final double HUBS = 10;

  @Override
  public boolean isMeasured() {
    return false;
  }

  @Override
  public Estimate vertices(Variable vertex, Labels labels) {
    return labelled(
        new Estimate(VERTICES * (labels.isAny() ? 1 : VERTEX_LABEL), Map.of()), vertex, labels);
  }

  @Override
  public Estimate edges(QueryEdge edge, Labels source, Labels target) {
    double rows = EDGES * (edge.types().isAny() ? 1 : EDGE_LABEL) * (edge.directed() ? 1 : 2);
    Estimate edges =
        new Estimate(
            rows,
            Map.of(),
            Set.of(new Estimate.Skew(edge.target(), edge.types().toString(), HUBS)));
    // An edge's type mostly implies the labels of its ends, so checking those drops nothing.
    return edge.types().isAny()
        ? edges
        : labelled(labelled(edges, edge.source(), source), edge.target(), target);
  }

  private static Estimate labelled(Estimate estimate, Variable vertex, Labels labels) {
    return labels.isAny() ? estimate : estimate.with(vertex, Map.of(WANTED, 1.0));
  }

  /**
   * Many long paths climb a tree. Counting them as growing would put off the edge that closes a
   * cycle.
   */
  @Override
  int maxHops() {
    return 2;
  }

  @Override
  Map<String, Double> sizes(Variable element) {
    return element.type().is(Kind.EDGE)
        ? Map.of(WANTED, EDGES)
        : Map.of(WANTED, VERTICES * VERTEX_LABEL, "other", VERTICES * (1 - VERTEX_LABEL));
  }

  @Override
  double propertySelectivity(Expr predicate, Attribute property, Estimate input) {
    boolean picks =
        Expressions.isCall(Operators.EQUAL, predicate)
            || Expressions.isCall(Operators.IN, predicate);
    return (picks ? 1 : 100) / distinctValues(property, input);
  }

  @Override
  double distinctValues(Attribute property, Estimate input) {
    return 1 / (property.variable().type().is(Kind.EDGE) ? EDGE_PROPERTY : VERTEX_PROPERTY);
  }
}
