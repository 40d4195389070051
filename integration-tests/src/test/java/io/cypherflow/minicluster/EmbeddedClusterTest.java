package io.cypherflow.minicluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cypherflow.CypherOptions;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddedClusterTest {
  private static final String RING =
      "UNWIND range(0, 49) AS i CREATE (:N {i: i}); MATCH (a), (b) WHERE b.i = (a.i + 1) % 50 CREATE (a)-[:next]->(b)";

  private static final CompletableFuture<Boolean> STARTED = new CompletableFuture<>();
  private static final CompletableFuture<Boolean> RELEASED = new CompletableFuture<>();

  private static LogicalGraph ring(EmbeddedCluster cluster) {
    ExecutionEnvironment environment = cluster.newEnvironment();
    environment.getConfiguration().set(SmallJobs.IN_CLIENT, false);
    return LogicalGraph.fromScript(RING, GradoopFlinkConfig.createConfig(environment));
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
  void aSmallQueryNeverStartsItAndOneThatOutgrowsItsTrialDoes() {
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      LogicalGraph graph =
          LogicalGraph.fromScript(RING, GradoopFlinkConfig.createConfig(cluster.newEnvironment()));
      assertThat(Tables.rows(graph, "MATCH ({i: 3})-->(b) RETURN b.i")).containsExactly("4");
      assertThat(cluster.isStarted()).isFalse();
      assertThat(
              graph
                  .cypherTable(
                      "MATCH (a), (b), (c) UNWIND range(1, 4) AS i RETURN a.i + b.i + c.i + i AS n, a, b")
                  .collect())
          .hasSize(500_000);
      assertThat(cluster.isStarted()).isTrue();
    }
  }

  /** The first job waits in a task until the second has ended. */
  @Test
  void jobsRunSideBySide() throws Exception {
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      LogicalGraph graph = ring(cluster);
      CypherOptions waiting =
          CypherOptions.defaults()
              .withFunction(
                  "await",
                  1,
                  arguments -> {
                    STARTED.complete(true);
                    return RELEASED.join();
                  });
      CompletableFuture<List<Map<String, Object>>> first =
          CompletableFuture.supplyAsync(
              () ->
                  graph.cypherTable("MATCH (n {i: 1}) RETURN await(n.i) AS v", waiting).collect());
      try {
        STARTED.get(1, TimeUnit.MINUTES);
        assertThat(
                graph
                    .cypherTable(
                        "MATCH (n) RETURN count(*) AS n",
                        CypherOptions.defaults().withTimeout(Duration.ofMinutes(1)))
                    .collect())
            .containsExactly(Map.of("n", 50L));
      } finally {
        RELEASED.complete(true);
      }
      assertThat(first.get()).containsExactly(Map.of("v", true));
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
