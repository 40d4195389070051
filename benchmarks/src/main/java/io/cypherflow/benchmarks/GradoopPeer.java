package io.cypherflow.benchmarks;

import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.gradoop.flink.io.impl.csv.indexed.IndexedCSVDataSource;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.epgm.LogicalGraph;
import org.gradoop.flink.model.impl.layouts.gve.indexed.IndexedGVECollectionLayoutFactory;
import org.gradoop.flink.model.impl.layouts.gve.indexed.IndexedGVEGraphLayoutFactory;
import org.gradoop.flink.model.impl.operators.matching.common.MatchStrategy;
import org.gradoop.flink.model.impl.operators.matching.common.statistics.GraphStatisticsLocalFSReader;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * Counts matches with Gradoop's own {@code query()}, at its best: one data set for each label,
 * statistics, and no data attached to the matches unless that is what is compared.
 */
public final class GradoopPeer {
  private GradoopPeer() {}

  static ExecutionEnvironment environment() {
    Configuration flink =
        Configuration.fromMap(
            Map.of(
                "taskmanager.memory.managed.size", "4g",
                "taskmanager.memory.network.min", "256m",
                "taskmanager.memory.network.max", "256m",
                "heartbeat.timeout", "1d",
                "security.delegation.tokens.enabled", "false",
                "rest.bind-address", "127.0.0.1",
                "jobmanager.bind-host", "127.0.0.1",
                "taskmanager.bind-host", "127.0.0.1"));
    ExecutionEnvironment environment = ExecutionEnvironment.createLocalEnvironment(flink);
    environment.setParallelism(Runtime.getRuntime().availableProcessors());
    return environment;
  }

  /**
   * Has the job compute all of a collection, and gives a number for each graph. The elements are
   * dropped where they are made, since shipping them to a sink is no part of either matcher.
   */
  static DataSet<Integer> consume(GraphCollection matches) {
    matches.getVertices().filter(vertex -> false).output(new DiscardingOutputFormat<>());
    matches.getEdges().filter(edge -> false).output(new DiscardingOutputFormat<>());
    return graphs(matches);
  }

  private static DataSet<Integer> graphs(GraphCollection matches) {
    return matches.getGraphHeads().map(head -> 1).returns(Integer.class);
  }

  /**
   * Takes the graph's folder, queries separated by semicolons, and whether to attach data. Prints
   * their total count.
   */
  public static void main(String[] arguments) throws Exception {
    ExecutionEnvironment environment = environment();
    boolean attachData = Boolean.parseBoolean(arguments[2]);
    LogicalGraph graph = indexed(arguments[0], environment);
    var statistics =
        GraphStatisticsLocalFSReader.read(statisticsFolder(Path.of(arguments[0])).toString());

    DataSet<Integer> matches =
        Arrays.stream(arguments[1].split(";"))
            .map(
                query ->
                    graph.query(
                        query,
                        attachData,
                        MatchStrategy.HOMOMORPHISM,
                        MatchStrategy.ISOMORPHISM,
                        statistics))
            .map(found -> attachData ? consume(found) : graphs(found))
            .reduce(DataSet::union)
            .orElseThrow();
    System.out.println(matches.count());
  }

  /** The source's own {@code getLogicalGraph()} would merge the labels again. */
  static LogicalGraph indexed(String folder, ExecutionEnvironment environment) throws IOException {
    GraphStatistics labels = StatisticsFiles.read(StatisticsFiles.storedAt(Storage.path(folder)));
    GradoopFlinkConfig config =
        GradoopFlinkConfig.createConfig(
            environment,
            new IndexedGVEGraphLayoutFactory(),
            new IndexedGVECollectionLayoutFactory());
    GraphCollection all = new IndexedCSVDataSource(folder, config).getGraphCollection();
    return config
        .getLogicalGraphFactory()
        .fromIndexedDataSets(
            Map.of("graph", all.getGraphHeads()),
            labels.vertices().keySet().stream()
                .collect(Collectors.toMap(label -> label, all::getVerticesByLabel)),
            labels.edges().keySet().stream()
                .collect(Collectors.toMap(label -> label, all::getEdgesByLabel)));
  }

  private static Path statisticsFolder(Path graph) {
    return graph.resolveSibling(graph.getFileName() + "-gradoop-statistics");
  }

  /** Writes our statistics in Gradoop's files. Its own job for them needs more than 10 GB here. */
  static void writeStatistics(GraphStatistics statistics, Path graph) throws IOException {
    Map<String, Map<String, Long>> files = new HashMap<>();
    CountSink add =
        (file, key, count) ->
            files.computeIfAbsent(file, name -> new TreeMap<>()).merge(key, count, Long::sum);
    add.line("distinct_source_vertex_count", "", statistics.distinctSources());
    add.line("distinct_target_vertex_count", "", statistics.distinctTargets());
    for (String kind : List.of("vertex", "edge")) {
      // Gradoop wants these even if there are no properties.
      files.put("distinct_" + kind + "_properties", new TreeMap<>());
      files.put("distinct_" + kind + "_properties_by_label", new TreeMap<>());
      (kind.equals("vertex") ? statistics.vertices() : statistics.edges())
          .forEach(
              (label, counts) -> {
                add.line(kind + "_count", "", counts.count());
                add.line(kind + "_count_by_label", label + ",", counts.count());
                counts
                    .properties()
                    .forEach(
                        (key, values) -> {
                          add.line(
                              "distinct_" + kind + "_properties_by_label",
                              label + "," + key + ",",
                              values.distinct());
                          add.line(
                              "distinct_" + kind + "_properties", key + ",", values.distinct());
                        });
              });
    }
    for (String end : List.of("source", "target")) {
      for (Degrees degrees :
          end.equals("source") ? statistics.outDegrees() : statistics.inDegrees()) {
        add.line(
            "edge_count_by_" + end + "_vertex_and_edge_label",
            degrees.vertex() + "," + degrees.edge() + ",",
            degrees.edges());
        add.line(
            "distinct_" + end + "_vertex_count_by_edge_label",
            degrees.edge() + ",",
            degrees.vertices());
      }
    }
    Path folder = Files.createDirectories(statisticsFolder(graph));
    for (Map.Entry<String, Map<String, Long>> file : files.entrySet()) {
      Files.write(
          folder.resolve(file.getKey()),
          file.getValue().entrySet().stream()
              .map(line -> line.getKey() + line.getValue())
              .toList());
    }
  }

  private interface CountSink {
    void line(String file, String key, long count);
  }
}
