package io.cypherflow;

import io.cypherflow.minicluster.Jobs;
import io.cypherflow.plan.Optimization;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Puts a test's graph into a store. */
public final class Stores {
  private Stores() {}

  /** Runs the graph's environment, and gives the path of a new store in the folder. */
  public static String write(LogicalGraph graph, Path folder) {
    return Jobs.run(
        () -> {
          String path = Files.createTempDirectory(folder, "graph").resolve("store").toString();
          graph.writeTo(new GraphDataSink(path, graph.getConfig()));
          graph.getConfig().getExecutionEnvironment().execute();
          return path;
        });
  }

  public static String write(String script, Path folder) {
    return write(LogicalGraph.fromScript(script, Flink.COLLECTION.config()), folder);
  }

  /** Options under which no task looks up what another owns. */
  public static CypherOptions partitioned(CypherOptions options) {
    return Tuning.without(options, List.of(Optimization.CHAIN_LOOKUPS, Optimization.BROADCAST));
  }
}
