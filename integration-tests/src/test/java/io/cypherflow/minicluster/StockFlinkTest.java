package io.cypherflow.minicluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Statistics;
import io.cypherflow.Tables;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.restartstrategy.RestartStrategies;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.IterativeDataSet;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.types.Row;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries run in the environments that programs make for themselves, with Flink's own defaults. */
class StockFlinkTest {
  private static final String RING =
      "UNWIND range(0, 19) AS i CREATE (:N {i: i}); MATCH (a), (b) WHERE b.i = (a.i + 1) % 20 CREATE (a)-[:next]->(b)";
  private static final String TEN_STEPS =
      "MATCH (:N {i: 0})" + "-[:next]->(:N)".repeat(9) + "-[:next]->(end) RETURN end.i";

  /** Behind one of Gradoop's operators its size is not known, so every join is shuffled. */
  private static LogicalGraph ring(ExecutionEnvironment environment) {
    return LogicalGraph.fromScript(RING, GradoopFlinkConfig.createConfig(environment))
        .subgraph(vertex -> true, edge -> true);
  }

  private static ExecutionEnvironment local(int parallelism, Map<String, String> settings) {
    Configuration configuration = Configuration.fromMap(settings);
    Stream.of(
            "rest.bind-address",
            "rest.address",
            "jobmanager.bind-host",
            "taskmanager.bind-host",
            "taskmanager.host")
        .forEach(key -> configuration.setString(key, "127.0.0.1"));
    ExecutionEnvironment environment = ExecutionEnvironment.createLocalEnvironment(configuration);
    environment.setParallelism(parallelism);
    return environment;
  }

  @Test
  void aLaptopsLocalEnvironmentIsEnough() throws Exception {
    assertThat(Tables.rows(ring(local(8, Map.of())), TEN_STEPS)).containsExactly("10");
    // The program starts this job itself.
    assertThat(
            ring(local(16, Map.of()))
                .cypher("MATCH p = shortestPath(({i: 0})-[*]->({i: 3}))")
                .getEdges()
                .count())
        .isEqualTo(3);
  }

  @Test
  void fourSlotsNeedNoBlockingResult() {
    Map<String, String> asOnACluster =
        Map.of(
            "taskmanager.network.sort-shuffle.min-buffers",
            "512",
            "taskmanager.memory.network.min",
            "128m",
            "taskmanager.memory.network.max",
            "128m");
    assertThat(Tables.rows(ring(local(4, asOnACluster)), TEN_STEPS)).containsExactly("10");
  }

  @Test
  void whereMemoryIsShortTheMessageNamesAValueThatWorks() {
    String managed = "taskmanager.memory.managed.size";
    Throwable failure =
        catchThrowable(() -> Tables.rows(ring(local(2, Map.of(managed, "2m"))), TEN_STEPS));
    Matcher advice =
        Pattern.compile("Set " + managed + " to (\\d+m)").matcher(failure.getMessage());
    assertThat(advice.find()).as(failure.getMessage()).isTrue();
    assertThat(Tables.rows(ring(local(2, Map.of(managed, advice.group(1)))), TEN_STEPS))
        .containsExactly("10");
    assertThatThrownBy(
            () ->
                Tables.rows(
                    ring(
                        local(
                            4,
                            Map.of(
                                "taskmanager.memory.network.min",
                                "2m",
                                "taskmanager.memory.network.max",
                                "2m"))),
                    TEN_STEPS))
        .hasMessageContaining("taskmanager.memory.network.min and .max to 8m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2\n3\n", "broken archive"})
  void aDataErrorIsNotTriedAgain(String text, @TempDir Path folder) throws IOException {
    Path file = folder.resolve("edges.txt.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(
          (text.startsWith("1")
                  ? text
                  : IntStream.range(0, 100_000)
                      .mapToObj(i -> i + " 2\n")
                      .collect(Collectors.joining())
                      .repeat(10))
              .getBytes(UTF_8));
    }
    byte[] packed = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(packed, packed.length - (text.startsWith("1") ? 0 : 10)));
    GradoopFlinkConfig config = Flink.CLUSTER.config();
    config.getExecutionEnvironment().setRestartStrategy(RestartStrategies.fixedDelayRestart(1, 0));
    Throwable failure =
        catchThrowable(() -> LogicalGraph.read(file.toString(), config).getEdges().count());
    assertThat(CypherException.causeOf(failure))
        .get()
        .extracting(CypherException::kind)
        .isEqualTo(ErrorKind.DATA_ERROR);
    assertThat(failure).hasStackTraceContaining("The failure is not recoverable");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aPathQueryFollowsAnIterationWithATerminationCriterion(Flink flink) {
    LogicalGraph ring = ring(flink.config().getExecutionEnvironment());
    IterativeDataSet<EPGMEdge> loop = ring.getEdges().iterate(3);
    DataSet<EPGMEdge> next = loop.filter(edge -> true);
    DataSet<EPGMEdge> edges = loop.closeWith(next, next.filter(edge -> false));
    LogicalGraph after =
        LogicalGraph.of(
            ring.getFactory().fromDataSets(ring.getGraphHead(), ring.getVertices(), edges));
    assertThat(
            Tables.rows(
                after,
                "MATCH ({i: 0})-[*3..5]->(b) MATCH p = allShortestPaths((b)-[*]->({i: 6})) RETURN sum(length(p))"))
        .containsExactly("6");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void theColumnsOfRowsKeepTheirNamesAndAreKeys(Flink flink) throws Exception {
    DataSet<Row> rows =
        ring(flink.config().getExecutionEnvironment())
            .cypherTable("MATCH (n) RETURN n, [null, 1, 1.0, 'a'][n.i % 4] AS kind, n.i AS i")
            .rows();
    assertThat(rows.map(row -> (Long) row.getField("i")).returns(Long.class).collect())
        .hasSize(20)
        .contains(19L);
    assertThat(rows.rebalance().map(row -> (Long) row.getField("i")).returns(Long.class).collect())
        .hasSize(20)
        .contains(19L);
    assertThat(rows.groupBy("kind").sortGroup("i", Order.DESCENDING).first(1).collect())
        .extracting(row -> row.getField("i"))
        .containsExactlyInAnyOrder(16L, 18L, 19L);
    assertThat(rows.join(rows).where("n").equalTo("n").count()).isEqualTo(20);
    assertThat(rows.distinct("kind").count()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void threadsMayShareAGraph(Flink flink) throws Exception {
    LogicalGraph graph = ring(flink.config().getExecutionEnvironment());
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      List<Callable<List<String>>> queries =
          IntStream.range(0, 16)
              .<Callable<List<String>>>mapToObj(
                  i -> () -> Tables.rows(graph, "MATCH ({i: " + i + "})-->(b) RETURN b.i"))
              .toList();
      List<Future<List<String>>> answers = threads.invokeAll(queries);
      for (int i = 0; i < answers.size(); i++) {
        assertThat(answers.get(i).get()).containsExactly("" + (i + 1));
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aDetachedEnvironmentRefusesToCollect() {
    ExecutionEnvironment environment = local(1, Map.of());
    environment.getConfiguration().set(DeploymentOptions.ATTACHED, false);
    assertThatThrownBy(() -> Tables.rows(ring(environment), "RETURN 1"))
        .hasMessageContaining("detached");
    assertThatThrownBy(() -> Statistics.compute(ring(environment)))
        .hasMessageContaining("detached");
  }
}
