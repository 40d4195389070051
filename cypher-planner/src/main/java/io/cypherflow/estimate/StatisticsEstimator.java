package io.cypherflow.estimate;

import io.cypherflow.functions.Operators;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Estimates from label triples, distinct counts, common values and quantiles. */
final class StatisticsEstimator extends Estimator {
  private final GraphStatistics statistics;
  private final Map<String, Double> vertexCounts = new TreeMap<>();
  private final Map<String, Double> edgeCounts = new TreeMap<>();

  StatisticsEstimator(GraphStatistics statistics) {
    this.statistics = statistics;
    statistics
        .vertices()
        .forEach((label, counts) -> vertexCounts.put(label, (double) counts.count()));
    statistics.edges().forEach((label, counts) -> edgeCounts.put(label, (double) counts.count()));
  }

  @Override
  public boolean isMeasured() {
    return true;
  }

  @Override
  public Estimate vertices(Variable vertex, Labels labels) {
    Map<String, Double> counts = new TreeMap<>(vertexCounts);
    counts.keySet().removeIf(label -> !labels.test(Kind.VERTEX, label));
    return new Estimate(Estimate.sum(counts), Map.of(vertex, Estimate.shares(counts)));
  }

  @Override
  public Estimate edges(QueryEdge edge, Labels source, Labels target) {
    Map<String, Double> sources = new TreeMap<>();
    Map<String, Double> types = new TreeMap<>();
    Map<String, Double> targets = new TreeMap<>();
    for (Connection connection : statistics.connections()) {
      List<String> ends = List.of(connection.source(), connection.target());
      for (int first = 0; first < (edge.directed() ? 1 : 2); first++) {
        if (edge.types().test(Kind.EDGE, connection.edge())
            && source.test(Kind.VERTEX, ends.get(first))
            && target.test(Kind.VERTEX, ends.get(1 - first))) {
          sources.merge(ends.get(first), (double) connection.count(), Double::sum);
          types.merge(connection.edge(), (double) connection.count(), Double::sum);
          targets.merge(ends.get(1 - first), (double) connection.count(), Double::sum);
        }
      }
    }
    Set<Estimate.Skew> skews = new LinkedHashSet<>();
    skews.add(skew(edge.source(), source, edge, true));
    skews.add(skew(edge.target(), target, edge, false));
    return new Estimate(Estimate.sum(types), Map.of(edge.edge(), Estimate.shares(types)), skews)
        .with(edge.source(), Estimate.shares(sources))
        .with(edge.target(), Estimate.shares(targets));
  }

  @Override
  public double hubShare(QueryEdge edge, Variable end) {
    if (!end.equals(edge.source()) && !end.equals(edge.target())) {
      return 0;
    }
    List<Degrees> degrees = degrees(edge, end.equals(edge.source()));
    return degrees.stream().mapToDouble(Degrees::max).max().orElse(0)
        / Math.max(1, degrees.stream().mapToDouble(Degrees::edges).sum());
  }

  private List<Degrees> degrees(QueryEdge edge, boolean atSource) {
    List<Degrees> degrees =
        new ArrayList<>(atSource || !edge.directed() ? statistics.outDegrees() : List.of());
    degrees.addAll(atSource && edge.directed() ? List.of() : statistics.inDegrees());
    degrees.removeIf(these -> !edge.types().test(Kind.EDGE, these.edge()));
    return degrees;
  }

  /** The pairs of such edges that share a vertex, over the pairs that equal degrees would give. */
  private Estimate.Skew skew(Variable vertex, Labels labels, QueryEdge edge, boolean atSource) {
    List<Degrees> degrees = degrees(edge, atSource);
    double pairs = 0;
    double evenPairs = 0;
    for (Degrees these : degrees) {
      if (labels.test(Kind.VERTEX, these.vertex())) {
        pairs += these.squares();
        evenPairs +=
            (double) these.edges()
                * these.edges()
                / Math.max(1, vertexCounts.getOrDefault(these.vertex(), 1.0));
      }
    }
    String direction = !edge.directed() ? "-" : atSource ? ">" : "<";
    return new Estimate.Skew(
        vertex, edge.types() + direction, evenPairs > 0 ? pairs / evenPairs : 1);
  }

  @Override
  int maxHops() {
    return 8;
  }

  @Override
  Map<String, Double> sizes(Variable element) {
    return element.type().is(Kind.EDGE) ? edgeCounts : vertexCounts;
  }

  @Override
  double propertySelectivity(Expr predicate, Attribute property, Estimate input) {
    return average(
        property,
        input,
        (label, values) -> matches(predicate, label, values) / Math.max(1, label.count()));
  }

  @Override
  double distinctValues(Attribute property, Estimate input) {
    return average(property, input, (label, values) -> (double) values.distinct());
  }

  @Override
  public double width(Attribute attribute, Estimate input) {
    Field.Loaded needs = attribute.field().needs();
    Map<String, LabelStatistics> labels =
        attribute.variable().type().is(Kind.EDGE) ? statistics.edges() : statistics.vertices();
    double bytes = 0;
    for (Map.Entry<String, Double> share : shares(attribute.variable(), input).entrySet()) {
      LabelStatistics label = labels.getOrDefault(share.getKey(), new LabelStatistics(0, Map.of()));
      for (Map.Entry<String, PropertyStatistics> property : label.properties().entrySet()) {
        if (needs.allKeys() || needs.keys().contains(property.getKey())) {
          bytes +=
              share.getValue()
                  * Math.max(USUAL_VALUE, (double) property.getValue().meanBytes())
                  * property.getValue().count()
                  / Math.max(1, label.count());
        }
      }
    }
    return Math.max(USUAL_VALUE, bytes);
  }

  /** Averages a figure over the labels that the property's owner has in the input. */
  private double average(
      Attribute property,
      Estimate input,
      BiFunction<LabelStatistics, PropertyStatistics, Double> figure) {
    Variable owner = property.variable();
    Map<String, LabelStatistics> labels =
        owner.type().is(Kind.EDGE) ? statistics.edges() : statistics.vertices();
    PropertyStatistics absent = new PropertyStatistics(0, 0);
    double total = 0;
    for (Map.Entry<String, Double> share : shares(owner, input).entrySet()) {
      LabelStatistics label = labels.get(share.getKey());
      if (label != null) {
        String key = ((Field.Key) property.field()).key();
        total +=
            share.getValue() * figure.apply(label, label.properties().getOrDefault(key, absent));
      }
    }
    return total;
  }

  /** How many of a label's elements pass a predicate on one property. */
  private static double matches(Expr predicate, LabelStatistics label, PropertyStatistics values) {
    List<Expr> parts = predicate.children();
    if (Expressions.isCall(Operators.NOT, predicate)) {
      return Math.max(0, label.count() - matches(parts.get(0), label, values));
    } else if (Expressions.isCall(Operators.IS_NULL, predicate)) {
      return (double) (label.count() - values.count());
    } else if (predicate instanceof Expr.Call call && parts.size() == 2) {
      boolean flipped = parts.get(1) instanceof Attribute;
      if (parts.get(flipped ? 1 : 0) instanceof Attribute
          && parts.get(flipped ? 0 : 1) instanceof Expr.Constant constant) {
        return compared(call.function().name(), flipped, constant.value(), values);
      }
    }
    return values.count() / 3.0;
  }

  private static double compared(
      String operator, boolean flipped, @Nullable Object value, PropertyStatistics values) {
    return switch (operator) {
      case "=" -> equalTo(value, values);
      case "<>" -> values.count() - equalTo(value, values);
      case "IN" ->
          value instanceof List<?> items
              ? Math.min(
                  (double) values.count(),
                  items.stream().mapToDouble(item -> equalTo(item, values)).sum())
              : values.count() / 10.0;
      case "<", "<=", ">", ">=" -> {
        if (!(value instanceof Number bound) || values.quantiles().size() < 2) {
          yield values.count() / 3.0;
        }
        double below = shareBelow(bound.doubleValue(), values.quantiles());
        yield values.count()
            * Math.max(0.001, operator.startsWith("<") != flipped ? below : 1 - below);
      }
      default -> values.count() / 10.0;
    };
  }

  private static double equalTo(@Nullable Object value, PropertyStatistics values) {
    Long common = values.common().get(PropertyStatistics.nameOf(value));
    if (common != null) {
      return common.doubleValue();
    }
    double others =
        (double) (values.count() - values.common().values().stream().mapToLong(n -> n).sum());
    return Math.max(
        Math.min(1.0, (double) values.count()),
        others / Math.max(1, values.distinct() - values.common().size()));
  }

  private static double shareBelow(double bound, List<Double> quantiles) {
    for (int i = 0; i < quantiles.size(); i++) {
      if (bound <= quantiles.get(i)) {
        double within =
            i == 0 ? 1 : (bound - quantiles.get(i - 1)) / (quantiles.get(i) - quantiles.get(i - 1));
        return (i - 1 + within) / (quantiles.size() - 1);
      }
    }
    return 1;
  }
}
