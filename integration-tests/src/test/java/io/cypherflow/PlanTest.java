package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.Storage;
import io.cypherflow.generate.SocialGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code EXPLAIN} shows of the planner's choices. */
class PlanTest {
  @TempDir static Path folder;
  private static LogicalGraph graph;
  private static CypherOptions measured;

  @BeforeAll
  static void generate() throws IOException {
    SocialGenerator.of(60, 1).writeIndexedCsv(Storage.path(folder.toString()));
    graph = LogicalGraph.read(folder.toString(), Flink.COLLECTION.config());
    measured = CypherOptions.defaults().withStatistics(Statistics.compute(graph));
  }

  private static List<String> plan(String query, CypherOptions options) {
    return graph.explain(query, options).lines().skip(1).toList();
  }

  /** The scan that the first join starts from: the deepest one with the fewest rows. */
  private static String start(List<String> plan) {
    return plan.stream()
        .filter(line -> line.contains("Scan"))
        .min(Comparator.comparingLong(PlanTest::rows))
        .orElseThrow();
  }

  private static long rows(String line) {
    return Long.parseLong(line.substring(0, 14).strip().replace(",", ""));
  }

  @Test
  void predicatesAndProjectionsReachTheScans() {
    assertThat(
            plan(
                "MATCH (a:Person)-[k:knows]->(b) WHERE NOT (a.id > 3 OR k.creationDate < 5) RETURN b.gender",
                measured))
        .anyMatch(line -> line.endsWith("ScanVertices (a:Person) where NOT(a.id > 3) -> [a]"))
        .anyMatch(
            line -> line.contains("(b) where NOT(k.creationDate < 5) -> [") && !line.endsWith("k]"))
        .anyMatch(line -> line.endsWith("ScanVertices (b) -> [b, b.gender]"));
  }

  @Test
  void anEqualityBetweenTwoPatternsIsAJoin() {
    assertThat(
            String.join(
                "\n",
                plan("MATCH (a:Person), (t:Tag) WHERE a.firstName = t.name RETURN 1", measured)))
        .contains("Join inner on [a.firstName = t.name]")
        .doesNotContain("Cross");
    assertThat(plan("MATCH (a:Person)-->(b), (t:Tag) RETURN 1", measured))
        .filteredOn(line -> line.contains("Cross"))
        .hasSize(1);
  }

  @Test
  void onlyEdgesThatCanBeTheSameAreCompared() {
    assertThat(
            String.join(
                "\n",
                plan(
                    "MATCH ()-[a:knows]->()-[b:knows|likes]->()-[c:hasTag]->() RETURN 1",
                    measured)))
        .contains("a <> b")
        .doesNotContain("<> c");
  }

  @Test
  void twoSelectiveEndsGiveABushyTree() {
    List<String> plan =
        plan(
            "MATCH (:Person {id: 1})-[:knows]->(x)-[:knows]->(y)<-[:knows]-(z)<-[:knows]-(:Person {id: 2}) RETURN x",
            measured);
    assertThat(plan)
        .anyMatch(line -> line.matches(" *[\\d,]+  \\|- Join.*"))
        .anyMatch(line -> line.matches(" *[\\d,]+ {5}`- Join.*"));
  }

  @Test
  void aPathStartsAtItsSelectiveEnd() {
    assertThat(plan("MATCH (c)-[:replyOf*1..5]->(p:Post {id: 0}) RETURN c.id", measured))
        .anyMatch(line -> line.contains("Expand (p)"));
  }

  @Test
  void estimatesOfAChainAreExactWhereItsLabelsSayAll() {
    String pattern = "MATCH (:Forum)-[:containerOf]->(:Post)-[:hasCreator]->(p:Person) ";
    long actual = Long.parseLong(Tables.rows(graph, pattern + "RETURN count(*)").get(0));
    assertThat(rows(plan(pattern + "RETURN p.id", measured).get(0))).isEqualTo(actual);
  }

  @Test
  void withoutStatisticsAnEdgePropertyOutranksAVertexPropertyAndThatALabel() {
    CypherOptions rules = measured.withPlanner(PlannerKind.RULES);
    assertThat(
            start(
                plan(
                    "MATCH (a {id: 1})-[:knows]->(b:Person)-[r:likes {creationDate: 2}]->() RETURN 1",
                    rules)))
        .contains("[r:likes]");
    assertThat(start(plan("MATCH (a {id: 1})-[:knows]->(b:Person) RETURN 1", rules)))
        .contains("(a)");
    assertThat(start(plan("MATCH (a)-[:knows]->(b:Person) RETURN 1", rules)))
        .contains("(b:Person)");
  }

  @Test
  void patternsInConditionsBecomeSemiAndAntiJoins() {
    assertThat(
            String.join(
                "\n",
                plan(
                    "MATCH (p:Person) WHERE (p)-[:knows]->() AND NOT (p)-[:studyAt]->() RETURN p.id",
                    measured)))
        .contains("Join semi on [p]", "Join anti on [p]");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void profileShowsThatHubsAreInTheEstimate(Flink flink) {
    String pattern = "MATCH (a)-[:hasInterest]->(t:Tag)<-[:hasInterest]-(b) ";
    CypherOptions walks = measured.withMorphisms(Morphism.HOMO, Morphism.HOMO);
    long actual =
        Long.parseLong(Tables.rows(graph.cypherTable(pattern + "RETURN count(*)", walks)).get(0));
    String top =
        LogicalGraph.read(folder.toString(), flink.config())
            .profile(pattern + "RETURN t.name", walks)
            .lines()
            .toList()
            .get(1);
    assertThat(List.of(rows(top), rows(top.substring(16)))).containsExactly(actual, actual);
  }

  @Test
  void constantsAreFolded() {
    assertThat(plan("MATCH (p:Person) WHERE p.id = size(range(1, 2 + 3)) RETURN p.id", measured))
        .anyMatch(line -> line.contains("p.id = 5"));
  }

  @Test
  void explainShowsTheDataflowOfTheResultThatIsAskedFor() {
    LogicalGraph small =
        LogicalGraph.fromScript("CREATE (:A)-[:R]->(:B)", Flink.COLLECTION.config());
    String match = "MATCH (a:A)-->(b)";
    assertThat(small.explain(match + " RETURN b")).doesNotContain("Graph heads");
    assertThat(small.explain(match))
        .contains("Graph heads")
        .isEqualTo(small.explainGraphs(match, CypherOptions.defaults()));
    assertThat(
            small.profile(
                "MATCH (a:A) RETURN a UNION ALL MATCH (a) RETURN a", CypherOptions.defaults()))
        .containsPattern(" 3  [ |`-]*Union");
    assertThat(small.profileGraphs(match, CypherOptions.defaults()))
        .containsPattern(" 1  .*Name each match");
  }
}
