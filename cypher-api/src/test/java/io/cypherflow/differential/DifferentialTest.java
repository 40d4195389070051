package io.cypherflow.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Morphism;
import io.cypherflow.PlannerKind;
import io.cypherflow.Statistics;
import io.cypherflow.Tables;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Compares the engine with a brute-force matcher on random graphs and queries. */
class DifferentialTest {
  @Property(tries = 3000, seed = "1", shrinking = ShrinkingMode.OFF)
  void agreesInTheCollectionEnvironment(@ForAll("seeds") long seed) {
    check(seed, Flink.COLLECTION);
  }

  @Property(tries = 100, seed = "2", shrinking = ShrinkingMode.OFF)
  void agreesOnTheMiniCluster(@ForAll("seeds") long seed) {
    check(seed, seed % 2 == 0 ? Flink.CLUSTER : Flink.CLUSTER_REUSING_OBJECTS);
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  private static void check(long seed, Flink flink) {
    Random random = new Random(seed);
    RandomGraph graph = RandomGraph.draw(random);
    Morphism vertices = random.nextInt(3) == 0 ? Morphism.ISO : Morphism.HOMO;
    Morphism edges = random.nextInt(3) == 0 ? Morphism.HOMO : Morphism.ISO;
    RandomQuery query = new RandomQuery(random, new ReferenceMatcher(graph, vertices, edges));

    CypherOptions options =
        CypherOptions.defaults()
            .withMorphisms(vertices, edges)
            .withPlanner(RandomGraph.pick(random, List.of(PlannerKind.values())));
    int statistics = random.nextInt(3);
    if (statistics > 0) {
      RandomGraph measured = statistics == 1 ? graph : RandomGraph.draw(random);
      options =
          options.withStatistics(Statistics.compute(measured.toGradoop(Flink.COLLECTION.config())));
    }
    if (!graph.hasDanglingEdge() && random.nextBoolean()) {
      options = options.withVerifiedGraph();
    }
    LogicalGraph logical = graph.toGradoop(flink.config());
    String description = "%s/%s%n%s%n%s%n".formatted(vertices, edges, graph, query.text());
    try {
      List<String> actual = Tables.rows(logical.cypherTable(query.text(), options));
      assertThat(actual.stream().sorted().toList())
          .isEqualTo(query.expected().stream().map(Tables::row).sorted().toList());
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(description + e + "\n" + logical.explain(query.text(), options), e);
    }
  }
}
