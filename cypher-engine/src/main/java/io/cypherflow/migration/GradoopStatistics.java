package io.cypherflow.migration;

import io.cypherflow.binder.Mention;
import io.cypherflow.files.Storage;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.model.impl.operators.matching.common.statistics.GraphStatisticsLocalFSReader;
import org.jspecify.annotations.Nullable;

/**
 * Turns the statistics of Gradoop's planner into ours. They have no degrees and no common values.
 */
public final class GradoopStatistics {
  /** Stands for all labels that were not asked about. */
  private static final String OTHERS = "(others)";

  private GradoopStatistics() {}

  /** Reads a local folder that Gradoop's {@code GraphStatisticsDataSink} has written. */
  public static GraphStatistics read(Path folder) {
    try {
      var counts = GraphStatisticsLocalFSReader.read(folder.getPath());
      Set<String> keys = new TreeSet<>(names(folder, "distinct_vertex_properties"));
      keys.addAll(names(folder, "distinct_edge_properties"));
      return convert(
          counts,
          names(folder, "vertex_count_by_label"),
          names(folder, "edge_count_by_label"),
          keys);
    } catch (IOException | RuntimeException e) {
      throw Errors.data(
          "Cannot read " + Storage.name(folder) + " as a folder of Gradoop's statistics", e);
    }
  }

  private static Set<String> names(Path folder, String file) {
    return Storage.text(new Path(folder, file))
        .lines()
        .map(line -> line.split(",", -1)[0])
        .collect(Collectors.toSet());
  }

  /** Gradoop's object does not list its labels, so this asks it about those of one query. */
  public static @Nullable GraphStatistics convert(
      org.gradoop.flink.model.impl.operators.matching.common.statistics.GraphStatistics counts,
      List<Mention> mentions) {
    Function<Mention.Role, Set<String>> names =
        role ->
            mentions.stream()
                .filter(it -> it.role() == role)
                .map(Mention::name)
                .collect(Collectors.toSet());
    // Gradoop passes a graph of one vertex where it has no statistics.
    return counts.getVertexCount() <= 1
        ? null
        : convert(
            counts,
            names.apply(Mention.Role.LABEL),
            names.apply(Mention.Role.TYPE),
            names.apply(Mention.Role.KEY));
  }

  private static GraphStatistics convert(
      org.gradoop.flink.model.impl.operators.matching.common.statistics.GraphStatistics counts,
      Set<String> labels,
      Set<String> types,
      Set<String> keys) {
    Map<String, LabelStatistics> vertices =
        labels(
            labels,
            keys,
            counts.getVertexCount(),
            counts::getVertexCount,
            counts::getDistinctVertexProperties);
    Map<String, LabelStatistics> edges =
        labels(
            types,
            keys,
            counts.getEdgeCount(),
            counts::getEdgeCount,
            counts::getDistinctEdgeProperties);
    List<Connection> connections = new ArrayList<>();
    edges.forEach(
        (type, all) -> {
          Map<String, Double> targets =
              shares(vertices, all.count(), label -> counts.getEdgeCountByTarget(label, type));
          // It counts each end alone, so the two are taken as independent.
          shares(vertices, all.count(), label -> counts.getEdgeCountBySource(label, type))
              .forEach(
                  (source, first) ->
                      targets.forEach(
                          (target, second) ->
                              connections.add(
                                  new Connection(
                                      source,
                                      type,
                                      target,
                                      Math.round(all.count() * first * second)))));
        });
    connections.removeIf(connection -> connection.count() == 0);
    return new GraphStatistics(
        vertices,
        edges,
        connections,
        List.of(),
        List.of(),
        counts.getDistinctSourceVertexCount(),
        counts.getDistinctTargetVertexCount());
  }

  private static Map<String, LabelStatistics> labels(
      Set<String> names,
      Set<String> keys,
      long total,
      ToLongFunction<String> count,
      BiFunction<String, String, Long> distinct) {
    Map<String, LabelStatistics> labels = new TreeMap<>();
    for (String name : names) {
      Map<String, PropertyStatistics> properties = new TreeMap<>();
      keys.forEach(
          key ->
              properties.put(
                  key, new PropertyStatistics(count.applyAsLong(name), distinct.apply(name, key))));
      properties.values().removeIf(property -> property.distinct() == 0);
      labels.put(name, new LabelStatistics(count.applyAsLong(name), properties));
    }
    long others = total - names.stream().mapToLong(count).sum();
    if (others > 0) {
      labels.put(OTHERS, new LabelStatistics(others, Map.of()));
    }
    return labels;
  }

  /** The share of a type's edges that has each label at one end. */
  private static Map<String, Double> shares(
      Map<String, LabelStatistics> vertices, long edges, ToLongFunction<String> count) {
    Map<String, Double> shares = new TreeMap<>();
    vertices
        .keySet()
        .forEach(
            label -> shares.put(label, (double) count.applyAsLong(label) / Math.max(1, edges)));
    double known = shares.values().stream().mapToDouble(share -> share).sum();
    if (known == 0) {
      double all = vertices.values().stream().mapToDouble(LabelStatistics::count).sum();
      vertices.forEach((label, these) -> shares.put(label, these.count() / Math.max(1, all)));
    } else {
      shares.computeIfPresent(OTHERS, (label, share) -> Math.max(0, 1 - known));
    }
    return shares;
  }
}
