package io.cypherflow.fuzz;

import io.cypherflow.CypherException;
import io.cypherflow.CypherOptions;
import io.cypherflow.ErrorKind;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Statistics;
import io.cypherflow.files.Storage;
import io.cypherflow.opening.GraphOpener;
import io.cypherflow.opening.SourceOptions;
import io.cypherflow.server.BoltDecoding;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.syntax.Script;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * What {@code scripts/fuzz} feeds with Jazzer. Any input must give a result, or a {@link
 * CypherException} that blames the input. An input holds the target's files, with form feeds
 * between.
 */
public enum FuzzTarget {
  QUERY,
  BOLT,
  SCRIPT("graph.cypher"),
  GDL("graph.gdl"),
  GRADOOP("metadata.csv", "graphs.csv", "vertices.csv", "edges.csv"),
  SNB("person_0_0.csv", "person_knows_person_0_0.csv", "Post/part-0.csv"),
  CSV("nodes.csv", "edges.csv"),
  SNAP("edges.txt"),
  MAPPING("graph.sql", "v.csv", "e/k=1/part.jsonl"),
  LOAD_CSV("rows.csv"),
  GRAPHML("graph.graphml"),
  APOC("export"),
  PARQUET("nodes.parquet"),
  STATISTICS("statistics.json"),
  GRADOOP_STATISTICS(
      "vertex_count",
      "edge_count",
      "vertex_count_by_label",
      "edge_count_by_label",
      "edge_count_by_source_vertex_and_edge_label",
      "edge_count_by_target_vertex_and_edge_label",
      "distinct_source_vertex_count",
      "distinct_target_vertex_count",
      "distinct_source_vertex_count_by_edge_label",
      "distinct_target_vertex_count_by_edge_label",
      "distinct_vertex_properties_by_label",
      "distinct_edge_properties_by_label",
      "distinct_vertex_properties",
      "distinct_edge_properties");

  private static final String PLANNED =
      "MATCH (a:A {x: 1})-[:R*1..3]->(b)-[e]-(c:B)-->(a) WHERE b.x < 5 RETURN c.x, count(*)";

  private static final Pattern OUTSIDE = Pattern.compile("['\"`]\\s*[/\\\\]|\\.\\.|:");

  private final List<String> files;

  FuzzTarget(String... files) {
    this.files = List.of(files);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    valueOf(System.getProperty("target").toUpperCase(Locale.ROOT)).accepts(input);
  }

  /** False if the input is refused as it should be. It throws on any other failure. */
  boolean accepts(byte[] input) throws IOException {
    if (this == BOLT) {
      return BoltDecoding.accepts(input);
    }
    Path folder = Files.createTempDirectory("fuzz");
    try {
      String[] parts = new String(input, StandardCharsets.ISO_8859_1).split("\f", files.size());
      for (int i = 0; i < Math.min(parts.length, files.size()); i++) {
        Files.createDirectories(folder.resolve(files.get(i)).getParent());
        Files.writeString(folder.resolve(files.get(i)), parts[i], StandardCharsets.ISO_8859_1);
      }
      // A mapping may name any path, and this one must stay in its folder.
      if (this == MAPPING && (parts[0].contains("\0") || OUTSIDE.matcher(parts[0]).find())) {
        return false;
      }
      read(
          input,
          (files.size() == 1 || this == MAPPING ? folder.resolve(files.get(0)) : folder)
              .toString());
      return true;
    } catch (CypherException e) {
      if (e.kind() == ErrorKind.EXECUTION_ERROR) {
        throw e;
      }
      return false;
    } finally {
      Storage.delete(Storage.path(folder.toString()));
    }
  }

  private void read(byte[] input, String path) {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    switch (this) {
      case QUERY -> {
        String query = new String(input, StandardCharsets.UTF_8);
        Script.split(query);
        LogicalGraph.fromScript("", config).explain(query);
      }
      case LOAD_CSV ->
          LogicalGraph.fromScript("", config)
              .cypherTable(
                  "LOAD CSV WITH HEADERS FROM 'file:///rows.csv' AS row RETURN row",
                  CypherOptions.defaults().withImportFolder(Path.of(path).getParent().toString()))
              .collect();
      case STATISTICS, GRADOOP_STATISTICS ->
          LogicalGraph.fromScript("", config)
              .explain(PLANNED, CypherOptions.defaults().withStatistics(Statistics.read(path)));
      default -> {
        FlinkGraph graph =
            new SplitGraph(
                config.getExecutionEnvironment(),
                GraphOpener.open(Storage.path(path), SourceOptions.DEFAULTS));
        Stream.of(graph.heads(), graph.vertices(), graph.edges()).forEach(FuzzTarget::discard);
        LogicalGraph.read(path, config)
            .cypherTable("MATCH (x) RETURN x UNION ALL MATCH ()-[x]->() RETURN x")
            .collect();
      }
    }
  }

  private static <T> void discard(DataSet<T> elements) {
    elements.output(new DiscardingOutputFormat<>());
  }
}
