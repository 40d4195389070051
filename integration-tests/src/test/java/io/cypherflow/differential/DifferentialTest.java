package io.cypherflow.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherOptions;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Morphism;
import io.cypherflow.PlannerKind;
import io.cypherflow.Statistics;
import io.cypherflow.Stores;
import io.cypherflow.Tables;
import io.cypherflow.Tuning;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.plan.Optimization;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.StatisticsReport;
import org.gradoop.flink.util.GradoopFlinkConfig;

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
          Optimization.PASS_KEYS, plan -> plan.contains("RuntimeFilter"),
          Optimization.SHARE_PLANS,
              plan ->
                  plan.contains("as above")
                      && !plan.contains("RuntimeFilter")
                      && !plan.contains("Argument"));

  /** What some of the plans on a store must have. */
  private static final List<String> MOVES =
      List.of(
          "narrowed by",
          "Locate",
          "Close",
          "against the list",
          "unlike",
          "Walk",
          "Go on walking",
          "reachability",
          "shortest path",
          "Count {",
          "Optional {",
          "Exists {",
          "Not exists {",
          "to the owner",
          "to the directory",
          "to all tasks");

  @StatisticsReport(onFailureOnly = true)
  @Property(tries = 1000, seed = "1", shrinking = ShrinkingMode.OFF)
  void agreesInTheCollectionEnvironment(@ForAll("seeds") long seed) {
    String plan = check(seed, Flink.COLLECTION, null);
    REWRITES.forEach(
        (rewrite, isIn) ->
            net.jqwik.api.statistics.Statistics.label(rewrite.name())
                .collect(isIn.test(plan))
                .coverage(plans -> plans.check(true).count(count -> count >= 3)));
    net.jqwik.api.statistics.Statistics.label("a shuffled intersection")
        .collect(plan.contains("#degree"))
        .coverage(plans -> plans.check(true).count(count -> count >= 1));
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void agreesOnTheMiniCluster(@ForAll("seeds") long seed) {
    check(seed, seed % 2 == 0 ? Flink.CLUSTER : Flink.CLUSTER_REUSING_OBJECTS, null);
  }

  @StatisticsReport(onFailureOnly = true)
  @Property(tries = 700, seed = "3", shrinking = ShrinkingMode.OFF)
  void agreesOnAStoreInBothForms(@ForAll("seeds") long seed) {
    String plan = checkOnAStore(seed, Flink.COLLECTION);
    for (String move : MOVES) {
      net.jqwik.api.statistics.Statistics.label(move)
          .collect(plan.contains(move))
          .coverage(plans -> plans.check(true).count(count -> count >= 1));
    }
  }

  @Property(tries = 40, seed = "4", shrinking = ShrinkingMode.OFF)
  void agreesOnAStoreOnTheMiniCluster(@ForAll("seeds") long seed) {
    checkOnAStore(seed, Flink.CLUSTER);
  }

  @net.jqwik.api.Tag("slow")
  @Property(tries = 6000, seed = "5", shrinking = ShrinkingMode.OFF)
  void agreesInALongRun(@ForAll("seeds") long seed) {
    Flink flink =
        seed % 20 != 0
            ? Flink.COLLECTION
            : seed > 0 ? Flink.CLUSTER : Flink.CLUSTER_REUSING_OBJECTS;
    if (seed % 3 == 0) {
      checkOnAStore(seed, flink);
    } else {
      check(seed, flink, null);
    }
  }

  private static String checkOnAStore(long seed, Flink flink) {
    try (WorkFolder folder = WorkFolder.temporary("test")) {
      return check(seed, flink, Storage.local(folder.path()));
    }
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  /** Gives the plan. With a folder, the graph is read from a store there. */
  private static String check(long seed, Flink flink, Path folder) {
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
    Supplier<GradoopFlinkConfig> config =
        () -> flink == Flink.COLLECTION ? Tuning.collectionPlannedFor(16) : flink.config();
    LogicalGraph logical = graph.toGradoop(config.get());
    if (folder != null) {
      logical = LogicalGraph.read(Stores.write(logical, folder), config.get());
      options = random.nextInt(3) == 0 ? Stores.partitioned(options) : options;
    }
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
