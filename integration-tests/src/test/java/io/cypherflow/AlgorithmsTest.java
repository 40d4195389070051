package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.minicluster.SmallJobs;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.assertj.core.data.Offset;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.scoring.BetweennessCentrality;
import org.jgrapht.alg.scoring.Coreness;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.AsUndirectedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds each algorithm to JGraphT or to its definition, on graphs with loops, parallel edges and
 * lone vertices.
 */
class AlgorithmsTest {
  @TempDir static Path folder;
  private static EmbeddedFlink cluster;

  @BeforeAll
  static void start() {
    cluster = EmbeddedFlink.start(4);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  /** Vertex i has the key and seed i. Most edges stay within one of five groups. */
  private record Sample(
      DirectedWeightedPseudograph<Long, DefaultWeightedEdge> graph, String script) {
    static Sample of(int seed) {
      Random random = new Random(seed);
      int size = 20 + 40 * seed;
      DirectedWeightedPseudograph<Long, DefaultWeightedEdge> graph =
          new DirectedWeightedPseudograph<>(DefaultWeightedEdge.class);
      StringJoiner script = new StringJoiner(", ", "CREATE ", "");
      for (long k = 0; k < size + 3; k++) {
        graph.addVertex(k);
        script.add("(v" + k + ":V {k: " + k + "})");
      }
      for (int edge = 0; edge < size * (1 + seed); edge++) {
        long from = random.nextInt(size);
        long to =
            random.nextInt(4) == 0
                ? random.nextInt(size)
                : random.nextInt(size / 5) * 5L + from % 5;
        double weight = random.nextInt(1, 20) / 4.0;
        graph.setEdgeWeight(graph.addEdge(from, to), weight);
        script.add("(v" + from + ")-[:E {w: " + weight + "}]->(v" + to + ")");
      }
      return new Sample(graph, script.toString());
    }

    /** Each vertex's value, which must not depend on the parallelism. */
    Map<Long, Object> values(String call, String value) {
      return values(call, value, values -> values);
    }

    /** The same, where only what the function makes of the values must not depend on the source. */
    <T> T values(String call, String value, Function<Map<Long, Object>, T> meaning) {
      String query = call + " RETURN node.k AS k, " + value + " AS v";
      ExecutionEnvironment environment = cluster.newEnvironment();
      environment.getConfiguration().set(SmallJobs.IN_CLIENT, false);
      GradoopFlinkConfig four = GradoopFlinkConfig.createConfig(environment);
      String store = Stores.write(script, folder);
      Map<Long, Object> values = byKey(LogicalGraph.read(store, Flink.COLLECTION.config()), query);
      assertThat(byKey(LogicalGraph.read(store, four), query)).isEqualTo(values);
      Map<Long, Object> scanned =
          byKey(LogicalGraph.fromScript(script, Flink.COLLECTION.config()), query);
      assertThat(byKey(LogicalGraph.fromScript(script, four), query)).isEqualTo(scanned);
      assertThat(meaning.apply(scanned)).isEqualTo(meaning.apply(values));
      LogicalGraph changed =
          LogicalGraph.read(
                  Stores.write(script + ", (v0)-[:E {w: 1}]->(:Gone)-[:E {w: 1}]->(v1)", folder),
                  Tuning.collectionPlannedFor(3))
              .update("MATCH (g:Gone) DETACH DELETE g")
              .update("MATCH (a {k: 2})-[e]->(b) CREATE (a)-[:E {w: e.w}]->(b) DELETE e")
              .materialize();
      assertThat(meaning.apply(byKey(changed, query))).isEqualTo(meaning.apply(values));
      return meaning.apply(values);
    }

    /** Without loops, and with only the lightest of parallel edges. */
    Graph<Long, DefaultWeightedEdge> simple(boolean directed, boolean weighted) {
      Graph<Long, DefaultWeightedEdge> simple =
          directed
              ? new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class)
              : new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
      graph.vertexSet().forEach(simple::addVertex);
      for (DefaultWeightedEdge edge :
          graph.edgeSet().stream()
              .sorted(Comparator.comparingDouble(graph::getEdgeWeight))
              .toList()) {
        long from = graph.getEdgeSource(edge);
        long to = graph.getEdgeTarget(edge);
        if (from != to && !simple.containsEdge(from, to)) {
          simple.setEdgeWeight(simple.addEdge(from, to), weighted ? graph.getEdgeWeight(edge) : 1);
        }
      }
      return simple;
    }

    Set<Long> neighbours(long vertex) {
      Set<Long> neighbours = new HashSet<>(Graphs.neighborSetOf(graph, vertex));
      neighbours.remove(vertex);
      return neighbours;
    }
  }

  private static Map<Long, Object> byKey(LogicalGraph graph, String query) {
    return graph.cypherTable(query).collect().stream()
        .collect(Collectors.toMap(row -> (Long) row.get("k"), row -> row.get("v")));
  }

  private static Set<Set<Long>> groups(Map<Long, Object> labels) {
    return Set.copyOf(
        labels.keySet().stream()
            .collect(Collectors.groupingBy(labels::get, Collectors.toSet()))
            .values());
  }

  static Stream<Named<Sample>> samples() {
    return IntStream.range(0, 3).mapToObj(seed -> Named.of("seed " + seed, Sample.of(seed)));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void pageRank(Sample sample) {
    var expected =
        new org.jgrapht.alg.scoring.PageRank<>(sample.graph, 0.7, 15, Double.MIN_VALUE).getScores();

    assertThat(
            sample.values(
                "CALL algo.pageRank({damping: 0.7, iterations: 15, weight: 'w'}) YIELD node, score",
                "score"))
        .containsOnlyKeys(expected.keySet())
        .allSatisfy(
            (k, score) ->
                assertThat((Double) score).isCloseTo(expected.get(k), Offset.offset(1e-12)));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void components(Sample sample) {
    assertThat(
            sample.values(
                "CALL algo.wcc({}) YIELD node, component", "component", AlgorithmsTest::groups))
        .isEqualTo(Set.copyOf(new ConnectivityInspector<>(sample.graph).connectedSets()));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void labelPropagation(Sample sample) {
    Map<Long, Long> labels =
        sample.graph.vertexSet().stream().collect(Collectors.toMap(k -> k, k -> k));
    for (int round = 0; round < 3; round++) {
      Map<Long, Long> before = Map.copyOf(labels);
      labels.replaceAll(
          (k, own) -> {
            List<Long> heard =
                Stream.concat(
                        Graphs.predecessorListOf(sample.graph, k).stream(),
                        Graphs.successorListOf(sample.graph, k).stream())
                    .map(before::get)
                    .toList();
            return heard.stream()
                .min(
                    Comparator.<Long>comparingInt(label -> -Collections.frequency(heard, label))
                        .thenComparing(label -> label))
                .orElse(own);
          });
    }

    assertThat(
            sample.values(
                "CALL algo.labelPropagation({iterations: 3, seed: 'k'}) YIELD node, community",
                "community"))
        .isEqualTo(labels);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void clustering(Sample sample) {
    Map<Long, Object> directed = new HashMap<>();
    Map<Long, Object> undirected = new HashMap<>();
    for (long k : sample.graph.vertexSet()) {
      Set<Long> around = sample.neighbours(k);
      double pairs = Math.max(1, around.size() * (around.size() - 1));
      long joined =
          around.stream()
              .mapToLong(a -> around.stream().filter(sample.neighbours(a)::contains).count())
              .sum();
      long arcs =
          around.stream()
              .mapToLong(
                  a ->
                      around.stream()
                          .filter(b -> !a.equals(b) && sample.graph.containsEdge(a, b))
                          .count())
              .sum();
      undirected.put(k, List.of(joined / 2, joined / pairs));
      directed.put(k, List.of(joined / 2, arcs / pairs));
    }

    assertThat(
            sample.values(
                "CALL algo.clustering({}) YIELD node, triangles, coefficient",
                "[triangles, coefficient]"))
        .isEqualTo(undirected);
    assertThat(
            sample.values(
                "CALL algo.clustering({direction: 'out'}) YIELD node, triangles, coefficient",
                "[triangles, coefficient]"))
        .isEqualTo(directed);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void cheapestPaths(Sample sample) {
    var paths = new DijkstraShortestPath<>(new AsUndirectedGraph<>(sample.graph)).getPaths(1L);
    Map<Long, Object> expected = new HashMap<>();
    sample.graph.vertexSet().stream()
        .filter(k -> paths.getPath(k) != null)
        .forEach(k -> expected.put(k, List.of(paths.getWeight(k), paths.getWeight(k), 1L, k)));
    String value =
        "[cost, reduce(sum = 0.0, e IN relationships(path) | sum + e.w), nodes(path)[0].k, nodes(path)[-1].k]";

    assertThat(
            sample.values(
                "MATCH (a {k: 1}) CALL algo.cheapestPath(a, null, {weight: 'w', direction: 'both'}) YIELD node, cost, path",
                value))
        .isEqualTo(expected);
    assertThat(
            sample.values(
                "MATCH (a {k: 1}), (b) CALL algo.cheapestPath(a, b, {weight: 'w', direction: 'both'}) YIELD node, cost, path",
                value))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void louvainIsWithinThreePercentOfASequentialOne(Sample sample) {
    SequentialLouvain reference = new SequentialLouvain(sample.graph);
    sample.values(
        "CALL algo.louvain({weight: 'w'}) YIELD node, community, modularity",
        "[community, modularity]",
        values -> {
          Map<Long, Object> found = new HashMap<>(values);
          found.replaceAll((k, both) -> ((List<?>) both).get(0));
          assertThat(reference.modularity(found))
              .isGreaterThan(0.97 * reference.modularity(reference.communities()))
              .isCloseTo((Double) ((List<?>) values.get(0L)).get(1), Offset.offset(1e-9));
          assertThat(groups(found))
              .allMatch(
                  members ->
                      new ConnectivityInspector<>(new AsSubgraph<>(sample.graph, members))
                          .isConnected());
          return true;
        });
  }

  @ParameterizedTest
  @MethodSource("samples")
  void strongComponentsAndCores(Sample sample) {
    assertThat(
            sample.values(
                "CALL algo.scc({}) YIELD node, component", "component", AlgorithmsTest::groups))
        .isEqualTo(
            Set.copyOf(
                new KosarajuStrongConnectivityInspector<>(sample.graph).stronglyConnectedSets()));
    Map<Long, Object> cores = new HashMap<>();
    new Coreness<>(sample.simple(false, false))
        .getScores()
        .forEach((k, core) -> cores.put(k, (long) core));
    assertThat(sample.values("CALL algo.kCore({}) YIELD node, core", "core")).isEqualTo(cores);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void betweenness(Sample sample) {
    for (boolean directed : List.of(true, false)) {
      Map<Long, Double> expected =
          new BetweennessCentrality<>(sample.simple(directed, directed)).getScores();
      sample.values(
          "CALL algo.betweenness({"
              + (directed ? "weight: 'w'" : "direction: 'both'")
              + "}) YIELD node, score",
          "score",
          scores -> {
            assertThat(scores)
                .containsOnlyKeys(expected.keySet())
                .allSatisfy(
                    (k, score) ->
                        assertThat((Double) score).isCloseTo(expected.get(k), Offset.offset(1e-6)));
            return true;
          });
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void similarity(Sample sample) {
    Map<Long, Object> expected = new HashMap<>();
    for (long k : sample.graph.vertexSet()) {
      Set<Long> own = Set.copyOf(Graphs.successorListOf(sample.graph, k));
      List<Double> best =
          sample.graph.vertexSet().stream()
              .filter(other -> other != k)
              .map(
                  other -> {
                    Set<Long> theirs = Set.copyOf(Graphs.successorListOf(sample.graph, other));
                    double common = theirs.stream().filter(own::contains).count();
                    return common / (own.size() + theirs.size() - common);
                  })
              .filter(it -> it >= 0.15)
              .sorted(Comparator.reverseOrder())
              .limit(3)
              .toList();
      if (!best.isEmpty()) {
        expected.put(k, best);
      }
    }
    assertThat(
            sample.values(
                "CALL algo.similarity({topK: 3, cutoff: 0.15}) YIELD node, similarity WITH * ORDER BY similarity DESC",
                "collect(similarity)"))
        .isNotEmpty()
        .isEqualTo(expected);
  }

  @Test
  void jumpsAndDeadEndsReturnToTheSourcesOfEachRow() {
    LogicalGraph graph =
        LogicalGraph.fromScript("CREATE ({k: 1})-[:R]->({k: 2}), ({k: 3})", Flink.CLUSTER.config());
    assertThat(
            Tables.rows(
                graph,
                "MATCH (s) WHERE s.k <> 2 CALL algo.pageRank({sources: [s], damping: 0.5, iterations: 2000000000, tolerance: 1e-9}) YIELD node, score"
                    + " RETURN s.k, node.k, round(score, 6) ORDER BY s.k, node.k"))
        .containsExactly(
            "1, 1, 0.666667", "1, 2, 0.333333", "1, 3, 0.0", "3, 1, 0.0", "3, 2, 0.0", "3, 3, 1.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "direction: 'in'",
        "labels: ['A', 'C'], direction: 'both'",
        "types: 'R', weight: 'w'",
      })
  void aStoreShowsAnAlgorithmTheSamePartAsAScan(String settings) {
    String script =
        """
        UNWIND range(0, 299) AS k CREATE (:$([['A'], ['B'], ['B', 'C']][k % 3]) {k: k});
        MATCH (a), (b) WHERE b.k IN [a.k * 7 % 300, a.k / 2] CREATE (a)-[:R {w: b.k}]->(b);
        MATCH (a), (b) WHERE b.k = a.k % 5 CREATE (a)-[:S]->(b)""";
    String query =
        "CALL algo.pageRank({iterations: 3, "
            + settings
            + "}) YIELD node, score RETURN node.k AS k, score AS v";
    assertThat(
            byKey(
                LogicalGraph.read(Stores.write(script, folder), Flink.COLLECTION.config()), query))
        .hasSize(settings.contains("None") ? 0 : settings.contains("labels") ? 200 : 300)
        .isEqualTo(byKey(LogicalGraph.fromScript(script, Flink.COLLECTION.config()), query));
  }

  /** A table that has grown moves behind the others, and one that has shrunk leaves a gap. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE (:A {k: 30})",
        "MATCH (a {k: 0}) DETACH DELETE a",
        "MATCH (b:B) DETACH DELETE b"
      })
  void gapsInAStoresNumbersChangeNoResult(String change) {
    String script =
        """
        UNWIND range(0, 29) AS k CREATE (:$(['A', 'B', 'C'][k % 3]) {k: k});
        MATCH (a), (b) WHERE b.k IN [(a.k + 1) % 30, a.k / 2] CREATE (a)-[:R]->(b)""";
    String store = Stores.write(script, folder);
    LogicalGraph expected =
        LogicalGraph.fromScript(script + ";" + change, Flink.COLLECTION.config());
    try (Sessions session = new Sessions(store, Flink.COLLECTION.config())) {
      session.run(change, CypherOptions.defaults());
      LogicalGraph saved = session.save(store);

      for (String call :
          List.of(
              "CALL algo.pageRank({iterations: 3}) YIELD node, score AS v",
              "CALL algo.pageRank({iterations: 3, labels: ['A', 'C']}) YIELD node, score AS v",
              "MATCH (s {k: 2}) CALL algo.cheapestPath(s) YIELD node, cost AS v")) {
        String query = call + " RETURN node.k AS k, v";
        assertThat(byKey(saved, query)).as(call).isNotEmpty().isEqualTo(byKey(expected, query));
      }
    }
  }

  @Test
  void aRankingOfAPartIsSaved() {
    LogicalGraph ranked =
        LogicalGraph.fromScript(
                "CREATE (a:P {k: 1})-[:R]->(b:P {k: 2})-[:R]->(a), (a)-[:S]->(a)-[:R]->(:Q {k: 3})",
                Flink.CLUSTER.config())
            .update(
                "CALL algo.pageRank({labels: 'P', types: ['R']}) YIELD node, score SET node.rank = score");

    assertThat(Tables.rows(ranked, "MATCH (n) RETURN round(n.rank, 9) ORDER BY n.k"))
        .containsExactly("0.5", "0.5", "null");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{weight: 'negative'} | the Integer -1", "{weight: 'missing'} | `missing`",
            "{weight: 'text'} | the String 'x'",
        "{dumping: 0.5} | no setting `dumping`", "{damping: 2} | `damping`",
            "{direction: 'up'} | `direction`"
      })
  void aBadSettingIsNamed(String settings, String message) {
    LogicalGraph graph =
        LogicalGraph.fromScript(
            "CREATE ()-[:R {negative: -1, text: 'x'}]->()", Flink.COLLECTION.config());

    assertThatThrownBy(() -> Tables.rows(graph, "CALL algo.pageRank(" + settings + ")"))
        .isInstanceOf(CypherException.class)
        .hasMessageContaining(message);
  }
}
