package io.cypherflow.minicluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.LogicalGraph;
import io.cypherflow.Tables;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A JVM that runs query after query holds on to nothing of them. */
class LeakTest {
  private static final List<String> QUERIES =
      List.of(
          "MATCH (a)-[:knows*]->(b) WHERE a.id <> %d RETURN count(*)",
          "MATCH (a)-->(b) RETURN DISTINCT b.name ORDER BY b.name LIMIT %d",
          "MATCH p = shortestPath((a {id: 1})-[*..%d]-(b)) RETURN p");

  private record Holdings(int threads, int descriptors, long files, long heap) {
    static Holdings now() throws IOException {
      System.gc();
      long files = 0;
      try (DirectoryStream<Path> ours =
          Files.newDirectoryStream(Path.of(System.getProperty("java.io.tmpdir")), "cypherflow-*")) {
        for (Path top : ours) {
          files += count(top.toFile());
        }
      }
      return new Holdings(
          ManagementFactory.getThreadMXBean().getThreadCount(),
          new File("/proc/self/fd").list().length,
          files,
          ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }

    private static long count(File file) {
      return 1
          + Stream.ofNullable(file.listFiles())
              .flatMap(Arrays::stream)
              .mapToLong(Holdings::count)
              .sum();
    }
  }

  @Test
  @Tag("slow")
  @EnabledOnOs(OS.LINUX)
  void aThousandQueriesLeakNothing() throws IOException {
    long filesAtFirst = Holdings.now().files;
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      LogicalGraph graph =
          LogicalGraph.read(
              Tables.testData("plain"), GradoopFlinkConfig.createConfig(cluster.newEnvironment()));
      run(graph, 200);
      Holdings before = Holdings.now();
      run(graph, 1000);
      Holdings after = Holdings.now();
      // The margins are for pools that grow and shrink, and far below one for each query.
      assertThat(after.threads).isLessThan(before.threads + 20);
      assertThat(after.descriptors).isLessThan(before.descriptors + 20);
      assertThat(after.files).isLessThan(before.files + 20);
      assertThat(after.heap).isLessThan(before.heap + (5 << 20));
    }
    assertThat(Holdings.now().files).isLessThanOrEqualTo(filesAtFirst);
  }

  private static void run(LogicalGraph graph, int queries) {
    for (int i = 1; i <= queries; i++) {
      if (i % 10 == 0) {
        assertThatThrownBy(() -> Tables.rows(graph, "MATCH (a)-->(b) RETURN a.id / 0"))
            .hasMessageContaining("by zero");
      } else {
        assertThat(Tables.rows(graph, QUERIES.get(i % QUERIES.size()).formatted(i))).isNotEmpty();
      }
    }
  }
}
