package io.cypherflow.planner;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.physical.Explainer;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.ReadCosts;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.plan.StoreForm;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is fused, broadcast, shuffled and kept in place can be read from the plan. */
class PhysicalPlanTest {
  static final ReadCosts FILES = new ReadCosts() {};

  private static Physical plan(String query, Optimization... only) {
    return PhysicalPlanner.table(Planned.with(query, only), FILES).root();
  }

  @Test
  void aSmallSideIsLookedUpInTheScansOwnTask() {
    Physical.Pipeline pipeline =
        (Physical.Pipeline)
            plan("MATCH (p:Person {id: 1})-[:knows]->(f) RETURN id(f)", Optimization.BROADCAST);
    assertThat(pipeline.input()).isInstanceOf(Physical.Read.class);
    assertThat(pipeline.stages())
        .extracting(Physical.Fused::stage)
        .hasExactlyElementsOfTypes(Stage.Lookup.class, Stage.Compute.class);
    assertThat(pipeline.stages().get(0).broadcasts()).hasSize(1);
  }

  @Test
  void largeSidesAreShuffledAndOnlyUniqueKeysAreHashed() {
    assertThat(
            join(plan("MATCH (p:Person)-[:knows]->() RETURN p.id", Optimization.BROADCAST))
                .strategy())
        .isIn(JoinStrategies.Strategy.HASH_LEFT, JoinStrategies.Strategy.HASH_RIGHT);
    assertThat(
            join(plan("MATCH ()<-[:likes]-(p)-[:knows]->() RETURN id(p)", Optimization.BROADCAST))
                .strategy())
        .isEqualTo(JoinStrategies.Strategy.SORT_MERGE);
  }

  @Test
  void aSecondJoinOnOneKeyKeepsThePartitions() {
    String star = "MATCH ()<-[:likes]-(p:Person)-[:knows]->() RETURN p.id";
    Physical.ShuffleJoin kept = join(plan(star, Optimization.REUSE_PARTITIONS));
    assertThat(List.of(kept.left().kept(), kept.right().kept())).containsOnlyOnce(true);
    Physical.ShuffleJoin moved = join(plan(star));
    assertThat(List.of(moved.left().kept(), moved.right().kept())).containsOnly(false);
  }

  @Test
  void groupsAreCombinedBeforeTheExchange() {
    assertThat(lines(Planned.with("MATCH (p:Person) RETURN DISTINCT p.id")))
        .containsSequence("Exchange blocks", "Combine");
  }

  private static List<String> lines(QueryPlan plan) {
    String text =
        new PlanTree.Explanation(
                new Explainer(caption -> null).of(PhysicalPlanner.table(plan, FILES)), true, false)
            .text();
    return text.lines()
        .skip(1)
        .map(line -> line.replaceAll("^[^A-Z]*| -> .*|#\\w+", "").strip())
        .toList();
  }

  @Test
  void manyGroupsAreNotBroadcastAndFewAre() {
    String query =
        "MATCH (p:Person) WITH %s AS key, count(*) AS n MATCH (t:Tag) WHERE t.id = key RETURN n";
    assertThat(lines(Planned.with(query.formatted("p.id"), Optimization.BROADCAST)))
        .noneMatch(line -> line.startsWith("Broadcast"));
    assertThat(lines(Planned.with(query.formatted("p.id > 5"), Optimization.BROADCAST)))
        .anyMatch(line -> line.startsWith("Broadcast"));
  }

  @Test
  void aFewLongListsAreNotBroadcast() {
    String query =
        "MATCH (p:Person)-[:knows]->(f) WITH p.id > 5 AS key, collect(f) AS all MATCH (t:Tag) WHERE t.id = key RETURN size(all)";
    assertThat(lines(Planned.with(query, Optimization.BROADCAST)))
        .noneMatch(line -> line.startsWith("Broadcast"));
  }

  @Test
  void largeSkipsAndDistinctCountsStayParallel() {
    assertThat(lines(Planned.with("MATCH (p:Person) RETURN p.id ORDER BY p.id SKIP 1000000")))
        .doesNotContain("Exchange to one task");
    assertThat(lines(Planned.with("MATCH (p:Person) RETURN count(DISTINCT p.id)")))
        .containsSequence("Exchange to one task", "Distinct values", "Exchange blocks");
  }

  @Test
  void aPathsEdgesAreFetchedOnlyFromItsTypes() {
    assertThat(
            lines(
                Planned.with(
                    "MATCH p = (:Person {id: 1})-[:knows*2]->() RETURN [r IN relationships(p) | r.since]")))
        .filteredOn(line -> line.startsWith("ScanEdges"))
        .hasSize(2)
        .allMatch(line -> line.contains(":knows"));
  }

  @Test
  void aQuestionAboutOnePersonOnAStoreIsOnePipeline() {
    Physical plan =
        PhysicalPlanner.table(
                Planned.on(
                    StoreForm.CHAINED,
                    "MATCH (:Person {id: 1})-[:knows]->(f)-[:likes]->(t) RETURN t.id, count(*) AS n ORDER BY n DESC LIMIT 3"),
                FILES)
            .root();
    assertThat(plan.isInOneTask()).isTrue();
    assertThat(((Physical.Pipeline) plan).input()).isInstanceOf(Physical.Work.class);
  }

  @Test
  void aPartitionedTraversalCarriesOnlyWhatIsStillNeeded() {
    assertThat(
            lines(
                Planned.on(
                    StoreForm.PARTITIONED,
                    "MATCH (a:Person {id: 1})-[:knows]->(b)-[:likes]->() RETURN a.id, b.id")))
        .filteredOn(line -> line.startsWith("Send"))
        .containsExactly("Send [b, a.id] to the owner of b");
  }

  private static Physical.ShuffleJoin join(Physical node) {
    return (Physical.ShuffleJoin) (node instanceof Physical.Pipeline above ? above.input() : node);
  }
}
