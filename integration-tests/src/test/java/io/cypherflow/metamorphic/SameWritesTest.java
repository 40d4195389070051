package io.cypherflow.metamorphic;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.Sessions;
import io.cypherflow.Stores;
import io.cypherflow.Tables;
import io.cypherflow.change.WriteLimits;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A random statement does the same as one lazy dataflow, step by step, and through a store's new
 * version.
 */
class SameWritesTest {
  private static final int STATEMENTS = Integer.getInteger("statements", 150);

  @TempDir Path folder;

  @Test
  void everyWayToRunAStatementLeavesTheSameGraph() throws Exception {
    CypherOptions options = CypherOptions.defaults().withParameters(Terms.PARAMETERS);
    TypedGraph graph = TypedGraph.draw(new Random(7), 5, folder.resolve("graph"));
    Set<Object> graphs = new HashSet<>();
    for (int seed = 0; seed < STATEMENTS; seed++) {
      String statement = new Writes(new Random(new SplittableRandom(seed).nextLong())).statement;
      WriteOutcome expected =
          WriteOutcome.of(
              statement,
              WriteOutcome.Way.LAZY_ON_FILES,
              graph,
              Flink.COLLECTION.config(),
              options,
              folder);
      WriteOutcome.Way way =
          WriteOutcome.Way.values()[1 + seed % (WriteOutcome.Way.values().length - 1)];
      boolean onCluster = seed % 7 == 0;
      WriteOutcome actual =
          WriteOutcome.of(
              statement,
              way,
              graph,
              (onCluster ? Flink.CLUSTER_REUSING_OBJECTS : Flink.COLLECTION).config(),
              options,
              folder);
      assertThat(actual.agreesWith(expected))
          .as(
              "Seed %d, %s%n%s%n%s%nagainst %s",
              seed, way, statement, actual.beyond(expected), expected.beyond(actual))
          .isTrue();
      graphs.add(actual.graph());
    }
    assertThat(graphs).hasSizeGreaterThan(STATEMENTS / 2);
  }

  @Test
  void matchesThatSpillGiveRowsOfTheirOwn(@TempDir Path scratch) {
    String store = Stores.write("CREATE (:A), (:A), (:A)", scratch);
    try (Sessions session =
        new Sessions(store, Flink.COLLECTION.config(), new WriteLimits(1, 1, 1, 1, 1))) {
      session.run("MERGE (a:A) CREATE (a)-[:T]->(:B)", CypherOptions.defaults());

      assertThat(Tables.rows(session.graph(), "MATCH (:A)-->(b) RETURN count(DISTINCT id(b))"))
          .containsExactly("3");
    }
  }
}
