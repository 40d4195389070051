package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.impl.operators.aggregation.functions.count.VertexCount;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.gradoop.temporal.model.impl.pojo.TemporalEdge;
import org.gradoop.temporal.model.impl.pojo.TemporalVertex;
import org.gradoop.temporal.util.TemporalGradoopConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Chains of any length, and what a program needs around them. */
class PipelineTest {
  private static final String RING =
      "UNWIND range(0, 19) AS i CREATE (:N {i: i, n: 0}); MATCH (a), (b) WHERE b.i = (a.i + 1) % 20 CREATE (a)-[:next]->(b)";
  private static final String STEP =
      "MATCH (a:N)-[:next]->(b) WITH b, a.n AS n SET b.n = n + 1 MERGE (:Round {n: n})";

  @TempDir Path folder;

  static Stream<Supplier<GradoopFlinkConfig>> environments() {
    return Stream.of(
        Flink.COLLECTION::config,
        Flink.CLUSTER::config,
        () ->
            GradoopFlinkConfig.createConfig(
                ExecutionEnvironment.createLocalEnvironment(
                    Configuration.fromMap(
                        Map.of(
                            "parallelism.default",
                            "2",
                            "rest.bind-address",
                            "127.0.0.1",
                            "jobmanager.bind-host",
                            "127.0.0.1",
                            "taskmanager.bind-host",
                            "127.0.0.1",
                            "security.delegation.tokens.enabled",
                            "false")))));
  }

  @ParameterizedTest
  @MethodSource("environments")
  void aLongChainRunsAndLeavesTheProgramsSinksToIt(Supplier<GradoopFlinkConfig> environment)
      throws Exception {
    GradoopFlinkConfig config = environment.get();
    LogicalGraph graph = LogicalGraph.fromScript(RING, config);
    Path early = folder.resolve("early.csv");
    graph.cypherTable("MATCH (a:N) RETURN max(a.n) AS n").writeCsv(early.toString());
    for (int i = 0; i < 30; i++) {
      graph = graph.update(STEP);
      graph =
          i % 10 == 3
              ? graph.subgraph(vertex -> true, edge -> true)
              : i % 10 == 6 ? graph.aggregate(new VertexCount()) : graph;
    }
    assertThat(early).doesNotExist();
    assertThat(Tables.rows(graph, "MATCH (a:N) RETURN min(a.n), max(a.n), COUNT { (:Round) }"))
        .containsExactly("30, 30, 30");
    assertThat(early).hasContent("n\n0");
    assertThat(graph.getGraphHead().collect())
        .singleElement()
        .satisfies(
            head -> assertThat(head.getPropertyValue("vertexCount").getLong()).isEqualTo(47));
  }

  @Test
  void whatRunsAtOnceHasTheIdsOfTheLazyUpdateAndIsSavedAsAChange() throws Exception {
    GradoopFlinkConfig config = Flink.CLUSTER.config();
    String store = Stores.write(RING, folder);
    LogicalGraph lazy =
        LogicalGraph.read(store, config)
            .update("MATCH (a:N) WHERE a.i < 2 CREATE (a)-[:has]->(:Token {r: rand()})");
    LogicalGraph stored = lazy.materialize();
    String tokens = "MATCH (a)-[e:has]->(t) RETURN a.i, id(e), id(t), t.r ORDER BY a.i";
    assertThat(Tables.rows(stored, tokens)).hasSize(2).isEqualTo(Tables.rows(lazy, tokens));
    assertThat(stored.explain(tokens)).contains("Follow");
    stored.writeTo(new GraphDataSink(store, config), true);
    config.getExecutionEnvironment().execute();
    assertThat(GraphStore.at(store, config).versions())
        .extracting(GraphStore.Version::deltas)
        .containsExactly(0, 1);
  }

  @Test
  void aStoreOutlastsANewHeadAndStatisticsOutlastOperatorsAndUpdates() throws Exception {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    String store = Stores.write(RING, folder);
    String query = "MATCH (a:N)-->(b) RETURN b.i";
    LogicalGraph renamed =
        LogicalGraph.read(store, config)
            .transformGraphHead((head, unused) -> new EPGMGraphHead(head.getId(), "New", null));
    assertThat(renamed.explain(query)).contains("Follow");
    assertThat(
            renamed.subgraph(vertex -> true, edge -> true).update("CREATE (:New)").explain(query))
        .startsWith("Estimated rows");
    renamed.update("CREATE (:New)").materialize().writeTo(new GraphDataSink(store, config), true);
    config.getExecutionEnvironment().execute();
    assertThat(LogicalGraph.read(store, config).getGraphHead().collect())
        .extracting(EPGMGraphHead::getLabel)
        .containsExactly("New");
  }

  @Test
  void aMaterializedGraphDoesNotRunItsPastAgain() {
    LogicalGraph drawn =
        LogicalGraph.fromScript(RING, Flink.CLUSTER.config())
            .transformVertices(
                (vertex, unused) -> {
                  vertex.setProperty("r", Math.random());
                  return vertex;
                })
            .materialize();
    assertThat(Tables.rows(drawn, "MATCH (a) RETURN a.r ORDER BY a.i"))
        .hasSize(20)
        .isEqualTo(Tables.rows(drawn, "MATCH (a) RETURN a.r ORDER BY a.i"));
  }

  @Test
  void aClusterWithoutAScratchFolderIsToldAtOnce() {
    LogicalGraph graph =
        LogicalGraph.fromScript(
            RING,
            GradoopFlinkConfig.createConfig(
                ExecutionEnvironment.createRemoteEnvironment("127.0.0.1", 1)));
    assertThatThrownBy(graph::materialize).hasMessageContaining("cypherflow.scratch-dir");
    assertThatThrownBy(
            () -> graph.update((STEP + " WITH DISTINCT 1 AS one ").repeat(20) + "FINISH"))
        .hasMessageContaining("cypherflow.scratch-dir");
  }

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void anErrorNamesItsUpdate(Flink flink) {
    LogicalGraph graph =
        LogicalGraph.fromScript(RING, flink.config())
            .update("CREATE (:A)")
            .update("MATCH (a:N) CREATE (:B {x: 1 / a.n})")
            .update("CREATE (:C)");
    for (Runnable reading :
        List.<Runnable>of(
            () -> Tables.rows(graph, "MATCH (n) RETURN count(*)"), graph::materialize)) {
      assertThatThrownBy(reading::run)
          .hasMessageContaining("zero")
          .hasMessageEndingWith("\nIn update 2 of its graph: MATCH (a:N) CREATE (:B {x: 1 / a.n})");
    }
  }

  @ParameterizedTest
  @MethodSource("environments")
  void aTimeoutEndsAQuery(Supplier<GradoopFlinkConfig> environment) {
    LogicalGraph graph = LogicalGraph.fromScript(RING, environment.get());
    assertThatThrownBy(
            () ->
                graph
                    .cypherTable(
                        "UNWIND range(1, 1000000) AS i UNWIND range(1, 1000000) AS j RETURN sum(i % j) AS n",
                        CypherOptions.defaults().withTimeout(Duration.ofMillis(300)))
                    .collect())
        .hasMessageContaining("timeout of 0.3 s");
    assertThat(Tables.rows(graph, "MATCH (n) RETURN count(*)")).containsExactly("20");
  }

  @Test
  void aFunctionThatCannotBeSentIsNamed() {
    Object local = new Object();
    assertThatThrownBy(
            () ->
                CypherOptions.defaults().withFunction("my.hash", 0, arguments -> local.hashCode()))
        .hasMessageContainingAll("my.hash", "java.lang.Object");
  }

  @ParameterizedTest
  @EnumSource
  void tablesAreWrittenByTheProgramsJob(Flink flink) throws Exception {
    GradoopFlinkConfig config = flink.config();
    LogicalGraph graph = LogicalGraph.fromScript(RING, config);
    CypherTable table =
        graph.cypherTable(
            "MATCH (a) WHERE a.i < 3 RETURN a.i AS i, [null, '=1,2', 'x'][a.i] AS s, [1, 1.5, 2][a.i] AS f ORDER BY i DESC");
    table.writeCsv(folder + "/t.csv");
    table.writeJsonLines(folder + "/t.jsonl");
    table.writeParquet(folder + "/t.parquet");
    table.writeParquet(folder + "/parts/");
    table.rows().writeAsCsv(folder + "/flink.csv").setParallelism(1);
    graph.cypherTable("MATCH (a:None) RETURN a.i AS i").writeCsv(folder + "/none.csv");
    assertThat(folder.resolve("t.csv")).doesNotExist();
    config.getExecutionEnvironment().execute();
    assertThat(folder.resolve("t.csv")).hasContent("i,s,f\n2,x,2\n1,\"'=1,2\",1.5\n0,,1");
    assertThat(folder.resolve("none.csv")).hasContent("i");
    assertThat(Files.readAllLines(folder.resolve("flink.csv")))
        .containsExactlyInAnyOrder("2,x,2", "1,\"'=1,2\",1.5", "0,,1");
    assertThat(Files.readAllLines(folder.resolve("t.jsonl")))
        .hasSize(3)
        .endsWith("{\"i\":0,\"s\":null,\"f\":1}");
    for (String name : List.of("t.parquet", "parts")) {
      assertThat(
              Tables.rows(
                  graph.cypherTable(
                      "LOAD PARQUET FROM 'file:///" + name + "' AS r RETURN r.i, r.s, r.f",
                      CypherOptions.defaults().withImportFolder(folder.toString()))))
          .containsExactly("2, 'x', 2.0", "1, '=1,2', 1.5", "0, null, 1.0");
    }
    assertThatThrownBy(() -> table.writeCsv(folder + "/t.csv"))
        .hasMessageContaining("already exists");
  }

  public record Foreign(
      GradoopId id,
      PropertyValue value,
      UUID uuid,
      java.sql.Date day,
      java.sql.Time time,
      java.sql.Timestamp stamp,
      Optional<String> absent,
      Optional<Integer> present,
      Set<String> tags) {}

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void theTypesOfOtherLibrariesGoInAndComeBack(Flink flink) throws Exception {
    GradoopFlinkConfig config = flink.config();
    Foreign sent =
        new Foreign(
            GradoopId.get(),
            PropertyValue.create("a"),
            UUID.randomUUID(),
            java.sql.Date.valueOf("2024-02-29"),
            java.sql.Time.valueOf("12:30:00"),
            java.sql.Timestamp.valueOf("2024-02-29 12:30:00.5"),
            Optional.empty(),
            Optional.of(3),
            Set.of("x", "y"));
    LogicalGraph graph = LogicalGraph.fromScript("CREATE ()", config);
    String columns =
        Stream.of(Foreign.class.getRecordComponents())
            .map(it -> "r." + it.getName() + " AS " + it.getName())
            .collect(Collectors.joining(", "));
    DataSet<Foreign> once =
        graph
            .cypherTable(
                "WITH $r AS r RETURN " + columns, CypherOptions.defaults().withParameter("r", sent))
            .rows(Foreign.class);
    assertThat(
            graph
                .cypherTable(
                    "UNWIND $all AS r RETURN " + columns,
                    CypherOptions.defaults().withParameter("all", once.rebalance()))
                .collect(Foreign.class))
        .containsExactly(sent);
    assertThatThrownBy(
            () ->
                CypherOptions.defaults()
                    .withParameter(
                        "all", config.getExecutionEnvironment().fromElements(new File("a"))))
        .hasMessageContaining("java.io.File");
  }

  @Test
  void aTemporalGraphHasItsTimesAsProperties() {
    TemporalGradoopConfig config = TemporalGradoopConfig.createConfig(new CollectionEnvironment());
    TemporalVertex vertex = config.getTemporalGraphFactory().getVertexFactory().createVertex("A");
    vertex.setValidFrom(86_400_000);
    TemporalEdge loop =
        config
            .getTemporalGraphFactory()
            .getEdgeFactory()
            .createEdge("R", vertex.getId(), vertex.getId());
    loop.setValidTo(0);
    LogicalGraph graph =
        LogicalGraph.ofTemporal(
            config.getTemporalGraphFactory().fromCollections(List.of(vertex), List.of(loop)));
    assertThat(
            Tables.rows(
                graph, "MATCH (a:A)-[r:R]->(a) RETURN a.val_from.day, a.val_to, r.val_to.year"))
        .containsExactly("2, null, 1970");
  }
}
