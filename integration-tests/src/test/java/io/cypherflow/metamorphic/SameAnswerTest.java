package io.cypherflow.metamorphic;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.CypherTable;
import io.cypherflow.Element;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Morphism;
import io.cypherflow.PlannerKind;
import io.cypherflow.Tables;
import io.cypherflow.Tuning;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TimeZone;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random queries over the whole language give the same rows however they are run. The system
 * property {@code queries} sets how many are tried, and {@code seed} the first.
 */
class SameAnswerTest {
  private static final int QUERIES = Integer.getInteger("queries", 1000);
  private static final int FIRST_SEED = Integer.getInteger("seed", 0);
  private static final int GRAPHS = 16;
  private static final int CLUSTER_EVERY = 40;

  @TempDir static Path folder;
  private static List<TypedGraph> graphs;
  private static Map<Integer, EmbeddedCluster> clusters;

  @BeforeAll
  static void start() throws Exception {
    graphs = new ArrayList<>();
    for (int i = 0; i < GRAPHS; i++) {
      graphs.add(TypedGraph.draw(new Random(i), 4, folder.resolve("graph" + i)));
    }
    clusters = Map.of(1, new EmbeddedCluster(1), 4, new EmbeddedCluster(4));
  }

  @AfterAll
  static void stop() {
    clusters.values().forEach(EmbeddedCluster::close);
  }

  @Test
  void everyWayOfRunningGivesTheSameRows() {
    int withRows = 0;
    for (int seed = FIRST_SEED; seed < FIRST_SEED + QUERIES; seed++) {
      // Java's own generator starts alike for seeds that are close.
      Random random = new Random(new SplittableRandom(seed).nextLong());
      TypedGraph graph = graphs.get(random.nextInt(GRAPHS));
      Clauses query = new Clauses(random);
      try {
        withRows += check(graph, query, random) ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "Seed " + seed + "\n" + graph.script() + "\n" + query.query() + "\n" + e, e);
      }
    }
    assertThat(withRows).as("queries with rows").isGreaterThanOrEqualTo(QUERIES / 3);
  }

  /** Tells whether the query has rows. */
  private static boolean check(TypedGraph graph, Clauses query, Random random) {
    CypherOptions options =
        CypherOptions.defaults()
            .withParameters(Terms.PARAMETERS)
            .withMorphisms(
                random.nextInt(6) == 0 ? Morphism.ISO : Morphism.HOMO,
                random.nextInt(4) == 0 ? Morphism.HOMO : Morphism.ISO);
    LogicalGraph plain = LogicalGraph.read(graph.folder(), Flink.COLLECTION.config());
    List<Row> expected = rows(plain.cypherTable(query.query(), options));
    List<Row> actual = runOtherwise(graph, query.query(), options, random);
    if (!query.sorted) {
      Collections.sort(expected);
      Collections.sort(actual);
    }
    assertThat(actual).isEqualTo(expected);

    if (random.nextInt(4) == 0) {
      List<Row> parts = new ArrayList<>();
      for (String part : List.of(" WHERE %s", " WHERE NOT %s", " WHERE %s IS NULL")) {
        parts.addAll(
            rows(
                plain.cypherTable(
                    query.body + part.formatted("(" + query.condition + ")") + query.plainEnd,
                    options)));
      }
      assertThat(parts.stream().sorted().toList())
          .as("the rows where the condition is true, false and null")
          .isEqualTo(
              rows(plain.cypherTable(query.body + query.plainEnd, options)).stream()
                  .sorted()
                  .toList());
    }
    return !expected.isEmpty();
  }

  private static List<Row> runOtherwise(
      TypedGraph graph, String query, CypherOptions given, Random random) {
    CypherOptions options =
        Tuning.withSomeOptimizations(
            given.withPlanner(PlannerKind.values()[random.nextInt(3)]), random);
    if (random.nextInt(4) > 0) {
      double size = Math.pow(1000, random.nextInt(3));
      options =
          options.withStatistics(
              Tuning.scaled(
                  graphs.get(random.nextInt(GRAPHS)).statistics(),
                  size,
                  size * (1 + 99 * random.nextInt(2))));
    }
    GradoopFlinkConfig config =
        random.nextInt(CLUSTER_EVERY) == 0
            ? GradoopFlinkConfig.createConfig(
                clusters.get(random.nextBoolean() ? 1 : 4).newEnvironment())
            : Tuning.collectionPlannedFor(16);
    if (random.nextBoolean()) {
      config.getExecutionEnvironment().getConfig().enableObjectReuse();
    }
    // Gradoop's own factory fails in Turkish, where Flink does not find the getter of `id`.
    LogicalGraph inMemory = random.nextInt(4) == 0 ? graph.inMemory(config) : null;
    String path = random.nextBoolean() ? graph.store() : graph.folder();
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    try {
      // Turkish has its own upper case of i, and Egyptian Arabic its own digits.
      Locale.setDefault(Locale.forLanguageTag(random.nextBoolean() ? "tr-TR" : "ar-EG"));
      TimeZone.setDefault(
          TimeZone.getTimeZone(random.nextBoolean() ? "Pacific/Chatham" : "Europe/Berlin"));
      return rows(
          (inMemory == null ? LogicalGraph.read(path, config) : inMemory)
              .cypherTable(query, options));
    } finally {
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
    }
  }

  private static List<Row> rows(CypherTable table) {
    List<Row> rows = new ArrayList<>();
    table.forEach(row -> rows.add(new Row(new ArrayList<>(row.values()))));
    return rows;
  }

  /** Rows are equal if grouping would merge them, and their elements have the same data. */
  private record Row(List<Object> values) implements Comparable<Row> {
    @Override
    public int compareTo(Row other) {
      return OrderKey.compare(values, other.values);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Row row && compareTo(row) == 0 && elements().equals(row.elements());
    }

    private String elements() {
      return Tables.row(values.stream().filter(Element.class::isInstance).toList());
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(OrderKey.of(values));
    }

    @Override
    public String toString() {
      return Literals.of(values);
    }
  }
}
