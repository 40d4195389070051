package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UpdateTest {
  private static final String BANK =
      "CREATE (a:Account {id: 1})-[:PAYS {amount: 900}]->(b:Account {id: 2})-[:PAYS {amount: 5}]->(a), (:Branch)";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void updatesChainWithGradoopsOperatorsInOneJobAndLeaveTheirSource(Flink flink) {
    GradoopFlinkConfig config = flink.config();
    LogicalGraph bank = LogicalGraph.fromScript(BANK, config);
    LogicalGraph flagged =
        bank.update(
            "MATCH (a:Account)-[t]->() WHERE t.amount > $limit SET a:Flagged",
            CypherOptions.defaults().withParameter("limit", 100));
    LogicalGraph cases =
        flagged
            .vertexInducedSubgraph(vertex -> vertex.getLabel().contains("Account"))
            .update("MATCH (a:Flagged) MERGE (a)-[:IN]->(:Case {about: a.id})")
            .update("MATCH (a:Account) WHERE NOT a:Flagged DETACH DELETE a");

    assertThat(config.getExecutionEnvironment().getLastJobExecutionResult()).isNull();
    assertThat(Tables.rows(cases, "MATCH (a)-[r]->(b) RETURN labels(a), type(r), b.about"))
        .containsExactly("['Account', 'Flagged'], 'IN', 1");
    assertThat(Tables.rows(bank, "MATCH (a:Flagged) RETURN count(a)")).containsExactly("0");
  }

  @Test
  void theRowsTheCountsAndTheGraphAgreeOnIdsAndRandomValues() {
    UpdateResult result =
        LogicalGraph.fromScript(BANK, Flink.CLUSTER.config())
            .updateWithResult(
                "MATCH (a:Account), (:Account) CREATE (a)-[:HAS]->(t:Token {r: rand(), all: [i IN [1, 2] | randomUUID()]}) SET a.seen = true REMOVE a:Account RETURN id(t), t.r, t.all");

    assertThat(Tables.rows(result.table()))
        .hasSize(4)
        .containsExactlyInAnyOrderElementsOf(
            Tables.rows(result.graph(), "MATCH (t:Token) RETURN id(t), t.r, t.all"));
    assertThat(
            Tables.rows(
                result.graph(),
                "MATCH (t:Token) UNWIND t.all AS u RETURN count(DISTINCT t), count(DISTINCT t.r), count(DISTINCT u)"))
        .containsExactly("4, 4, 8");
    assertThat(result.counts()).isEqualTo(new UpdateCounts(4, 0, 4, 0, 12, 4, 2));
  }

  @Test
  void twoStatementsWithOneTextShareNoId() {
    assertThat(
            Tables.rows(
                LogicalGraph.fromScript("CREATE (); CREATE ()", Flink.COLLECTION.config())
                    .update("CREATE ()")
                    .update("CREATE ()"),
                "MATCH (n) RETURN count(DISTINCT id(n))"))
        .containsExactly("4");
  }

  @Test
  void newElementsBelongToTheHeadAndChangedOnesKeepGradoopsTypes() throws Exception {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    Properties properties =
        Properties.createFromMap(
            Map.of("small", 1, "exact", new BigDecimal("0.10"), "replaced", 2));
    EPGMVertex vertex = new EPGMVertex(GradoopId.get(), "A", properties, new GradoopIdSet());
    LogicalGraph graph =
        LogicalGraph.of(config.getLogicalGraphFactory().fromCollections(List.of(vertex), List.of()))
            .update("MATCH (a) SET a.replaced = 3 CREATE (a)-[:R]->(:B)");

    GradoopId head = graph.getGraphHead().collect().get(0).getId();
    assertThat(graph.getEdges().collect())
        .singleElement()
        .satisfies(edge -> assertThat(edge.getGraphIds()).containsExactly(head));
    assertThat(graph.getVertices().collect())
        .hasSize(2)
        .allSatisfy(it -> assertThat(it.getGraphIds()).containsExactly(head));
    assertThat(graph.getVerticesByLabel("A").collect().get(0).getProperties())
        .isEqualTo(
            Properties.createFromMap(
                Map.of("small", 1, "exact", new BigDecimal("0.10"), "replaced", 3)));
  }

  @Test
  void aFailedStatementWritesNoStore() throws IOException {
    GradoopFlinkConfig config = Flink.CLUSTER.config();
    LogicalGraph broken =
        LogicalGraph.fromScript(BANK, config).update("MATCH (a:Account) DELETE a");

    assertThatThrownBy(() -> Stores.write(broken, folder)).hasMessageContaining("still has edges");
    assertThat(manifests()).isEmpty();

    Stores.write(BANK, folder);
    assertThat(manifests()).hasSize(1);
  }

  private List<Path> manifests() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.endsWith("1.json")).toList();
    }
  }

  @Test
  void constraintsFollowAGraphThroughUpdatesAndAStore() {
    LogicalGraph guarded =
        LogicalGraph.fromScript(BANK, Flink.COLLECTION.config())
            .update("CREATE CONSTRAINT one FOR (a:Account) REQUIRE a.id IS UNIQUE");
    LogicalGraph stored =
        LogicalGraph.read(Stores.write(guarded, folder), Flink.COLLECTION.config());

    assertThatThrownBy(() -> stored.updateWithResult("CREATE (:Account {id: 2.0})").counts())
        .hasMessageContaining("against the unique constraint one on :Account(id)");
    assertThat(
            Tables.rows(
                stored.update("DROP CONSTRAINT one").update("CREATE (:Account {id: 2})"),
                "MATCH (a {id: 2}) RETURN count(a)"))
        .containsExactly("2");
  }

  @Test
  void aSessionsFailedStatementChangesNothing() {
    try (Sessions session = new Sessions(Stores.write(BANK, folder), Flink.CLUSTER.config())) {
      session.run("CREATE (:Case {n: 1})", CypherOptions.defaults());
      for (String size : List.of("1", "100000")) {
        assertThatThrownBy(
                () ->
                    session.run(
                        "MATCH (c:Case), (b:Branch) SET c.n = 2 DELETE b WITH c UNWIND range(1, "
                            + size
                            + ") AS i CREATE (:Case {n: i}) RETURN 1 / (i - 1)",
                        CypherOptions.defaults()))
            .hasMessageContaining("zero");
      }

      assertThat(Tables.rows(session.graph(), "MATCH (n:Case|Branch) RETURN n.n ORDER BY n.n"))
          .containsExactly("1", "null");
    }
  }

  @Test
  void anEdgeThatAnEarlierDeltaHasReplacedIsNotThereTwiceInTheMiddleOfAStatement() {
    try (Sessions session = new Sessions(Stores.write(BANK, folder), Flink.COLLECTION.config())) {
      session.run("MATCH ()-[p:PAYS]->() SET p.amount = 1", CypherOptions.defaults());
      session.workspace().graph();
      assertThat(
              session.run(
                  "CREATE (:Case) WITH 1 AS one MATCH ()-[p:PAYS]->() SET p.seen = true RETURN count(*)",
                  CypherOptions.defaults()))
          .containsExactly(List.of(2L));
    }
  }

  @Test
  void manyLargeStepsAreCompactedAndLoseNothing() {
    try (Sessions session = new Sessions(Stores.write(BANK, folder), Flink.CLUSTER.config())) {
      CypherOptions wide = CypherOptions.defaults().withParameter("text", "x".repeat(1 << 20));
      session.run("UNWIND range(1, 20) AS i CREATE (:Page {n: 0, text: $text})", wide);
      for (int i = 0; i < 19; i++) {
        session.run("MATCH (p:Page) SET p.n = p.n + 1", wide);
      }

      assertThat(session.layers()).isBetween(1, 10);
      assertThat(Tables.rows(session.graph(), "MATCH (n) RETURN count(*), sum(n.n)"))
          .containsExactly("23, 380");
    }
  }

  @Test
  void aScriptMayBeOneCreateOfAHundredThousandPatterns() {
    String script =
        IntStream.range(1, 100_000)
            .mapToObj(
                i ->
                    i < 4000
                        ? "(a" + i + ":A {id: " + i + "})"
                        : "(a" + i % 4000 + ")-[:R {id: '" + i + "'}]->(a" + i % 3999 + ")")
            .collect(Collectors.joining(",\n", "CREATE (a0:A), ", ""));

    assertThat(
            Tables.rows(
                LogicalGraph.fromScript(script, Flink.COLLECTION.config()),
                "MATCH (a:A)-[r:R]->() RETURN count(DISTINCT a), count(r)"))
        .containsExactly("4000, 96000");
  }

  @Test
  void explainShowsTheSteps() {
    assertThat(
            LogicalGraph.fromScript(BANK, Flink.COLLECTION.config())
                .explain("MERGE (a:Account {id: 3}) SET a.n = a.n + 1"))
        .containsSubsequence(
            "ScanVertices (a:Account)", "Merge [a:Account]", "Edit [a['n'] = self.n + 1]");
  }
}
