package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.Storage;
import io.cypherflow.generate.SocialGenerator;
import io.cypherflow.plan.Optimization;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A small answer takes little work. The budget of walks is the measure: listing the trails of these
 * queries would take many times as many.
 */
class LittleWorkTest {
  private static final int BUDGET = 50_000;

  /** All of twelve vertices are linked, and the first is linked to a leaf. */
  private static final String DENSE =
      """
      UNWIND range(0, 11) AS k CREATE (:V {k: k});
      MATCH (a), (b) WHERE a.k < b.k CREATE (a)-[:E {at: a.k + b.k}]->(b)-[:E {at: a.k * b.k}]->(a);
      MATCH (a {k: 0}) CREATE (a)-[:E {at: 0}]->(:Leaf {k: 12})""";

  @TempDir static Path folder;
  private static String dense;
  private static String social;
  private static Statistics statistics;

  @BeforeAll
  static void generate() throws IOException {
    dense = Stores.write(DENSE, folder);
    social = folder.resolve("social").toString();
    SocialGenerator.of(60, 1).writeIndexedCsv(Storage.path(social));
    statistics = Statistics.compute(LogicalGraph.read(social, Flink.COLLECTION.config()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          3   # MATCH ({k: 1})-[*4..]->(b) WITH b LIMIT 3 RETURN count(*)
          1   # MATCH (a {k: 1})-[*4..]->() RETURN a.k LIMIT 1
          3   # MATCH (a {k: 1}) WITH a MATCH p = (a)-[*]->() WITH p LIMIT 3 RETURN count(*)
          6   # UNWIND [12, 2, 1] AS k MATCH p = ({k: k})-[*]->() WITH k, p LIMIT 3 RETURN sum(k)
          36  # MATCH (a) CALL (a) { MATCH p = (a)-[*]->() RETURN p LIMIT 3 } RETURN count(*)
          true # MATCH (a {k: 0}) RETURN EXISTS { (a)-[*2..]->({k: 1}) }
          true # RETURN EXISTS { ({k: 0})-[*2..]->({k: 1}) }
          11  # MATCH p = ({k: 1})-[*]->() WHERE 1 >= length(p) RETURN count(*)
          2   # MATCH ({k: 11})-[r*]->() WHERE all(t IN [e IN r | e.at + 1] WHERE t < 2) RETURN count(*)
          0   # MATCH p = shortestPath(({k: 1})-[*]-({k: 12})) WHERE none(n IN nodes(p) WHERE (n)-->(:Leaf)) RETURN count(*)
          12  # MATCH (a:V) WHERE EXISTS { (a)-[*5..]->(:V) } RETURN count(*)
          13  # MATCH ({k: 1})-[{at: 3}]->()-[*]->(b) RETURN count(DISTINCT b)
          5   # MATCH (x {k: 3}) MATCH p = ({k: 1})-[*]->(:V) WHERE all(n IN nodes(p) WHERE 0 < n.k <= x.k) AND length(p) < 3 RETURN count(*) - 1
          2   # MATCH p = ({k: 1})-[r*]->({k: 2}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].at + 100 < r[i + 1].at) RETURN count(*) + 1
          2   # MATCH p = ({k: 11})-[r*]->() WITH p, r WHERE allReduce(s = 0, e IN r | s + e.at + 1, s < 3) RETURN max(length(p))
          3   # MATCH p = shortestPath(({k: 1})-[*]->({k: 2})) WHERE length(p) % 3 = 0 RETURN length(p)
          0   # MATCH (x {k: 0}) MATCH p = shortestPath(({k: 1})-[*]-(:Leaf)) WHERE NOT x IN nodes(p) RETURN count(*)
          7   # MATCH p = SHORTEST 4 ({k: 1})-->+({k: 2}) RETURN sum(length(p))
          0   # MATCH p = ANY SHORTEST (a:Leaf)--+(a) RETURN count(*)
          2   # MATCH p = SHORTEST 1 ({k: 1}) (()-->()-->())+ ({k: 2}) RETURN length(p)
          """)
  void fewPathsAreWalked(String answer, String query) {
    CypherOptions options = CypherOptions.defaults().withPathBudget(BUDGET);
    LogicalGraph store = LogicalGraph.read(dense, Flink.COLLECTION.config());
    LogicalGraph dataSets = LogicalGraph.fromScript(DENSE, Flink.COLLECTION.config()).verify();
    assertThat(
            Stream.of(
                store.cypherTable(query, options),
                store.cypherTable(query, Stores.partitioned(options)),
                store.cypherTable(query, Tuning.without(options, List.of(Optimization.TRAVERSE))),
                dataSets.cypherTable(query, options)))
        .allSatisfy(table -> assertThat(Tables.rows(table)).containsExactly(answer));
  }

  /** Ties, values that do not compare, and integers that are one float. */
  @ParameterizedTest
  @ValueSource(strings = {"<", "<=", ">", ">="})
  void aTrendKeepsThePathsOfItsPredicate(String sign) {
    String script =
        """
        WITH [1, 1.0, -2.5, 9007199254740992, 9007199254740993, 0.0 / 0.0, null, 'a', 'b', [1], [2],
          date('2020-01-01'), date('1960-01-02'), datetime('2020-01-01T01:00:00.5+01:00'),
          datetime('2020-01-01T00:00:00.7Z'), localdatetime('2020-01-01T00:00')] AS values
        CREATE (a:V), (b:V) WITH * UNWIND values AS at CREATE (a)-[:E {at: at}]->(b)-[:E {at: at}]->(a)""";
    LogicalGraph store = LogicalGraph.read(Stores.write(script, folder), Flink.COLLECTION.config());
    String query = "MATCH (a)-[r*2..3]->(b) WHERE %s RETURN [e IN r | id(e)]";
    String trend = "all(i IN range(1, size(r) - 1) WHERE r[i - 1].at " + sign + " r[i].at)";
    assertThat(store.explain(query.formatted(trend), CypherOptions.defaults())).contains("while");
    assertThat(Tables.rows(store, query.formatted(trend)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            Tables.rows(store, query.formatted("coalesce(" + trend + ")")));
  }

  @Test
  void aLongChainIsSearchedOnce() {
    String store =
        Stores.write(
            """
            UNWIND range(0, 3000) AS k CREATE (:V {k: k});
            MATCH (a), (b) WHERE b.k = a.k + 1 CREATE (a)-[:E]->(b)""",
            folder);
    CypherOptions options = CypherOptions.defaults().withPathBudget(10 * 3000);
    String query =
        "MATCH p = shortestPath(({k: 0})-[*]-({k: 3000})) WHERE length(p) % 2 = 0 RETURN length(p)";
    assertThat(
            Tables.rows(
                LogicalGraph.read(store, Flink.COLLECTION.config()).cypherTable(query, options)))
        .containsExactly("3000");
  }

  /** The second of each pair has too few matches for its trial, so the whole pattern is matched. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          MATCH (a)-[:knows]->()-[:knows]->()-[:knows]->()-[:knows]->(e) WITH a, e LIMIT 7 RETURN count(a.id + e.id)
          MATCH (a)-[:knows]->(b)-[:knows]->(c)-[:knows]->(e) WHERE sqrt(a.id + b.id + c.id + e.id) > 14 WITH a LIMIT 900 RETURN count(a.id)
          MATCH (p:Person) WHERE EXISTS { (p)-[:knows]->()-[:knows]->()-[:knows]->() } RETURN count(*)
          MATCH (p:Person) RETURN p.id, EXISTS { (p)-[:knows]->(b)-[:knows]->(c)-[:knows]->(d) WHERE sqrt(b.id + c.id + d.id) > 12.5 }
          """)
  void aTrialChangesNoRow(String query) {
    CypherOptions options =
        CypherOptions.defaults().withStatistics(Tuning.scaled(statistics, 1, 10));
    CypherOptions with = Tuning.without(options, List.of(Optimization.BROADCAST));
    CypherOptions without = Tuning.without(options, List.of(Optimization.STOP_EARLY));
    LogicalGraph graph = LogicalGraph.read(social, Flink.CLUSTER.config());
    assertThat(graph.explain(query, with)).contains("PerKeyLimit");
    assertThat(graph.explain(query, without)).doesNotContain("PerKeyLimit");
    assertThat(Tables.rows(graph.cypherTable(query, with)))
        .doesNotContain("0")
        .containsExactlyInAnyOrderElementsOf(Tables.rows(graph.cypherTable(query, without)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          joinKeys   # b.id IN [a.id + 1, a.id + 1.0, null, a.birthday]
          joinKeys   # a.firstName IN b.speaks OR a.id = b.id - 1 OR (a.lastName = b.lastName AND a.id < b.id)
          Range join # a.birthday < b.birthday <= a.birthday + 9000000000
          Range join # b.id IN range(a.id - 2, a.id)
          Range join # a.lastName >= b.firstName
          """)
  void aJoinOnValuesKeepsThePairsOfACrossProduct(String sign, String condition) {
    LogicalGraph graph = LogicalGraph.read(social, Flink.COLLECTION.config());
    String query = "MATCH (a:Person), (b:Person) WHERE %s RETURN a.id, b.id";
    String hidden = query.formatted("coalesce(" + condition + ")");
    assertThat(graph.explain(query.formatted(condition), CypherOptions.defaults()))
        .contains(sign)
        .doesNotContain("Cross");
    assertThat(graph.explain(hidden, CypherOptions.defaults())).contains("Cross");
    assertThat(Tables.rows(graph, query.formatted(condition)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(Tables.rows(graph, hidden));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          true  # RETURN reduce(s = 0, y IN xs | s + y * x)
          false # WITH * WHERE x = 5 RETURN reduce(s = 0, y IN xs | s + y * x)
          false # RETURN CASE WHEN x = 5 THEN reduce(s = 0, y IN xs | s + y * x) END
          """)
  void aLoopRunsInItsUnwindingOnlyIfEachRowNeedsIt(boolean inside, String rest) {
    String plan =
        LogicalGraph.read(social, Flink.COLLECTION.config())
            .explain(
                "MATCH (p:Person) WITH collect(p.id) AS xs UNWIND xs AS x " + rest,
                CypherOptions.defaults());
    assertThat(plan.contains("catch(")).isEqualTo(inside);
  }

  @Test
  void aListStaysOutOfTheRowsThatItsUnwindingMakes() {
    String plan =
        LogicalGraph.read(social, Flink.COLLECTION.config())
            .explain(
                "MATCH (p:Person) WITH collect(p) AS people UNWIND range(1, size(people) - 1) AS i"
                    + " MATCH (t:Tag {id: people[i - 1].id}) RETURN people[i].id, t.name, size(people)",
                CypherOptions.defaults());
    assertThat(
            plan.substring(0, plan.indexOf("in Unwind"))
                .lines()
                .filter(it -> !it.contains("catch(")))
        .hasSizeGreaterThan(3)
        .noneMatch(line -> line.matches(".*[\\[ ]people[],].*"));
  }
}
