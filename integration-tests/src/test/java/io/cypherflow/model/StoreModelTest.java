package io.cypherflow.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.GraphDataSink;
import io.cypherflow.GraphStore;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Sessions;
import io.cypherflow.Stores;
import io.cypherflow.Tables;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.statistics.GraphStatistics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Mixes writes, saves, compactions, pruning and reopening, and after each compares the store with a
 * plain model. The build also runs it with chunks of a row or two.
 */
class StoreModelTest {
  private static final int STEPS = Integer.getInteger("steps", 60);

  @TempDir Path folder;
  private PlainGraph model = new PlainGraph();
  private String store;
  private Sessions session;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aStoreStaysWhatItsModelIs(int seed) throws Exception {
    Random random = new Random(seed + 100L * Integer.getInteger("seed", 0));
    // Under the low limits, tasks write each delta to files.
    WriteLimits limits = seed == 2 ? new WriteLimits(1, 1, 1, 1, 1) : WriteLimits.DEFAULTS;
    Flink flink = seed == 3 ? Flink.CLUSTER : Flink.COLLECTION;
    store =
        Stores.write(
            Stream.generate(() -> model.change(random)).limit(25).collect(joining(";")), folder);
    session = new Sessions(store, flink.config(), limits);
    List<String> history = new ArrayList<>();
    int deltas = 0;
    try {
      for (int step = 0; step < STEPS; step++) {
        history.add(step(random, flink, limits));
        deltas +=
            GraphStore.at(store, flink.config()).versions().stream().anyMatch(it -> it.deltas() > 0)
                ? 1
                : 0;
        LogicalGraph graph = session.graph(Flink.COLLECTION.config());
        CypherOptions options =
            step % 2 == 0 ? CypherOptions.defaults() : Stores.partitioned(CypherOptions.defaults());
        assertThatCode(() -> compare(graph, options))
            .as(String.join("\n", history))
            .doesNotThrowAnyException();
      }
    } finally {
      session.close();
    }
    assertThat(deltas).isPositive();
  }

  private String step(Random random, Flink flink, WriteLimits limits) throws Exception {
    int kind = random.nextInt(20);
    if (kind < 12) {
      String statements =
          Stream.generate(() -> model.change(random)).limit(1 + kind / 9).collect(joining(";"));
      Stream.of(statements.split(";")).forEach(it -> session.run(it, CypherOptions.defaults()));
      return statements;
    } else if (kind == 12) {
      session.workspace().begin();
      session.run(model.copy().change(random), CypherOptions.defaults());
      session.workspace().graph();
      session.workspace().rollBack();
      return "roll back";
    } else if (kind == 13) {
      String index =
          random.nextBoolean()
              ? "CREATE INDEX FOR (n:A) ON (n.x)"
              : "CREATE INDEX FOR (n:B) ON (n.k)";
      session.run(index, CypherOptions.defaults());
      return index;
    }
    // A save must also take the writes that no query has seen yet.
    String last = model.change(random);
    session.run(last, CypherOptions.defaults());
    session.save(store);
    if (kind < 16) {
      return last + "; save";
    }
    session.close();
    GradoopFlinkConfig config = flink.config();
    String action = kind == 16 ? "compact" : kind == 17 ? "prune" : model.change(random);
    if (kind == 16) {
      GraphStore.at(store, config).compact();
    } else if (kind == 17) {
      GraphStore.at(store, config).prune(1);
    } else {
      GradoopFlinkConfig lazy = Flink.COLLECTION.config();
      LogicalGraph.read(store, lazy).update(action).writeTo(new GraphDataSink(store, lazy), true);
      lazy.getExecutionEnvironment().execute();
    }
    session = new Sessions(store, config, limits);
    return last + "; save; from Java: " + action;
  }

  private static void expect(
      LogicalGraph graph, CypherOptions options, String query, Stream<List<Object>> rows) {
    assertThat(Tables.rows(graph.cypherTable(query, options)))
        .as(query)
        .containsExactlyInAnyOrderElementsOf(rows.map(Tables::row).toList());
  }

  private Stream<Long> vertices() {
    return model.vertices.keySet().stream();
  }

  private void compare(LogicalGraph graph, CypherOptions options) throws Exception {
    assertThat(graph.explain("MATCH (a)-->(b) RETURN a, b", options)).contains("Traverse");
    expect(
        graph,
        options,
        "MATCH (n) RETURN [l IN ['A', 'B', 'C', 'Flag'] WHERE l IN labels(n)], properties(n)",
        model.vertices.values().stream()
            .map(it -> List.of(List.copyOf(it.labels()), it.properties())));
    for (String pattern :
        List.of("(a)-[r]->(b)", "(b) WITH b ORDER BY b.k LIMIT 999 MATCH (b)<-[r]-(a)")) {
      expect(
          graph,
          options,
          "MATCH " + pattern + " RETURN a.k, type(r), properties(r), b.k",
          model.edges.values().stream()
              .map(it -> List.of(it.source(), it.type(), it.properties(), it.target())));
    }
    assertThat(graph.getVertices().collect())
        .map(it -> it.getPropertyValue("k").getLong())
        .containsExactlyInAnyOrderElementsOf(model.vertices.keySet());
    assertThat(graph.getEdges().collect())
        .map(it -> it.getPropertyValue("e").getLong())
        .containsExactlyInAnyOrderElementsOf(model.edges.keySet());
    compareIndexes(graph, options);
    compareDegrees(graph, options);
    comparePaths(graph, options);
    GraphStatistics statistics = session.workspace().graph().statistics();
    assertThat(List.of(statistics.vertexCount(), statistics.edgeCount()))
        .containsExactly((long) model.vertices.size(), (long) model.edges.size());
  }

  private void compareIndexes(LogicalGraph graph, CypherOptions options) {
    expect(
        graph,
        options,
        "MATCH (n:A) WHERE n.x IN [1, 'two', 2.5] RETURN n.k",
        vertices()
            .filter(k -> model.has(k, "A"))
            .filter(
                k ->
                    Arrays.asList(1L, "two", 2.5)
                        .contains(model.vertices.get(k).properties().get("x")))
            .map(List::of));
    for (long key : vertices().filter(k -> k % 5 == 0).toList()) {
      expect(
          graph,
          options,
          "UNWIND [" + key + ".0] AS k MATCH (n:B {k: k}) RETURN n.k",
          Stream.of(key).filter(k -> model.has(k, "B")).map(List::of));
    }
  }

  private void compareDegrees(LogicalGraph graph, CypherOptions options) {
    expect(
        graph,
        options,
        "MATCH (n) RETURN n.k, COUNT { (n)-->() }, COUNT { (n)<-[:R|S]-(:A) }, COUNT { (n)--(:Flag) }",
        vertices()
            .map(
                k ->
                    List.of(
                        k,
                        model.count(it -> it.source() == k),
                        model.count(
                            it ->
                                it.target() == k
                                    && !it.type().equals("T")
                                    && model.has(it.source(), "A")),
                        model.count(
                            it ->
                                (it.source() == k && model.has(it.target(), "Flag"))
                                    || (it.target() == k && model.has(it.source(), "Flag"))))));
    long pairs =
        model.edges.values().stream()
            .mapToLong(
                one ->
                    model.count(
                        it ->
                            it != one
                                && it.source() == one.source()
                                && it.target() == one.target()))
            .sum();
    expect(graph, options, "MATCH (a)-->(b), (a)-->(b) RETURN count(*)", Stream.of(List.of(pairs)));
  }

  private void comparePaths(LogicalGraph graph, CypherOptions options) {
    expect(
        graph,
        options,
        "MATCH (a:B)-[*1..2]->(:A) RETURN a.k, count(*)",
        vertices()
            .filter(k -> model.has(k, "B") && model.paths(k, "A") > 0)
            .map(k -> List.of(k, model.paths(k, "A"))));
    for (long start : vertices().limit(1).toList()) {
      expect(
          graph,
          options,
          "MATCH (a {k: "
              + start
              + "}), (b) WHERE a <> b MATCH p = shortestPath((a)-[*]-(b)) RETURN b.k, length(p)",
          model.distances(start, k -> true).entrySet().stream()
              .filter(it -> it.getValue() > 0)
              .map(it -> List.of(it.getKey(), it.getValue())));
    }
    Predicate<Long> isA = k -> model.has(k, "A");
    if (vertices().anyMatch(isA)) {
      expect(
          graph,
          options,
          "CALL algo.wcc({labels: ['A']}) YIELD node, component WITH component, min(node.k) AS k, count(*) AS n RETURN k, n",
          vertices()
              .filter(isA)
              .map(k -> model.distances(k, isA).keySet())
              .distinct()
              .map(members -> List.of(Collections.min(members), (long) members.size())));
    }
  }
}
