package io.cypherflow.estimate;

import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Guard;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Bounds;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Kind;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Estimates scans, joins and expansions. Joins assume that, within one label, every element is as
 * likely as any other, except where two edges of one kind meet.
 */
public abstract sealed class Estimator permits RuleEstimator, StatisticsEstimator {

  /** The bytes of a value that nothing is known of. */
  public static final double USUAL_VALUE = 12;

  public static Estimator of(@Nullable GraphStatistics statistics) {
    return statistics == null ? new RuleEstimator() : new StatisticsEstimator(statistics);
  }

  /** Whether the numbers are sizes. If not, they are only good for ranking. */
  public abstract boolean isMeasured();

  public abstract Estimate vertices(Variable vertex, Labels labels);

  /** The edges between vertices with these labels. */
  public abstract Estimate edges(QueryEdge edge, Labels source, Labels target);

  /** The largest share of such edges that one vertex has at this end, or zero if not known. */
  public double hubShare(QueryEdge edge, Variable end) {
    return 0;
  }

  /** About how many bytes an attribute takes in a row. */
  public double width(Attribute attribute, Estimate input) {
    return USUAL_VALUE;
  }

  /** Paths longer than this are left out of an estimate. */
  abstract int maxHops();

  /** How many elements have each label. */
  abstract Map<String, Double> sizes(Variable element);

  /** The share of the rows for which a predicate on one property holds. */
  abstract double propertySelectivity(Expr predicate, Attribute property, Estimate input);

  abstract double distinctValues(Attribute property, Estimate input);

  /** How many vertices, or edges, the graph has. */
  public final double total(Variable element) {
    return Estimate.sum(sizes(element));
  }

  /** The vertices with a label that some edges have at one end. */
  public final Estimate ends(Variable vertex, Estimate edges) {
    Map<String, Double> counts = new TreeMap<>(sizes(vertex));
    Map<String, Double> shares = shares(vertex, edges);
    counts.keySet().removeIf(label -> shares.getOrDefault(label, 0.0) == 0);
    return new Estimate(Estimate.sum(counts), Map.of(vertex, Estimate.shares(counts)));
  }

  public final Estimate filter(Estimate input, List<Expr> predicates) {
    double rows = input.rows();
    for (Expr predicate : predicates) {
      rows *= selectivity(predicate, input);
    }
    return input.withRows(rows);
  }

  /** The steps that a walk may take. */
  public final Estimate guarded(Estimate steps, Guard guard) {
    return filter(
        filter(steps, Expressions.conjuncts(guard.filter())), Expressions.conjuncts(guard.later()));
  }

  private double selectivity(Expr predicate, Estimate input) {
    List<Expr> parts = predicate.children();
    if (predicate instanceof Expr.Lenient) {
      return selectivity(parts.get(0), input);
    } else if (predicate instanceof Expr.Logic logic) {
      boolean and = logic.connective() == Syntax.Connective.AND;
      double product = 1;
      for (Expr part : parts) {
        product *= and ? selectivity(part, input) : 1 - selectivity(part, input);
      }
      return and ? product : 1 - product;
    } else if (Expressions.isCall(GraphFunctions.DISJOINT_EDGES, predicate)
        || Expressions.isCall(GraphFunctions.DISJOINT_VERTICES, predicate)) {
      return 1;
    }
    Set<Column> columns = Expressions.columns(predicate);
    if (columns.size() == 1
        && columns.iterator().next() instanceof Attribute property
        && property.field() instanceof Field.Key) {
      return propertySelectivity(predicate, property, input);
    } else if (Expressions.isCall(Operators.NOT, predicate)) {
      return 1 - selectivity(parts.get(0), input);
    } else if (Expressions.isCall(Operators.EQUAL, predicate)
        || Expressions.isCall(Operators.NOT_EQUAL, predicate)) {
      double equal = 1 / Math.max(distinct(parts.get(0), input), distinct(parts.get(1), input));
      return Expressions.isCall(Operators.EQUAL, predicate) ? equal : Math.max(0.5, 1 - equal);
    }
    if (Expressions.isCall(Operators.IN, predicate)
        && Expressions.isCall(Operators.LIST, parts.get(1))) {
      return Math.min(1, parts.get(1).children().size() / distinct(parts.get(0), input));
    }
    return Expressions.isCall(Operators.IS_NULL, predicate) ? 0.01 : 1.0 / 3;
  }

  /** How many different values an expression can have, however many rows there are. */
  public final double distinct(Expr value, Estimate input) {
    if (value instanceof Attribute property && property.field() instanceof Field.Key) {
      return Math.max(1, distinctValues(property, input));
    } else if (value instanceof Variable element && element.type().isElement()) {
      Map<String, Double> shares = shares(element, input);
      return 1 / Math.max(1e-12, Estimate.sum(overlap(element, shares, shares)));
    }
    return value instanceof Expr.Constant ? 10 : 100;
  }

  public final Estimate join(Estimate left, Estimate right, Collection<Variable> keys) {
    Map<Variable, Map<String, Double>> labels = new HashMap<>(left.labels());
    labels.putAll(right.labels());
    double rows = left.rows() * right.rows();
    for (Variable key : keys) {
      Map<String, Double> overlap = overlap(key, shares(key, left), shares(key, right));
      rows *= Estimate.sum(overlap);

      labels.put(key, Estimate.shares(overlap));
    }
    if (isMeasured()
        && keys.size() == 2
        && keys.stream().allMatch(key -> key.type().is(Kind.VERTEX))) {
      rows *= clustering(rows / Math.max(left.rows(), right.rows()));
    }
    Set<Estimate.Skew> skews = new LinkedHashSet<>(left.skews());
    for (Estimate.Skew skew : right.skews()) {
      // In a cycle the edges meet at several vertices, and one hub does not make the others hubs.
      rows *= !skews.add(skew) && keys.size() == 1 ? skew.factor() : 1;
    }
    return new Estimate(rows, labels, skews);
  }

  /**
   * How much more often a cycle closes than by chance. Friends share friends: real graphs lie
   * between the chance that independent edges give and certainty, so this takes the geometric mean
   * of both.
   */
  private static double clustering(double chance) {
    return chance > 0 && chance < 1 ? 1 / Math.sqrt(chance) : 1;
  }

  /** Follows steps from {@code from}, hop by hop, and adds up the lengths within the bounds. */
  public final Estimate expand(
      Estimate input,
      Variable from,
      Variable to,
      boolean closes,
      Estimate steps,
      List<Variable> chain,
      Bounds bounds) {
    Map<String, Double> at = shares(from, input);
    Map<String, Double> ends = new HashMap<>();
    double paths = 1;
    int first = Math.min(bounds.min(), maxHops());
    for (int hops = 0; hops <= Math.min(bounds.max(), maxHops()); hops++) {
      double reached = hops < first ? 0 : paths;
      at.forEach((label, share) -> ends.merge(label, share * reached, Double::sum));
      paths *= steps.rows() * Estimate.sum(overlap(from, at, shares(chain.get(0), steps)));
      at = shares(chain.get(chain.size() - 1), steps);
    }
    Map<String, Double> kept = closes ? overlap(to, ends, shares(to, input)) : ends;
    return input.withRows(input.rows() * Estimate.sum(kept)).with(to, Estimate.shares(kept));
  }

  final Map<String, Double> shares(Variable element, Estimate estimate) {
    Map<String, Double> known = estimate.labels().get(element);
    return known != null ? known : Estimate.shares(sizes(element));
  }

  /** For each label, the chance that two rows hold the same element of that label. */
  private Map<String, Double> overlap(
      Variable element, Map<String, Double> left, Map<String, Double> right) {
    Map<String, Double> sizes = sizes(element);
    Map<String, Double> overlap = new TreeMap<>();
    left.forEach(
        (label, share) ->
            overlap.put(
                label,
                share
                    * right.getOrDefault(label, 0.0)
                    / Math.max(1, sizes.getOrDefault(label, 1.0))));
    return overlap;
  }
}
