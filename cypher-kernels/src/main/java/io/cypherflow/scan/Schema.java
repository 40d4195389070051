package io.cypherflow.scan;

import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The EPGM labels that a graph has, each with its property keys.
 *
 * @param ignoresKeyCase whether a query finds a key however it is capitalised
 */
public record Schema(
    Map<String, Set<String>> vertices, Map<String, Set<String>> edges, boolean ignoresKeyCase) {
  /** An empty one, to {@link #add} to. */
  public Schema(boolean ignoresKeyCase) {
    this(new TreeMap<>(), new TreeMap<>(), ignoresKeyCase);
  }

  public static Schema of(GraphStatistics statistics) {
    Schema schema = new Schema(false);
    statistics
        .vertices()
        .forEach((label, it) -> schema.add(Kind.VERTEX, label, it.properties().keySet()));
    statistics
        .edges()
        .forEach((label, it) -> schema.add(Kind.EDGE, label, it.properties().keySet()));
    return schema;
  }

  public void add(Kind kind, String label, Collection<String> keys) {
    (kind == Kind.VERTEX ? vertices : edges)
        .computeIfAbsent(label, unused -> new TreeSet<>())
        .addAll(keys);
  }

  /** Cypher's labels, so {@code A:B} counts as two. */
  public Set<String> labels() {
    return sorted(vertices.keySet().stream().map(Values::labels));
  }

  public Set<String> keys() {
    return sorted(Stream.concat(vertices.values().stream(), edges.values().stream()));
  }

  private static Set<String> sorted(Stream<? extends Collection<String>> names) {
    return names.flatMap(Collection::stream).collect(Collectors.toCollection(TreeSet::new));
  }
}
