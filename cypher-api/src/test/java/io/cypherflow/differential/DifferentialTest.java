package io.cypherflow.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Morphism;
import io.cypherflow.PlannerKind;
import io.cypherflow.Statistics;
import io.cypherflow.Tables;
import io.cypherflow.Tuning;
import io.cypherflow.plan.Optimization;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.StatisticsReport;

/** Compares the engine with a brute-force matcher on random graphs and queries. */
class DifferentialTest {
  /** How a plan shows that a rewrite has changed it. Each must have changed some. */
  private static final Map<Optimization, Predicate<String>> REWRITES =
      Map.of(
          Optimization.BROADCAST, plan -> plan.contains("Broadcast a table"),
          Optimization.SEARCH_ENDS, plan -> plan.contains("reachability"),
          Optimization.FETCH_LATE, plan -> plan.matches("(?s).*Join inner.*- Top.*"),
          Optimization.INTERSECT, plan -> plan.contains("Intersect"),
          Optimization.COLLAPSE, plan -> plan.contains("Collapse"),
          Optimization.SPREAD_HUBS, plan -> plan.contains("#lane"),
          Optimization.PASS_KEYS, plan -> plan.contains("Sieve"),
          Optimization.SHARE_PLANS,
              plan ->
                  plan.contains("as above")
                      && !plan.contains("Sieve")
                      && !plan.contains("Argument"));

  @StatisticsReport(onFailureOnly = true)
  @Property(tries = 3000, seed = "1", shrinking = ShrinkingMode.OFF)
  void agreesInTheCollectionEnvironment(@ForAll("seeds") long seed) {
    String plan = check(seed, Flink.COLLECTION);
    REWRITES.forEach(
        (rewrite, isIn) ->
            net.jqwik.api.statistics.Statistics.label(rewrite.name())
                .collect(isIn.test(plan))
                .coverage(plans -> plans.check(true).count(count -> count >= 10)));
  }

  @Property(tries = 200, seed = "2", shrinking = ShrinkingMode.OFF)
  void agreesOnTheMiniCluster(@ForAll("seeds") long seed) {
    check(seed, seed % 2 == 0 ? Flink.CLUSTER : Flink.CLUSTER_REUSING_OBJECTS);
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  /** Gives the plan. */
  private static String check(long seed, Flink flink) {
    Random random = new Random(seed);
    RandomGraph graph = RandomGraph.draw(random);
    Morphism vertices = random.nextInt(3) == 0 ? Morphism.ISO : Morphism.HOMO;
    Morphism edges = random.nextInt(3) == 0 ? Morphism.HOMO : Morphism.ISO;
    RandomQuery query = new RandomQuery(random, new ReferenceMatcher(graph, vertices, edges));

    CypherOptions options =
        CypherOptions.defaults()
            .withMorphisms(vertices, edges)
            .withPlanner(RandomGraph.pick(random, List.of(PlannerKind.values())));
    options = Tuning.withSomeOptimizations(options, random);
    int statistics = random.nextInt(6);
    if (statistics > 0) {
      RandomGraph measured = statistics > 2 ? graph : RandomGraph.draw(random);
      Statistics counts = Statistics.compute(measured.toGradoop(Flink.COLLECTION.config()));
      // Most rewrites pay only on large or dense graphs, so the statistics claim one.
      double size = RandomGraph.pick(random, List.of(1.0, 1e3, 1e7));
      options =
          options.withStatistics(
              Tuning.scaled(counts, size, size * RandomGraph.pick(random, List.of(1, 30, 1000))));
    }
    if (!graph.hasDanglingEdge() && random.nextBoolean()) {
      options = options.withVerifiedGraph();
    }
    LogicalGraph logical =
        graph.toGradoop(
            flink == Flink.COLLECTION ? Tuning.collectionPlannedFor(16) : flink.config());
    String description = "%s/%s%n%s%n%s%n".formatted(vertices, edges, graph, query.text());
    try {
      List<String> actual = Tables.rows(logical.cypherTable(query.text(), options));
      assertThat(actual.stream().sorted().toList())
          .isEqualTo(query.expected().stream().map(Tables::row).sorted().toList());
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(description + e + "\n" + logical.explain(query.text(), options), e);
    }
    return logical.explain(query.text(), options);
  }
}
