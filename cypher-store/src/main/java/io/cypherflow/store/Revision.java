package io.cypherflow.store;

import static java.util.Objects.requireNonNull;

import io.cypherflow.build.ChangedTables;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A new version that takes from the one before all files that have not changed. */
record Revision(Snapshot before, ChangedTables scope) implements Serializable {
  /** A patched chunk keeps its rows, so it must not grow without bound. */
  private static final long MAX_PATCH = 256 << 20;

  /** Null if everything must be written. Takes about what the changed elements take. */
  static @Nullable Revision of(Snapshot before, ChangeSummary changes, long bytes) {
    Manifest manifest = before.manifest();
    Set<String> renumbered = new HashSet<>();
    Map<String, Set<String>> patched = new HashMap<>();
    changes
        .labels(Kind.VERTEX)
        .forEach(
            (label, touched) -> {
              if (touched.moved() || (!touched.keys().isEmpty() && bytes > MAX_PATCH)) {
                renumbered.add(label);
              } else if (!touched.keys().isEmpty()) {
                patched.put(label, touched.keys());
              }
            });
    Set<String> types = new HashSet<>();
    changes
        .labels(Kind.EDGE)
        .forEach(
            (type, touched) -> {
              if (touched.moved() || !touched.keys().isEmpty()) {
                types.add(type);
              }
            });
    List<Catalog.LabelTable> tables = manifest.catalog().vertices();
    manifest.catalog().edges().stream()
        .filter(
            it ->
                renumbered.contains(tables.get(it.source()).label())
                    || renumbered.contains(tables.get(it.target()).label()))
        .forEach(it -> types.add(it.type()));
    ChangedTables scope = new ChangedTables(before, renumbered, types, patched);
    // The warnings on dangling edges do not say which types they count.
    return scope.changesShape() && !manifest.dangling().isEmpty()
        ? null
        : new Revision(before, scope);
  }

  /** Adds what is kept to the manifest of what has been written. */
  Manifest complete(Manifest written, List<Chunk> patched) {
    Manifest old = before.manifest();
    Manifest shape = scope.changesShape() ? written : old;
    Map<Integer, Chunk> patches =
        patched.stream().collect(Collectors.toMap(Chunk::first, chunk -> chunk));
    List<Catalog.LabelTable> vertices =
        shape.catalog().vertices().stream()
            .map(
                table ->
                    new Catalog.LabelTable(
                        table.label(),
                        table.chunks().stream()
                            .map(chunk -> patches.getOrDefault(chunk.first(), chunk))
                            .toList()))
            .toList();
    List<String> labels = vertices.stream().map(Catalog.LabelTable::label).toList();
    IntUnaryOperator index = table -> labels.indexOf(old.catalog().vertices().get(table).label());
    List<Catalog.EdgeTable> edges = new ArrayList<>(written.catalog().edges());
    old.catalog().edges().stream()
        .filter(it -> !scope.types().contains(it.type()))
        .forEach(
            it ->
                edges.add(
                    new Catalog.EdgeTable(
                        index.applyAsInt(it.source()),
                        it.type(),
                        index.applyAsInt(it.target()),
                        it.out(),
                        it.in())));
    return new Manifest(
        written.folder(),
        old.graph(),
        new Catalog(
            vertices, edges, (scope.renumbered().isEmpty() ? old : written).catalog().directory()),
        old.heads(),
        shape.dangling(),
        shape.warnings(),
        old.ignoresKeyCase(),
        written.constraints(),
        statistics(old.statistics(), written.statistics()));
  }

  private GraphStatistics statistics(GraphStatistics old, GraphStatistics counted) {
    Map<String, LabelStatistics> vertices =
        merged(old.vertices(), scope.renumbered(), counted.vertices());
    scope
        .patched()
        .forEach(
            (label, keys) -> {
              LabelStatistics earlier = requireNonNull(old.vertices().get(label));
              vertices.put(
                  label,
                  new LabelStatistics(
                      earlier.count(),
                      merged(
                          earlier.properties(),
                          keys,
                          requireNonNull(counted.vertices().get(label)).properties())));
            });
    long all = vertices.values().stream().mapToLong(LabelStatistics::count).sum();
    // Only a pass over all edges could count the vertices that have any.
    return new GraphStatistics(
        vertices,
        merged(old.edges(), scope.types(), counted.edges()),
        byType(old.connections(), counted.connections(), GraphStatistics.Connection::edge),
        byType(old.outDegrees(), counted.outDegrees(), GraphStatistics.Degrees::edge),
        byType(old.inDegrees(), counted.inDegrees(), GraphStatistics.Degrees::edge),
        Math.min(all, Math.max(old.distinctSources(), counted.distinctSources())),
        Math.min(all, Math.max(old.distinctTargets(), counted.distinctTargets())));
  }

  private static <V> Map<String, V> merged(
      Map<String, V> old, Set<String> outdated, Map<String, V> counted) {
    Map<String, V> all = new TreeMap<>(old);
    all.keySet().removeAll(outdated);
    all.putAll(counted);
    return all;
  }

  private <T> List<T> byType(List<T> old, List<T> counted, Function<T, String> type) {
    return Stream.concat(
            old.stream().filter(it -> !scope.types().contains(type.apply(it))), counted.stream())
        .toList();
  }
}
