package io.cypherflow.estimate;

import io.cypherflow.plan.Hop;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.plan.VarLengthEdge;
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
    List<VarLengthEdge> varLengths = new ArrayList<>(pattern.varLengths());
    while (!edges.isEmpty() || !varLengths.isEmpty()) {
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
      for (VarLengthEdge written : List.copyOf(varLengths)) {
        VarLengthEdge varLength = bound.contains(written.from()) ? written : written.reversed();
        if (bound.contains(varLength.from())) {
          rows = walk(rows, varLength, !bound.add(varLength.to()), pattern.vertices());
          varLengths.remove(written);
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
      Estimate input, VarLengthEdge varLength, boolean closes, Map<Variable, Labels> labels) {
    Estimate ends = paths(input, varLength, varLength.bounds(), closes);
    Labels wanted = labels.getOrDefault(varLength.to(), Labels.any());
    return wanted.isAny()
        ? ends
        : estimator.join(ends, estimator.vertices(varLength.to(), wanted), List.of(varLength.to()));
  }

  /** All the paths that are walked, wherever they end. */
  public double walked(Estimate input, VarLengthEdge varLength) {
    return paths(input, varLength, new Bounds(0, varLength.bounds().max()), false).rows();
  }

  private Estimate paths(Estimate input, VarLengthEdge varLength, Bounds bounds, boolean closes) {
    Estimate steps = estimator.guarded(edges(varLength.step()), varLength.guard());
    return estimator.expand(
        input,
        varLength.from(),
        varLength.to(),
        closes,
        steps,
        varLength.step().variables(),
        bounds);
  }
}
