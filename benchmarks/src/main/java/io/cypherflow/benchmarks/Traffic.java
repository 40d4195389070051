package io.cypherflow.benchmarks;

import io.cypherflow.engine.Engine;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.plan.Optimization;
import io.cypherflow.syntax.Parser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.runtime.executiongraph.AccessExecutionJobVertex;

/**
 * Measures what a graph too large for any broadcast would send over the network, and how evenly. It
 * runs sixteen tasks, on a partitioned store and with every join over CSV shuffled, and reads
 * Flink's counters.
 */
final class Traffic {
  private static final int TASKS = 16;

  private Traffic() {}

  static String table(Graphs graphs) throws IOException, InterruptedException {
    StringBuilder table =
        new StringBuilder(
            "| Workload | Store | Its skew | Joins | Their skew |\n|---|--:|--:|--:|--:|\n");
    try (EmbeddedCluster cluster = new EmbeddedCluster(TASKS)) {
      for (Workload workload : Suite.ten()) {
        table.append("| ").append(workload.name());
        for (Graphs.Form form : List.of(Graphs.Form.STORE, Graphs.Form.CSV)) {
          table.append(measure(cluster, graphs.get("social", 1, form), workload));
        }
        table.append(" |\n");
      }
    }
    return table + "\n";
  }

  /** The bytes between all tasks, and what each operator's busiest task receives over the mean. */
  private static String measure(EmbeddedCluster cluster, Path graph, Workload workload) {
    // A key filter has one size on any graph, so it would not scale with the rest.
    Engine engine =
        EstimationError.engine(
            cluster,
            graph,
            Optimization.BROADCAST,
            Optimization.PASS_KEYS,
            Optimization.CHAIN_LOOKUPS);
    engine.table(Parser.statement(workload.cypher())).forEach(row -> {});
    JobExecutionResult job = engine.graph().environment().getLastJobExecutionResult();
    if (job == null) {
      // A small query runs in this thread, and never reaches the cluster.
      return " | no job | ";
    }
    long total = 0;
    long busiest = 0;
    for (AccessExecutionJobVertex operator :
        cluster.describe(job.getJobID()).getAllVertices().values()) {
      long[] bytes =
          Arrays.stream(operator.getTaskVertices())
              .mapToLong(task -> task.getCurrentExecutionAttempt().getIOMetrics().getNumBytesIn())
              .toArray();
      total += LongStream.of(bytes).sum();
      busiest += LongStream.of(bytes).max().orElse(0);
    }
    return Report.format(" | %,.1f MB | %.2f×", total / 1e6, (double) busiest * TASKS / total);
  }
}
