package io.cypherflow.statistics;

import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/**
 * Brings statistics up to date from those of a change alone. A changed element counts as removed
 * and as added.
 *
 * <p>The counts of labels, types and keys stay exact, and so do the connections until a vertex gets
 * another label. Distinct values, quantiles and degrees become rougher estimates.
 */
public record StatisticsChange(GraphStatistics added, GraphStatistics removed, List<Move> moves) {
  private static final double NEARLY_UNIQUE = 0.9;
  private static final int MAX_COMMON = 32;
  private static final LabelStatistics NO_ELEMENTS = new LabelStatistics(0, Map.of());
  private static final PropertyStatistics NO_VALUES = new PropertyStatistics(0, 0);

  /** So many vertices have changed from one EPGM label to another. */
  public record Move(String from, String to, long count) {}

  public GraphStatistics applyTo(GraphStatistics old) {
    Map<String, LabelStatistics> vertices =
        labels(old.vertices(), added.vertices(), removed.vertices());
    Map<String, Map<String, Double>> shares = shares(old);
    long all = vertices.values().stream().mapToLong(LabelStatistics::count).sum();
    return new GraphStatistics(
        vertices,
        labels(old.edges(), added.edges(), removed.edges()),
        connections(old, shares, vertices.keySet()),
        degrees(old.outDegrees(), added.outDegrees(), shares, vertices),
        degrees(old.inDegrees(), added.inDegrees(), shares, vertices),
        Math.min(all, old.distinctSources() + added.distinctSources()),
        Math.min(all, old.distinctTargets() + added.distinctTargets()));
  }

  private static Map<String, LabelStatistics> labels(
      Map<String, LabelStatistics> old,
      Map<String, LabelStatistics> more,
      Map<String, LabelStatistics> less) {
    Map<String, LabelStatistics> all = new TreeMap<>(old);
    for (String label : union(more.keySet(), less.keySet())) {
      LabelStatistics before = old.getOrDefault(label, NO_ELEMENTS);
      LabelStatistics plus = more.getOrDefault(label, NO_ELEMENTS);
      LabelStatistics minus = less.getOrDefault(label, NO_ELEMENTS);
      Map<String, PropertyStatistics> properties = new TreeMap<>(before.properties());
      for (String key : union(plus.properties().keySet(), minus.properties().keySet())) {
        properties.put(
            key,
            values(
                before.properties().getOrDefault(key, NO_VALUES),
                plus.properties().getOrDefault(key, NO_VALUES),
                minus.properties().getOrDefault(key, NO_VALUES)));
      }
      properties.values().removeIf(it -> it.count() <= 0);
      all.put(
          label,
          new LabelStatistics(
              Math.max(0, before.count() + plus.count() - minus.count()), properties));
    }
    all.values().removeIf(it -> it.count() == 0);
    return all;
  }

  private static Set<String> union(Collection<String> first, Collection<String> second) {
    Set<String> both = new LinkedHashSet<>(first);
    both.addAll(second);
    return both;
  }

  private static PropertyStatistics values(
      PropertyStatistics old, PropertyStatistics plus, PropertyStatistics minus) {
    long kept = old.count() - minus.count();
    if (kept <= 0) {
      return plus;
    }
    long count = kept + plus.count();
    long distinct =
        old.distinct() >= NEARLY_UNIQUE * old.count()
            ? Math.round((double) old.distinct() * kept / old.count()) + plus.distinct()
            : Math.max(old.distinct(), plus.distinct());
    Map<String, Long> counts = new TreeMap<>(old.common());
    minus.common().forEach((value, less) -> counts.computeIfPresent(value, (same, n) -> n - less));
    plus.common().forEach((value, more) -> counts.merge(value, more, Long::sum));
    Map<String, Long> common = new LinkedHashMap<>();
    counts.entrySet().stream()
        .filter(it -> it.getValue() > 0)
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MAX_COMMON)
        .forEach(it -> common.put(it.getKey(), Math.min(count, it.getValue())));
    return new PropertyStatistics(
        count,
        Math.max(1, Math.min(count, distinct)),
        common,
        (kept >= plus.count() ? old : plus).quantiles(),
        (kept * old.meanBytes() + plus.count() * plus.meanBytes()) / count,
        List.copyOf(union(old.types(), plus.types())));
  }

  /** For each label that some have left, which share of its vertices now has which. */
  private Map<String, Map<String, Double>> shares(GraphStatistics old) {
    Map<String, Map<String, Double>> shares = new HashMap<>();
    for (Move move : moves) {
      double share =
          (double) move.count
              / Math.max(move.count, old.vertices().getOrDefault(move.from, NO_ELEMENTS).count());
      Map<String, Double> now =
          shares.computeIfAbsent(move.from, from -> new HashMap<>(Map.of(from, 1.0)));
      now.merge(move.from, -share, Double::sum);
      now.merge(move.to, share, Double::sum);
    }
    return shares;
  }

  /** A change counts its edges under the labels that their ends had before it. */
  private List<Connection> connections(
      GraphStatistics old, Map<String, Map<String, Double>> shares, Set<String> labels) {
    Map<List<String>, Double> counts = new LinkedHashMap<>();
    ObjDoubleConsumer<Connection> adding =
        (it, sign) -> {
          for (Map.Entry<String, Double> source : sharesOf(it.source(), shares)) {
            for (Map.Entry<String, Double> target : sharesOf(it.target(), shares)) {
              counts.merge(
                  List.of(source.getKey(), it.edge(), target.getKey()),
                  sign * it.count() * source.getValue() * target.getValue(),
                  Double::sum);
            }
          }
        };
    old.connections().forEach(it -> adding.accept(it, 1));
    added.connections().forEach(it -> adding.accept(it, 1));
    removed.connections().forEach(it -> adding.accept(it, -1));
    List<Connection> all = new ArrayList<>();
    counts.forEach(
        (names, count) -> {
          if (count >= 0.5 && labels.contains(names.get(0)) && labels.contains(names.get(2))) {
            all.add(new Connection(names.get(0), names.get(1), names.get(2), Math.round(count)));
          }
        });
    return all;
  }

  private static Set<Map.Entry<String, Double>> sharesOf(
      String label, Map<String, Map<String, Double>> shares) {
    return shares.getOrDefault(label, Map.of(label, 1.0)).entrySet();
  }

  private static List<Degrees> degrees(
      List<Degrees> old,
      List<Degrees> more,
      Map<String, Map<String, Double>> shares,
      Map<String, LabelStatistics> labels) {
    Map<List<String>, Degrees> all = new LinkedHashMap<>();
    for (Degrees it : Stream.concat(old.stream(), more.stream()).toList()) {
      for (Map.Entry<String, Double> share : sharesOf(it.vertex(), shares)) {
        long edges = Math.round(it.edges() * share.getValue());
        if (edges > 0 && labels.containsKey(share.getKey())) {
          all.merge(
              List.of(share.getKey(), it.edge()),
              new Degrees(
                  share.getKey(),
                  it.edge(),
                  (long) Math.ceil(it.vertices() * share.getValue()),
                  edges,
                  Math.min(edges, it.max()),
                  it.squares() * share.getValue()),
              Tally::sum);
        }
      }
    }
    return List.copyOf(all.values());
  }
}
