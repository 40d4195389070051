package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.utils.DataSetUtils;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What of the language needs more than a text case: options, positions and Flink's own operators.
 */
class LanguageTest {
  /** A diamond a-(b|c)-d with a tail d-e, and a vertex apart. */
  private static final String GRAPH =
      """
      CREATE (a:N {name: 'a', x: 1}), (b:N {name: 'b', x: 2}), (c:N {name: 'c', x: 1.0}),
             (d:N {name: 'd', x: 4}), (e:N {name: 'e'}), (:Apart {name: 'z', x: 0}),
             (a)-[:R {w: 1}]->(b)-[:S {w: 2}]->(d), (a)-[:R {w: 3}]->(c)-[:S {w: 4}]->(d),
             (d)-[:R {w: 5}]->(e)
      """;

  private static LogicalGraph graph(Flink flink) {
    return LogicalGraph.fromScript(GRAPH, flink.config());
  }

  @Test
  void anErrorShowsItsPlace() {
    assertThatThrownBy(
            () -> graph(Flink.COLLECTION).cypherTable("MATCH (person:Person)\nRETURN persn.name"))
        .isInstanceOfSatisfying(
            CypherException.class, e -> assertThat(e.position()).contains(new Position(2, 8)))
        .hasMessage(
            """
            Unknown variable `persn` (line 2, column 8). Did you mean `person`?
              RETURN persn.name
                     ^""");
  }

  @Test
  void anUnboundedWalkIsRefusedUnlessItIsShortest() {
    CypherOptions walks = CypherOptions.defaults().withMorphisms(Morphism.HOMO, Morphism.HOMO);
    LogicalGraph graph = graph(Flink.COLLECTION);
    assertThatThrownBy(() -> graph.cypher("MATCH (a)-[*]->(b)", walks))
        .hasMessageContaining("Give it an upper bound");
    assertThat(
            rows(
                graph.cypherTable(
                    "MATCH p = shortestPath(({name: 'a'})-[*]-({name: 'e'})) RETURN length(p)",
                    walks)))
        .containsExactly("3");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aProgramAddsFunctionsAndParameters(Flink flink) {
    CypherOptions options =
        CypherOptions.defaults()
            .withFunction(
                "text.repeat",
                2,
                arguments ->
                    ((String) arguments.get(0)).repeat(((Long) arguments.get(1)).intValue()))
            .withParameter("names", Set.of("b", "d"))
            .withParameter("extra", 1);
    assertThat(
            rows(
                graph(flink)
                    .cypherTable(
                        "MATCH (n) WHERE n.name IN $names RETURN text.repeat(n.name, n.x + $extra) AS t ORDER BY t",
                        options)))
        .containsExactly("'bbb'", "'ddddd'");
    assertThatThrownBy(() -> options.withFunction("toUpper", 1, arguments -> null))
        .hasMessageContaining("already");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void sortedRowsFeedFlinksOperatorsPartitionByPartition(Flink flink) throws Exception {
    DataSet<Row> rows =
        graph(flink)
            .cypherTable(
                "UNWIND range(1, 500) AS i MATCH ({name: 'a'})-[*3..]->(n) RETURN n, i ORDER BY i DESC")
            .rows();
    List<Tuple2<Long, Row>> numbered = DataSetUtils.zipWithIndex(rows).collect();
    assertThat(numbered)
        .hasSize(1000)
        .allSatisfy(row -> assertThat(row.f1.getField(1)).isEqualTo(500 - row.f0 / 2));
    assertThat(((Vertex) numbered.get(0).f1.getField("n")).properties()).containsEntry("name", "e");
  }

  @Test
  void allShortestPathsDoNotListTheTrails() {
    // Forty diamonds in a row have 2^40 shortest paths from end to end, and four to the second
    // joint.
    String script =
        """
        UNWIND range(0, 40) AS i CREATE (:Joint {i: i});
        MATCH (a:Joint), (b:Joint) WHERE b.i = a.i + 1 CREATE (a)-[:R]->()-[:R]->(b), (a)-[:R]->()-[:R]->(b)
        """;
    LogicalGraph graph = LogicalGraph.fromScript(script, Flink.COLLECTION.config());
    assertThat(rows(graph, "MATCH p = allShortestPaths(({i: 0})-[*]-({i: 2})) RETURN count(*)"))
        .containsExactly("4");
    assertThat(rows(graph, "MATCH p = shortestPath(({i: 0})-[*]-({i: 40})) RETURN length(p)"))
        .containsExactly("80");
    assertThat(rows(graph, "MATCH ({i: 0})-[*]-(n) RETURN count(DISTINCT n)"))
        .containsExactly("121");
  }
}
