package io.cypherflow.minicluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cypherflow.LogicalGraph;
import io.cypherflow.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddedClusterTest {
  private static final String RING =
      "UNWIND range(0, 49) AS i CREATE (:N {i: i}); MATCH (a), (b) WHERE b.i = (a.i + 1) % 50 CREATE (a)-[:next]->(b)";

  private static LogicalGraph ring(EmbeddedCluster cluster) {
    return LogicalGraph.fromScript(RING, GradoopFlinkConfig.createConfig(cluster.newEnvironment()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 16})
  void sizesItselfForAPatternOfFortyEdges(int parallelism) {
    try (EmbeddedCluster cluster = new EmbeddedCluster(parallelism)) {
      // Behind one of Gradoop's operators its size is not known, so every join is shuffled.
      LogicalGraph graph = ring(cluster).subgraph(vertex -> true, edge -> true);
      assertThat(
              Tables.rows(
                  graph,
                  "MATCH (:N {i: 20})"
                      + "-[:next]->()".repeat(39)
                      + "-[:next]->(end) RETURN end.i"))
          .containsExactly("10");
    }
  }

  @Test
  void aNewClusterTakesOverFromOneThatHasLostItsTaskManager() {
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      LogicalGraph graph = ring(cluster);
      cluster.current().terminateTaskManager(0).join();
      assertThat(Tables.rows(graph, "MATCH (n) RETURN count(*)")).containsExactly("50");
    }
  }

  @Test
  void listensOnLoopbackOnly() throws IOException {
    assumeTrue(
        Files.exists(Path.of("/proc/self/net/tcp")), "It takes Linux to list a process's sockets");
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      Tables.rows(ring(cluster), "MATCH (n) RETURN count(*)");
      // 127.0.0.1 as the kernel writes it, plainly or mapped to IPv6.
      assertThat(listeningAddresses())
          .isNotEmpty()
          .allMatch(address -> address.matches("(0{16}FFFF0000)?0100007F:.*"));
    }
  }

  private static List<String> listeningAddresses() throws IOException {
    Set<String> own = new HashSet<>();
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      if (Files.isSymbolicLink(descriptor.toPath())) {
        own.add(Files.readSymbolicLink(descriptor.toPath()).toString());
      }
    }
    List<String> addresses = new ArrayList<>();
    for (Path table :
        Stream.of("tcp", "tcp6")
            .map(Path.of("/proc/self/net")::resolve)
            .filter(Files::exists)
            .toList()) {
      for (String line : Files.readAllLines(table)) {
        String[] fields = line.strip().split("\\s+");
        if (fields[3].equals("0A") && own.contains("socket:[" + fields[9] + "]")) {
          addresses.add(fields[1]);
        }
      }
    }
    return addresses;
  }

  @Test
  void itsThreadsEndWithIt() throws InterruptedException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      LogicalGraph graph = ring(cluster);
      for (int i = 0; i < 20; i++) {
        assertThat(Tables.rows(graph, "MATCH ({i: " + i + "})-[*3]->(b) RETURN b.i"))
            .containsExactly("" + (i + 3));
      }
    }
    List<Thread> started =
        Thread.getAllStackTraces().keySet().stream()
            .filter(it -> !before.contains(it) && it.getName().startsWith("cypherflow"))
            .toList();
    for (Thread thread : started) {
      thread.join(10_000);
    }
    assertThat(started).noneMatch(Thread::isAlive);
  }
}
