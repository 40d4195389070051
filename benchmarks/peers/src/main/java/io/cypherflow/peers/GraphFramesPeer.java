package io.cypherflow.peers;

import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.graphframes.GraphFrame;
import org.graphframes.lib.ConnectedComponents;

/**
 * Runs {@code motif WHERE condition}, perhaps with {@code THEN} and SQL over its matches, or a
 * breadth-first search, {@code FROM start TO end WHERE labels}, or an algorithm on the whole graph.
 * Each file's label is a literal column, so that Spark drops the files that a condition excludes.
 */
public final class GraphFramesPeer {
  private GraphFramesPeer() {}

  public static void main(String[] arguments) throws IOException {
    String[] query = arguments[1].split(" WHERE ", 2);
    List<ParquetTable> files =
        ParquetTable.in(arguments[0]).stream()
            .filter(
                file ->
                    query.length == 1
                        || file.labels().stream()
                            .allMatch(label -> query[1].contains("'" + label + "'")))
            .toList();
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", Runtime.getRuntime().availableProcessors())
            // That reader refuses DuckDB's smallest files, which only the algorithms read.
            .config("spark.sql.parquet.enableVectorizedReader", query.length > 1)
            .getOrCreate()) {
      for (int run = 0; run < Integer.parseInt(arguments[2]); run++) {
        GraphFrame graph = GraphFrame.apply(read(spark, files, false), read(spark, files, true));
        System.out.println(
            query.length == 1
                ? algorithm(graph, query[0])
                : query[0].startsWith("FROM ")
                    ? distance(graph, query[0])
                    : match(spark, graph, query, arguments[3]));
      }
    }
  }

  private static Object match(SparkSession spark, GraphFrame graph, String[] query, String output) {
    String[] rest = query[1].split(" THEN ", 2);
    Dataset<Row> matches = graph.find(query[0]).filter(rest[0]);
    if (output.isEmpty()) {
      return matches.count();
    }
    matches.createOrReplaceTempView("matches");
    spark.sql(rest[1]).write().mode("overwrite").csv(output);
    return "Done";
  }

  /** Gives how many ranks there are, or how many components the named method finds. */
  private static Object algorithm(GraphFrame whole, String name) {
    GraphFrame graph =
        GraphFrame.apply(whole.vertices().select("id"), whole.edges().select("src", "dst"));
    if (name.equals("pageRank")) {
      return graph
          .pageRank()
          .resetProbability(0.15)
          .maxIter(20)
          .run()
          .vertices()
          .filter("pagerank > 0")
          .count();
    }
    ConnectedComponents search = graph.connectedComponents().setAlgorithm(name);
    search.setUseLocalCheckpoints(true);
    return search.run().select("component").distinct().count();
  }

  private static Object distance(GraphFrame graph, String search) {
    String[] ends = search.substring("FROM ".length()).split(" TO ", 2);
    // Each level reads the graph again, and a path has a column for each vertex and edge.
    graph.cache();
    int length = graph.bfs().fromExpr(ends[0]).toExpr(ends[1]).run().columns().length / 2;
    graph.unpersist();
    return length;
  }

  private static Dataset<Row> read(SparkSession spark, List<ParquetTable> files, boolean edges) {
    return files.stream()
        .filter(file -> file.isEdge() == edges)
        .map(
            file ->
                spark
                    .read()
                    .parquet(file.path().toString())
                    .withColumn("label", lit(file.labels().get(0))))
        .reduce((first, second) -> first.unionByName(second, true))
        .orElseThrow();
  }
}
