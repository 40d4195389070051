package io.cypherflow.benchmarks;

import io.cypherflow.EmbeddedFlink;
import io.cypherflow.LogicalGraph;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * A program of many updates that read each other's writes, with one of Gradoop's operators now and
 * then.
 */
public final class ChainProgram {
  static final String STEP =
      "MATCH (a:Person)-[:knows]->(b) WITH b, max(coalesce(a.n, 0)) AS n SET b.n = n + 1 MERGE (:Round {n: n})";
  static final String COUNT = "MATCH (r:Round) RETURN count(*) AS n";

  private ChainProgram() {}

  /**
   * Takes a graph's path, the number of updates, and whether some operators pass every element
   * through a function. Under {@code flink run} it uses that cluster.
   */
  public static void main(String[] arguments) {
    try (EmbeddedFlink flink =
        ExecutionEnvironment.areExplicitEnvironmentsAllowed() ? EmbeddedFlink.start() : null) {
      LogicalGraph graph =
          LogicalGraph.read(
              arguments[0],
              flink != null
                  ? flink.newConfig()
                  : GradoopFlinkConfig.createConfig(
                      ExecutionEnvironment.getExecutionEnvironment()));
      for (int i = 1; i <= Integer.parseInt(arguments[1]); i++) {
        graph = graph.update(STEP);
        if (i % 5 == 0) {
          graph =
              i % 10 == 0 || !Boolean.parseBoolean(arguments[2])
                  ? graph.transformGraphHead((head, unused) -> head)
                  : graph.subgraph(vertex -> true, edge -> true);
        }
      }
      graph.cypherTable(COUNT).forEach(row -> System.out.println(row.get("n")));
    }
  }
}
