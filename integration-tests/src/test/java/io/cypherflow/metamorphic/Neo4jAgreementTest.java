package io.cypherflow.metamorphic;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Stores;
import io.cypherflow.Tuning;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.api.common.ExecutionMode;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random queries give the rows that Neo4j gives. {@code scripts/neo4j-test} builds that peer and
 * runs this with lowered thresholds, so that the larger graphs spill.
 */
@EnabledIfSystemProperty(named = "neo4j", matches = ".+")
class Neo4jAgreementTest {
  private static final int QUERIES = Integer.getInteger("queries", 1000);
  private static final int FIRST_SEED = Integer.getInteger("seed", 0);
  private static final int QUERIES_PER_GRAPH = 100;
  private static final int LARGE_EVERY = 10;
  private static final int CLUSTER_EVERY = 50;

  @TempDir Path folder;

  private final Map<String, Integer> outcomes = new TreeMap<>();
  private final Map<String, String> stores = new HashMap<>();
  private final List<String> differences = new ArrayList<>();

  @Test
  void randomQueriesAgreeWithNeo4j() throws Exception {
    try (Neo4j neo4j = new Neo4j(Path.of(System.getProperty("neo4j")), folder.resolve("neo4j"));
        EmbeddedCluster cluster = new EmbeddedCluster(3)) {
      TypedGraph graph = null;
      for (int seed = FIRST_SEED;
          outcomes.getOrDefault("agree", 0) + differences.size() < QUERIES;
          seed++) {
        int number = seed / QUERIES_PER_GRAPH;
        boolean large = number % LARGE_EVERY == LARGE_EVERY - 1;
        if (graph == null || seed % QUERIES_PER_GRAPH == 0) {
          graph =
              TypedGraph.draw(random(~number), large ? 60 : 4, folder.resolve("graph" + number));
          neo4j.rows("MATCH (n) DETACH DELETE n", Map.of(), Duration.ofMinutes(1));
          neo4j.rows(graph.script(), Map.of(), Duration.ofMinutes(1));
        }
        Random random = random(seed);
        Clauses query = new Clauses(random);
        boolean onCluster = random.nextInt(large ? CLUSTER_EVERY / 10 : CLUSTER_EVERY) == 0;
        compare(
            seed,
            query,
            graph,
            neo4j,
            onCluster
                ? GradoopFlinkConfig.createConfig(cluster.newEnvironment())
                : Tuning.collectionPlannedFor(16),
            random);
        assertThat(seed - FIRST_SEED)
            .as("queries tried, with " + outcomes)
            .isLessThan(100 + QUERIES + QUERIES / 10);
      }
    }
    System.out.println("Against Neo4j: " + outcomes);
    assertThat(differences).isEmpty();
    assertThat(outcomes.get("agree, with rows")).isGreaterThan(QUERIES / 4);
  }

  private static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  private void compare(
      int seed,
      Clauses query,
      TypedGraph graph,
      Neo4j neo4j,
      GradoopFlinkConfig config,
      Random random)
      throws IOException {
    List<Object> expected;
    try {
      expected = neo4j.rows(query.query(), Terms.PARAMETERS, Duration.ofSeconds(2));
    } catch (Neo4j.Refusal e) {
      String reason = knownRefusals().filter(e.getMessage()::contains).findFirst().orElse(null);
      if (reason == null) {
        report(seed, query, e.getMessage(), "not asked");
      } else {
        outcomes.merge("Neo4j says: " + reason, 1, Integer::sum);
      }
      return;
    }
    CypherOptions options =
        Tuning.withSomeOptimizations(
            CypherOptions.defaults().withParameters(Terms.PARAMETERS), random);
    if (random.nextBoolean()) {
      options = options.withStatistics(graph.statistics());
    }
    if (random.nextBoolean()) {
      // As on a cluster with Flink's defaults.
      config.getExecutionEnvironment().getConfig().setExecutionMode(ExecutionMode.PIPELINED_FORCED);
    }
    // A third each: the files, a store, and a store in its partitioned form.
    int source = Math.floorMod(seed, 3);
    String path =
        source == 0
            ? graph.folder()
            : stores.computeIfAbsent(
                graph.folder(),
                files -> Stores.write(LogicalGraph.read(files, Flink.COLLECTION.config()), folder));
    options = source == 2 ? Stores.partitioned(options) : options;
    Object actual;
    try {
      actual =
          LogicalGraph.read(path, config).cypherTable(query.query(), options).collect().stream()
              .map(row -> Neo4j.plain(row.values()))
              .toList();
    } catch (RuntimeException e) {
      actual = e.toString();
    }

    if (actual instanceof List<?> rows && same(rows, expected, query.sorted)) {
      outcomes.merge("agree", 1, Integer::sum);
      outcomes.merge("agree, with rows", rows.isEmpty() ? 0 : 1, Integer::sum);
    } else {
      report(
          seed,
          query,
          arranged(expected, query.sorted),
          actual instanceof List<?> rows ? arranged(rows, query.sorted) : actual);
    }
  }

  private void report(int seed, Clauses query, Object theirs, Object ours) {
    String difference =
        "Seed "
            + seed
            + "\n"
            + query.query()
            + "\nNeo4j: "
            + Literals.start(theirs, 400)
            + "\nours:  "
            + Literals.start(ours, 400);
    System.out.println(difference);
    differences.add(difference);
  }

  /** The messages that the list of known differences quotes. */
  private static Stream<String> knownRefusals() throws IOException {
    return Pattern.compile("\\*\"(.+?)\"\\*")
        .matcher(Files.readString(Path.of("../docs/neo4j.md")))
        .results()
        .map(it -> it.group(1));
  }

  /** As in grouping, which may keep either, 1 is the same as 1.0. */
  private static boolean same(List<?> first, List<?> second, boolean sorted) {
    return OrderKey.compare(
            arranged((List<?>) rounded(first), sorted), arranged((List<?>) rounded(second), sorted))
        == 0;
  }

  /** An average may differ in its last digits. */
  private static Object rounded(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(Neo4jAgreementTest::rounded).toList();
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> map = new TreeMap<>();
      entries.forEach((key, item) -> map.put(key, rounded(item)));
      return map;
    }
    return value instanceof Double real && Math.abs(real) < 1e9
        ? (Object) (Math.rint(real * 1e9) / 1e9)
        : value;
  }

  private static List<?> arranged(List<?> rows, boolean sorted) {
    return sorted ? rows : rows.stream().sorted(OrderKey::compare).toList();
  }
}
