package io.cypherflow;

import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.generate.GeneratedSource;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.source.SplitGraph;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;

/** Writes a made-up graph as Gradoop's indexed CSV. */
final class Generated {
  private Generated() {}

  static void write(GeneratedSource graph, String folder) {
    ExecutionEnvironment environment = new CollectionEnvironment();
    try (GraphOutput output =
        new GraphOutput(Storage.path(folder), GraphFormat.GRADOOP_INDEXED, true, false, null)) {
      Jobs.await(
          environment, "Generate", () -> output.write(new SplitGraph(environment, graph), false));
    }
  }
}
