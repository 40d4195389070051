package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static org.assertj.core.api.Assertions.assertThat;

import org.gradoop.flink.algorithms.gelly.connectedcomponents.AnnotateWeaklyConnectedComponents;
import org.gradoop.flink.algorithms.gelly.labelpropagation.GellyLabelPropagation;
import org.gradoop.flink.algorithms.gelly.pagerank.PageRank;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.operators.combination.ReduceCombination;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Path queries are iterations, and some forms of those fail beside others in one job. */
class IterationTest {
  private static final String CHAINS =
      """
      CREATE ({n: 1})-[:next]->({n: 2})-[:next]->({n: 3})-[:next]->({n: 4})-[:next]->({n: 5}),
             ({n: 8})-[:next]->({n: 9})
      """;

  private static LogicalGraph chains(Flink flink) {
    return LogicalGraph.fromScript(CHAINS, flink.config());
  }

  private static LogicalGraph combined(GraphCollection matches) {
    return LogicalGraph.of(matches.reduce(new ReduceCombination<>()));
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void boundedAndUnboundedPathsInOneQuery(Flink flink) {
    String query =
        """
        MATCH (a {n: 1})-[*1..3]->(b)-[*]->(c), (d {n: 8})-[*0..]->(e)
        MATCH p = allShortestPaths((c)-[*]-(a))
        RETURN count(*), max(length(p))
        """;
    assertThat(rows(chains(flink), query)).containsExactly("12, 4");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void pathQueryOnTheResultOfAPathQuery(Flink flink) {
    LogicalGraph tail = combined(chains(flink).cypher("MATCH ({n: 2})-[*]->()"));
    LogicalGraph shorter = combined(tail.cypher("MATCH ({n: 3})-[*1..5]->()"));
    assertThat(rows(shorter, "MATCH (a)-[*]->(b) RETURN a.n, b.n"))
        .containsExactlyInAnyOrder("3, 4", "3, 5", "4, 5");
  }

  // Not with object reuse, under which Gradoop's connected components are wrong on their own.
  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void gellyBeforeAPathQuery(Flink flink) {
    LogicalGraph ranked = chains(flink).callForGraph(new PageRank("rank", 0.85, 10, true));
    assertThat(rows(ranked, "MATCH (a {n: 1})-[*]->(b) WHERE b.rank > a.rank RETURN count(*)"))
        .containsExactly("4");

    LogicalGraph components =
        chains(flink).callForGraph(new AnnotateWeaklyConnectedComponents("part", 10));
    assertThat(rows(components, "MATCH (a)-[*1..4]-(b) RETURN a.part = b.part, count(*)"))
        .containsExactly("true, 22");
  }

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void gellyBetweenTwoPathQueries(Flink flink) {
    String paths = "MATCH (a)-[*]->(b) WHERE a.n > 2";
    LogicalGraph components =
        combined(chains(flink).cypher(paths))
            .callForGraph(new AnnotateWeaklyConnectedComponents("part", 10));
    assertThat(rows(components, "MATCH (a)-[*0..]->(b) RETURN count(DISTINCT a.part), count(*)"))
        .containsExactly("2, 9");

    LogicalGraph ranked =
        combined(chains(flink).cypher(paths)).callForGraph(new PageRank("rank", 0.85, 10, true));
    assertThat(rows(ranked, "MATCH (a)-[*2..]->(b) RETURN a.n, b.n, a.rank < b.rank"))
        .containsExactly("3, 5, true");

    LogicalGraph labelled =
        combined(chains(flink).cypher(paths)).callForGraph(new GellyLabelPropagation(5, "n"));
    assertThat(rows(labelled, "MATCH (a)-[*]->(b) RETURN count(*)")).containsExactly("4");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void danglingEdgesNeverMatch(Flink flink) {
    LogicalGraph holed =
        chains(flink).subgraph(vertex -> vertex.getPropertyValue("n").getLong() != 3, edge -> true);
    assertThat(rows(holed, "MATCH ()-[r]->() RETURN count(r)")).containsExactly("3");
    assertThat(rows(holed, "MATCH ({n: 1})-[*]->(b) RETURN b.n")).containsExactly("2");
    assertThat(rows(holed, "MATCH ({n: 1})-[*]-(b) RETURN DISTINCT b.n")).containsExactly("2");
    assertThat(rows(holed, "MATCH ({n: 2})-[*2]->(b) RETURN b.n")).isEmpty();
    assertThat(rows(holed, "MATCH p = shortestPath(({n: 1})-[*]->({n: 5})) RETURN p")).isEmpty();
  }
}
