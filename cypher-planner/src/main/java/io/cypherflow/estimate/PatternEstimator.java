package io.cypherflow.estimate;

import io.cypherflow.plan.Hop;
import io.cypherflow.plan.Stretch;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Column;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Bounds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Estimates the rows of a traversal, edge by edge. */
public record PatternEstimator(Estimator estimator) {
  /** The rows that a pattern makes of some that bind these variables. */
  public Estimate match(Estimate input, Collection<? extends Column> known, Subpattern pattern) {
    Set<Column> bound = new HashSet<>(known);
    Estimate rows = input;
    if (Collections.disjoint(bound, pattern.vertices().keySet())) {
      Map.Entry<Variable, Labels> start = pattern.vertices().entrySet().iterator().next();
      rows = estimator.join(rows, estimator.vertices(start.getKey(), start.getValue()), List.of());
      bound.add(start.getKey());
    }
    List<QueryEdge> edges = new ArrayList<>(pattern.edges());
    List<Stretch> stretches = new ArrayList<>(pattern.stretches());
    while (!edges.isEmpty() || !stretches.isEmpty()) {
      for (QueryEdge edge : List.copyOf(edges)) {
        if (bound.contains(edge.source()) || bound.contains(edge.target())) {
          Hop hop =
              Hop.of(
                  edge,
                  bound.contains(edge.source()) ? edge.source() : edge.target(),
                  pattern.vertices());
          rows = follow(rows, hop, !bound.add(hop.to()));
          edges.remove(edge);
        }
      }
      for (Stretch written : List.copyOf(stretches)) {
        Stretch stretch = bound.contains(written.from()) ? written : written.reversed();
        if (bound.contains(stretch.from())) {
          rows = walk(rows, stretch, !bound.add(stretch.to()), pattern.vertices());
          stretches.remove(written);
        }
      }
    }
    return estimator.filter(rows, pattern.predicates());
  }

  public Estimate edges(Hop hop) {
    boolean forwards = hop.from().equals(hop.edge().source());
    return estimator.edges(
        hop.edge(),
        forwards ? hop.fromLabels() : hop.toLabels(),
        forwards ? hop.toLabels() : hop.fromLabels());
  }

  /** With {@code closes}, both ends are bound. */
  public Estimate follow(Estimate input, Hop hop, boolean closes) {
    Estimate rows =
        estimator.join(
            input,
            edges(hop),
            closes ? Stream.of(hop.from(), hop.to()).distinct().toList() : List.of(hop.from()));
    return hop.from().equals(hop.to())
        ? rows.withRows(rows.rows() / estimator.distinct(hop.to(), rows))
        : rows;
  }

  public Estimate walk(
      Estimate input, Stretch stretch, boolean closes, Map<Variable, Labels> labels) {
    Estimate ends = paths(input, stretch, stretch.bounds(), closes);
    Labels wanted = labels.getOrDefault(stretch.to(), Labels.any());
    return wanted.isAny()
        ? ends
        : estimator.join(ends, estimator.vertices(stretch.to(), wanted), List.of(stretch.to()));
  }

  /** All the paths that are walked, wherever they end. */
  public double walked(Estimate input, Stretch stretch) {
    return paths(input, stretch, new Bounds(0, stretch.bounds().max()), false).rows();
  }

  private Estimate paths(Estimate input, Stretch stretch, Bounds bounds, boolean closes) {
    Estimate steps = estimator.guarded(edges(stretch.step()), stretch.guard());
    return estimator.expand(
        input, stretch.from(), stretch.to(), closes, steps, stretch.step().variables(), bounds);
  }
}
