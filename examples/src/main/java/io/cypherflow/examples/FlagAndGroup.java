package io.cypherflow.examples;

import io.cypherflow.GraphDataSink;
import io.cypherflow.LogicalGraph;
import java.util.List;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.model.impl.operators.aggregation.functions.count.Count;
import org.gradoop.flink.model.impl.operators.grouping.Grouping;
import org.gradoop.flink.model.impl.operators.grouping.GroupingStrategy;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * Flags the people who know someone in another city, counts flagged and other people by city with
 * Gradoop's grouping, and saves that summary as a store. All of it is one Flink job.
 */
public final class FlagAndGroup {
  private FlagAndGroup() {}

  /** Takes the graph's path, and that of the new store. */
  public static void main(String[] arguments) throws Exception {
    run(arguments[0], arguments[1], ExecutionEnvironment.getExecutionEnvironment());
  }

  static void run(String input, String output, ExecutionEnvironment environment) throws Exception {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(environment);
    LogicalGraph flagged =
        LogicalGraph.read(input, config)
            .update("MATCH (a:Person)-[:knows]->(b:Person) WHERE a.city <> b.city SET a:Bridge");

    flagged
        .vertexInducedSubgraph(vertex -> vertex.getLabel().startsWith("Person"))
        .groupBy(
            List.of(Grouping.LABEL_SYMBOL, "city"),
            List.of(new Count("people")),
            List.of(Grouping.LABEL_SYMBOL),
            List.of(new Count("edges")),
            GroupingStrategy.GROUP_REDUCE)
        .writeTo(new GraphDataSink(output, config));
    environment.execute("Flag and group");
  }
}
