package io.cypherflow;

import static io.cypherflow.Graphs.contents;
import static io.cypherflow.Tables.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.operators.aggregation.ApplyAggregation;
import org.gradoop.flink.model.impl.operators.aggregation.functions.count.Count;
import org.gradoop.flink.model.impl.operators.aggregation.functions.count.VertexCount;
import org.gradoop.flink.model.impl.operators.combination.ReduceCombination;
import org.gradoop.flink.model.impl.operators.grouping.GroupingStrategy;
import org.gradoop.flink.model.impl.operators.overlap.ReduceOverlap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Queries, path queries among them, before and after Gradoop's operators in one job. */
class CompositionTest {
  private static final String CHAIN =
      """
      CREATE (:P {name: 'a', age: 1})-[:k {name: 'ab'}]->(:P {name: 'b', age: 2})-[:k {name: 'bc'}]->
             (:P {name: 'c', age: 2})-[:k {name: 'cd'}]->(:P {name: 'd', age: 4})-[:in {name: 'dx'}]->(:C {name: 'x', age: 9})
      """;
  private static final String PATHS = "MATCH (s)-[:k*]->(t) RETURN s.name + t.name";

  private static LogicalGraph chain(Flink flink) {
    return LogicalGraph.fromScript(CHAIN, flink.config());
  }

  private static LogicalGraph named(LogicalGraph graph, String names) {
    return graph.vertexInducedSubgraph(
        vertex -> names.contains(vertex.getPropertyValue("name").getString()));
  }

  /** The graphs ab, abc and abcd, each with its length. */
  private static GraphCollection pathsFromA(Flink flink) {
    return chain(flink).cypher("MATCH p = ({name: 'a'})-[:k*]->() RETURN length(p) AS hops");
  }

  private static GraphCollection withHops(GraphCollection paths, long least, long most) {
    return paths.select(
        head ->
            head.getPropertyValue("hops").getLong() >= least
                && head.getPropertyValue("hops").getLong() <= most);
  }

  // Not with object reuse, under which Gradoop's grouping and aggregation are wrong on their own.
  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void afterUnaryOperators(Flink flink) {
    assertThat(rows(named(chain(flink), "abc"), PATHS))
        .containsExactlyInAnyOrder("'ab'", "'ac'", "'bc'");
    LogicalGraph renamed =
        chain(flink)
            .transformEdges(
                (edge, copy) -> {
                  copy.setLabel("k");
                  return copy;
                });
    assertThat(rows(renamed, "MATCH ({name: 'c'})-[:k*]->(t) RETURN t.name"))
        .containsExactlyInAnyOrder("'d'", "'x'");
    LogicalGraph grouped =
        chain(flink)
            .groupBy(
                List.of("age"),
                List.of(new Count("n")),
                List.of(),
                List.of(),
                GroupingStrategy.GROUP_REDUCE);
    assertThat(rows(grouped, "MATCH ({age: 1})-[*1..3]->(t) RETURN DISTINCT t.age, t.n"))
        .containsExactlyInAnyOrder("2, 2", "4, 1", "9, 1");
    assertThat(rows(chain(flink).aggregate(new VertexCount()), PATHS)).hasSize(6);
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void afterBinaryOperators(Flink flink) {
    LogicalGraph graph = chain(flink);
    assertThat(rows(named(graph, "ab").combine(named(graph, "bc")), PATHS))
        .containsExactlyInAnyOrder("'ab'", "'ac'", "'bc'");
    assertThat(rows(graph.exclude(named(graph, "a")), PATHS))
        .containsExactlyInAnyOrder("'bc'", "'bd'", "'cd'");
    LogicalGraph start =
        LogicalGraph.of(
            graph.cypher("MATCH ({name: 'a'})-[*2]->()").reduce(new ReduceCombination<>()));
    assertThat(rows(start.overlap(graph), PATHS)).containsExactlyInAnyOrder("'ab'", "'ac'", "'bc'");
  }

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void beforeCollectionOperators(Flink flink) throws Exception {
    assertThat(contents(withHops(pathsFromA(flink), 2, 2))).containsExactly("a ab b bc c");
    assertThat(contents(pathsFromA(flink).limit(2)))
        .hasSize(2)
        .allMatch(graph -> graph.startsWith("a ab b"));
    assertThat(
            Graphs.of(pathsFromA(flink).apply(new ApplyAggregation<>(new VertexCount()))).keySet())
        .extracting(
            head ->
                head.getPropertyValue("vertexCount").getLong()
                    - head.getPropertyValue("hops").getLong())
        .containsExactly(1L, 1L, 1L);
    assertThat(pathsFromA(flink).reduce(new ReduceOverlap<>()).getVertices().count()).isEqualTo(2);
    assertThat(
            contents(
                chain(flink)
                    .cypher(
                        "MATCH (s {name: 'b'})-[*]-(t) RETURN DISTINCT s, t.age > 0 AS old UNION ALL MATCH (s {name: 'b'}) RETURN s, true AS old")
                    .distinctByIsomorphism()))
        .containsExactly("b");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void beforeSetOperatorsAndEquality(Flink flink) throws Exception {
    GraphCollection paths = pathsFromA(flink);
    GraphCollection shorter = withHops(paths, 1, 2);
    GraphCollection longer = withHops(paths, 2, 3);
    assertThat(contents(shorter.union(longer).distinctById())).hasSize(3);
    assertThat(contents(shorter.intersect(longer))).containsExactly("a ab b bc c");
    assertThat(contents(shorter.difference(longer))).containsExactly("a ab b");
    assertThat(shorter.union(longer).equalsByGraphElementIds(paths).collect())
        .containsExactly(true);
    // Under object reuse, Gradoop takes any two collections for equal now and then.
    if (flink != Flink.CLUSTER_REUSING_OBJECTS) {
      assertThat(shorter.equalsByGraphElementData(longer).collect()).containsExactly(false);
    }
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aLimitAfterSortingKeepsTheFirstGraphs(Flink flink) throws Exception {
    GraphCollection numbers =
        chain(flink)
            .cypher(
                "MATCH (s:P), (t:P) UNWIND range(0, 20) AS i RETURN CASE WHEN i > 0 THEN i * 100 + s.age * 10.0 + t.age END AS n");
    assertThat(numbers.callForCollection(SortBy.descending("n")).limit(3).getGraphHeads().collect())
        .extracting(head -> head.getPropertyValue("n").getDouble())
        .containsExactlyInAnyOrder(2044.0, 2042.0, 2042.0);
    assertThat(contents(pathsFromA(flink).callForCollection(SortBy.ascending("hops")).limit(1)))
        .containsExactly("a ab b");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aQueryRunsOnEachGraphAlone(Flink flink) throws Exception {
    assertThat(
            contents(
                pathsFromA(flink)
                    .callForCollection(new CypherMatchEach("MATCH ({name: 'b'})-[*]->()"))))
        .containsExactlyInAnyOrder("b bc c", "b bc c", "b bc c cd d");
    String counts =
        """
        MATCH (s), (t) WHERE NOT (s)-->(t) AND t.name > 'b' WITH count(*) AS pairs
        OPTIONAL MATCH p = shortestPath(({name: 'a'})-[*]->(last)) WITH pairs, p, last ORDER BY length(p) DESC LIMIT 1
        RETURN pairs, length(p) AS hops, last, id(last) AS id
        """;
    Map<EPGMGraphHead, String> each =
        Graphs.of(pathsFromA(flink).callForCollection(new CypherMatchEach(counts)));
    assertThat(each.keySet())
        .extracting(head -> head.getPropertyValue("hops") + " " + head.getPropertyValue("pairs"))
        .containsExactlyInAnyOrder("1 0", "2 2", "3 6");
    assertThat(each.keySet())
        .extracting(head -> head.getPropertyValue("__source_graph"))
        .doesNotHaveDuplicates();
    for (EPGMGraphHead head : each.keySet()) {
      assertThat(head.getPropertyValue("id").getString())
          .isEqualTo(
              head.getPropertyValue("__variable_mapping")
                  .getMap()
                  .get(PropertyValue.create("last"))
                  .toString());
    }
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void constructsNewGraphs(Flink flink) throws Exception {
    GraphCollection guesses =
        chain(flink).construct("MATCH (a:P)-->(n)-->(b:P)", "(a)-[:mayKnow {via: n.name}]->(b)");
    assertThat(contents(guesses)).containsExactlyInAnyOrder(":mayKnow a c", ":mayKnow b d");
    assertThat(
            rows(
                LogicalGraph.of(guesses.reduce(new ReduceCombination<>())),
                "MATCH (a)-[r:mayKnow]->(b) RETURN a.name, r.via, b.name"))
        .containsExactlyInAnyOrder("'a', 'b', 'c'", "'b', 'c', 'd'");
    assertThat(
            contents(
                chain(flink)
                    .construct(
                        "MATCH (a)-[r:in]->(c) OPTIONAL MATCH (c)-->(none) RETURN a, r, c, none, count(*) AS n",
                        "(a)-[r]->(c)<-[:about]-(note:Note {name: 'n' + toString(n)})-[:to]->(none)")))
        .containsExactly(":about d dx n1 x");
  }

  @Test
  void onEachGraphAnElementHasItsOwnIdAndOnlyItsOwnKeys() throws Exception {
    String query =
        "MATCH p = ({name: 'c'})-->(d) RETURN [x IN nodes(p) | id(x)][1] = id(d) AS same, [x IN nodes(p) | keys(x)][1] AS names";
    assertThat(
            pathsFromA(Flink.COLLECTION)
                .callForCollection(new CypherMatchEach(query))
                .getGraphHeads()
                .collect())
        .extracting(head -> head.getPropertyValue("same") + " " + head.getPropertyValue("names"))
        .containsExactly("true [age, name]");
  }

  @Test
  void aBadConstructionIsRefused() {
    LogicalGraph graph = chain(Flink.COLLECTION);
    assertThatThrownBy(() -> graph.construct("MATCH (a)-[r]->()", "(a)-[:x]->(r)"))
        .hasMessageContaining("`r` is a Relationship");
    assertThatThrownBy(() -> graph.construct("MATCH (a)", "(a)-[:x {n: b.n}]->()"))
        .hasMessageContaining("Unknown variable `b`");
    assertThatThrownBy(() -> graph.construct("MATCH (a)", "(a) RETURN a"))
        .hasMessageContaining("takes no clause");
  }
}
