package io.cypherflow.benchmarks;

import io.cypherflow.CypherOptions;
import io.cypherflow.EmbeddedFlink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Statistics;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import org.gradoop.flink.io.impl.csv.indexed.IndexedCSVDataSource;
import org.gradoop.flink.util.GradoopFlinkConfig;

/** Uses the Java API as a user's program would, on the embedded cluster. */
public final class ApiProgram {
  enum Task {
    /** Builds a graph with its data for each match. */
    GRAPHS,
    /** The same without statistics, from the very data sets that {@link GradoopPeer} queries. */
    GRAPHS_OF_DATA_SETS,
    /** Counts the matches in data sets that Gradoop's own source has read. */
    DATA_SETS
  }

  private ApiProgram() {}

  /** Takes the task, the graph's folder and a pattern. Prints the number of matches. */
  public static void main(String[] arguments) throws Exception {
    try (EmbeddedFlink flink = EmbeddedFlink.start(Runtime.getRuntime().availableProcessors())) {
      run(arguments, GradoopFlinkConfig.createConfig(flink.newEnvironment()));
    }
  }

  private static void run(String[] arguments, GradoopFlinkConfig config) throws Exception {
    if (Task.valueOf(arguments[0]) != Task.DATA_SETS) {
      LogicalGraph graph =
          Task.valueOf(arguments[0]) == Task.GRAPHS
              ? LogicalGraph.read(arguments[1], config)
              : LogicalGraph.of(
                  GradoopPeer.indexed(arguments[1], config.getExecutionEnvironment()));
      System.out.println(GradoopPeer.consume(graph.cypher(arguments[2])).count());
      return;
    }
    Statistics statistics =
        Statistics.read(StatisticsFiles.storedAt(Storage.path(arguments[1])).toString());
    LogicalGraph.of(new IndexedCSVDataSource(arguments[1], config).getLogicalGraph())
        .cypherTable(
            arguments[2] + " RETURN count(*) AS n",
            CypherOptions.defaults().withStatistics(statistics))
        .forEach(row -> System.out.println(row.get("n")));
  }
}
