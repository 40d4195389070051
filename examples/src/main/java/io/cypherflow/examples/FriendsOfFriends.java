package io.cypherflow.examples;

import static io.cypherflow.Morphism.HOMO;
import static io.cypherflow.Morphism.ISO;

import io.cypherflow.LogicalGraph;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.io.impl.csv.CSVDataSink;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * Finds paths between people of different genders, and writes each as a graph with Gradoop's sink.
 */
public final class FriendsOfFriends {
  private FriendsOfFriends() {}

  /** Takes the graph's path and the output's. It runs on its own and under {@code flink run}. */
  public static void main(String[] arguments) throws Exception {
    run(ExecutionEnvironment.getExecutionEnvironment(), arguments[0], arguments[1]);
  }

  static void run(ExecutionEnvironment environment, String input, String output) throws Exception {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(environment);

    LogicalGraph graph = LogicalGraph.read(input, config);
    GraphCollection matches =
        graph.cypher(
            "MATCH (a:Person)-[:knows*1..3]->(b:Person) WHERE a.gender <> b.gender RETURN *",
            HOMO,
            ISO);
    new CSVDataSink(output, config).write(matches);

    environment.execute("Friends of friends");
  }
}
