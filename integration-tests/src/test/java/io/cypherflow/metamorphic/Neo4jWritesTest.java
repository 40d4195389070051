package io.cypherflow.metamorphic;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.Tuning;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random statements leave the graph that they leave in Neo4j. {@code scripts/neo4j-test} runs this.
 */
@EnabledIfSystemProperty(named = "neo4j", matches = ".+")
class Neo4jWritesTest {
  private static final int STATEMENTS = Integer.getInteger("queries", 1000);
  private static final int FIRST_SEED = Integer.getInteger("seed", 0);
  private static final int STATEMENTS_PER_GRAPH = 100;
  private static final int CLUSTER_EVERY = 50;

  @TempDir Path folder;

  @Test
  void randomStatementsAgreeWithNeo4j() throws Exception {
    Map<String, Integer> outcomes = new TreeMap<>();
    try (Neo4j neo4j = new Neo4j(Path.of(System.getProperty("neo4j")), folder.resolve("neo4j"))) {
      TypedGraph graph = null;
      for (int seed = FIRST_SEED; seed < FIRST_SEED + STATEMENTS; seed++) {
        int number = seed / STATEMENTS_PER_GRAPH;
        if (graph == null || seed % STATEMENTS_PER_GRAPH == 0) {
          graph =
              TypedGraph.draw(
                  random(~number), number % 10 == 9 ? 12 : 4, folder.resolve("graph" + number));
        }
        outcomes.merge(compare(seed, graph, neo4j), 1, Integer::sum);
      }
    }
    System.out.println("Writes against Neo4j: " + outcomes);
    assertThat(outcomes).doesNotContainKey("differ");

    assertThat(outcomes.get("agree")).isGreaterThan(STATEMENTS * 3 / 4);
  }

  private static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  private String compare(int seed, TypedGraph graph, Neo4j neo4j) {
    Random random = random(seed);
    String statement = new Writes(random).statement;
    WriteOutcome theirs = inNeo4j(statement, graph, neo4j);
    WriteOutcome.Way way = WriteOutcome.Way.values()[seed % WriteOutcome.Way.values().length];
    WriteOutcome ours =
        WriteOutcome.of(
            statement,
            way,
            graph,
            random.nextInt(CLUSTER_EVERY) == 0
                ? Flink.CLUSTER.config()
                : Tuning.collectionPlannedFor(3),
            Tuning.withSomeOptimizations(
                CypherOptions.defaults().withParameters(Terms.PARAMETERS), random),
            folder);
    if (ours.agreesWith(theirs)) {
      return ours.failure() == null ? "agree" : "fail in both";
    }
    System.out.printf(
        "Seed %d, %s%n%s%nNeo4j: %s%nours: %s%n%n",
        seed, way, statement, theirs.beyond(ours), ours.beyond(theirs));
    return "differ";
  }

  private static WriteOutcome inNeo4j(String statement, TypedGraph graph, Neo4j neo4j) {
    Duration patience = Duration.ofMinutes(1);
    neo4j.rows("MATCH (n) DETACH DELETE n", Map.of(), patience);
    neo4j.rows(graph.script(), Map.of(), patience);
    try {
      return WriteOutcome.of(
          neo4j.rows(statement, Terms.PARAMETERS, patience),
          neo4j.rows(WriteOutcome.DUMP, Map.of(), patience));
    } catch (Neo4j.Refusal e) {
      return new WriteOutcome(null, null, e.getMessage());
    }
  }
}
