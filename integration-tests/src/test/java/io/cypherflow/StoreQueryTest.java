package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store's indexes, ranges, counts and searches give what joins over the same graph give. */
class StoreQueryTest {
  private static final List<String> VALUES =
      List.of(
          "0",
          "1",
          "1.0",
          "-1",
          "2.5",
          "9007199254740993",
          "9007199254740992.0",
          "0.0/0.0",
          "1.0/0.0",
          "'a'",
          "''",
          "'é'",
          "true",
          "false",
          "null",
          "[1]",
          "date('2024-01-31')",
          "localtime('12:00')",
          "localdatetime('2024-01-31T12:00:00.000001')",
          "localdatetime('2024-01-31T12:00:00.000001001')");

  @TempDir static Path folder;
  private static String script;
  private static String store;

  @BeforeAll
  static void writeStore() {
    Random random = new Random(5);
    StringJoiner parts = new StringJoiner(", ", "CREATE ", "");
    for (int i = 0; i < VALUES.size(); i++) {
      parts.add(
          "(n%d:%s {id: %d, name: 'n%d', x: %s})"
              .formatted(i, i % 3 == 0 ? "A" : "B", i, i, VALUES.get(i)));
    }
    for (int i = 0; i < 45; i++) {
      parts.add(
          "(n%d)-[:%s {id: %d}]->(n%d)"
              .formatted(
                  random.nextInt(1 + random.nextInt(VALUES.size())),
                  i % 3 == 0 ? "S" : "R",
                  i,
                  random.nextInt(VALUES.size())));
    }
    script =
        parts + ", (n0)-[:R {id: 50}]->(n1), (n0)-[:R {id: 51}]->(n1), (n0)-[:R {id: 52}]->(n0)";
    store = Stores.write(script, folder);
  }

  private static void agree(String query) {
    List<String> expected =
        Tables.rows(LogicalGraph.fromScript(script, Flink.COLLECTION.config()), query);
    for (CypherOptions options :
        List.of(CypherOptions.defaults(), Stores.partitioned(CypherOptions.defaults()))) {
      assertThat(
              Tables.rows(
                  LogicalGraph.read(store, Tuning.collectionPlannedFor(4))
                      .cypherTable(query, options)))
          .as(query)
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "n.x = %s",
        "n.x < %s",
        "%s <= n.x",
        "n.x > %s",
        "n.x IN [%s, 'a', 2.5]",
        "n.id = %s",
        "n.id >= %s",
        "n.name IN ['n3', %s]"
      })
  void aRestrictionLosesNoRow(String predicate) {
    VALUES.forEach(
        value -> agree("MATCH (n) WHERE " + predicate.formatted(value) + " RETURN n.id"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (a)--(b)--(c)--(d) RETURN count(*)",
        "MATCH (a)-[:R]->(b), (a)-[:R]->(c), (a)-[:S]->(d) RETURN a.id, count(*)",
        "MATCH (a:A)-[:S]->()-[:R]->(b)<-[:S]-() RETURN a.id",
        "MATCH (a:A)-[:S]->(b) MATCH (b)-[:R]->(c) MATCH (c)-[:R]->() RETURN count(*)",
        "MATCH (a)-->(b)-->(c) WHERE a <> c AND NOT (a)-->(c) RETURN a.id, count(*)",
        "MATCH (a)-[r]-(b)-[s]-(c)-[t]-(a) RETURN r.id, s.id, t.id",
        "MATCH (a:A) OPTIONAL MATCH (a)-[:S]->(b:B) OPTIONAL MATCH (b)<-[:R]-(c) RETURN a.id, b.name, count(*)",
        "MATCH (a)-[:S*]-(b) RETURN DISTINCT a.id, b.id",
        "MATCH (a)-[:R*..3]-(a) RETURN DISTINCT a.id",
        "MATCH (a:A), (b:A) WHERE EXISTS { (a)-[:R*..4]->(b) } RETURN a.id, b.id",
        "MATCH p = allShortestPaths((a:A)-[*]-(b:B)) RETURN [r IN relationships(p) | r.id], [n IN nodes(p) | n.name]",
        "MATCH p = shortestPath((a)-[:R*0..3]->(b)) WHERE all(r IN relationships(p) WHERE r.id > 9) RETURN a.id, b.id, length(p)",
        "MATCH (a {id: 0})-[rs*2..3]->(b) RETURN [r IN rs | r.id], b.name",
        "UNWIND [1, 2, 2, 99] AS i MATCH (a {id: i})-->(b)-->(c) RETURN i, c.name",
        "MATCH (a)-[r]->() WITH r WHERE r.id < 5 MATCH (b)-[r]-(c)-->(d) RETURN b.id, d.id",
        "MATCH (a)-[r]-(b)--(c) RETURN a.name, r.id, c.name ORDER BY r.id, a.id, c.id SKIP 3 LIMIT 9",
        "MATCH (a)--(b) RETURN a.id, b.id ORDER BY b.x DESC, a.id, b.id SKIP 2 LIMIT 11",
        "MATCH (a)--(b) WITH a, b, b.x AS x ORDER BY x, a.id, b.id LIMIT 7 RETURN a.id, b.id",
        "MATCH (a) OPTIONAL MATCH (a)-[r:S]->(b) RETURN count(a), count(r), count(b)",
        "MATCH (a)--(b)--(c) RETURN count(DISTINCT c), sum(DISTINCT a.id), count(*)"
      })
  void aTraversalGivesWhatJoinsGive(String query) {
    agree(query);
  }

  @Test
  void aLargeSkipCountsTheRowsOfAllTasks() {
    LogicalGraph graph = LogicalGraph.read(store, Flink.CLUSTER.config());
    String numbers =
        "MATCH (n) WITH DISTINCT n.id AS id UNWIND range(0, 3999) AS i WITH 20 * i + id AS number ";
    assertThat(graph.explain(numbers + "RETURN number ORDER BY number SKIP 60000"))
        .contains("Exchange by ranges");
    assertThat(
            Tables.rows(graph, numbers + "RETURN number ORDER BY number DESC SKIP 59999 LIMIT 2"))
        .containsExactly("20000", "19999");
    assertThat(
            Tables.rows(
                graph, numbers + "ORDER BY number DESC SKIP 59999 RETURN max(number), count(*)"))
        .containsExactly("20000, 20001");
    assertThat(Tables.rows(graph, numbers + "SKIP 70001 RETURN count(DISTINCT number)"))
        .containsExactly("9999");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(a {id: 1})-[*..2]->(b)", "(a)-[*..2]->(b {id: 3})"})
  void aShortestPathWithAPredicateRepeatsNeitherEndWhereVerticesMustDiffer(String pattern) {
    String loops = "CREATE (a {id: 1})-[:R]->(a)-[:R]->({id: 2})-[:R]->(c {id: 3})-[:R]->(c)";
    String query =
        "MATCH p = allShortestPaths("
            + pattern
            + ") WHERE length(p) > 1 RETURN [n IN nodes(p) | n.id]";
    CypherOptions iso = CypherOptions.defaults().withMorphisms(Morphism.ISO, Morphism.ISO);
    for (LogicalGraph graph :
        List.of(
            LogicalGraph.fromScript(loops, Flink.COLLECTION.config()),
            LogicalGraph.read(Stores.write(loops, folder), Flink.COLLECTION.config()))) {
      for (CypherOptions options : List.of(iso, Stores.partitioned(iso))) {
        assertThat(Tables.rows(graph.cypherTable(query, options))).containsExactly("[1, 2, 3]");
      }
    }
  }

  @Test
  void aPathBudgetHolds() {
    assertThatThrownBy(
            () ->
                LogicalGraph.read(store, Flink.COLLECTION.config())
                    .cypherTable(
                        "MATCH (a)-[*]-(b) RETURN count(*)",
                        CypherOptions.defaults().withPathBudget(100))
                    .collect())
        .hasMessageContaining("budget of 100 walks");
  }
}
