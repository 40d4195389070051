package io.cypherflow.planner;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.ReadCosts;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.Optimization;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is fused, broadcast, shuffled and kept in place can be read from the plan. */
class PhysicalPlanTest {
  private static final ReadCosts FILES = new ReadCosts() {};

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
    Physical node = plan("MATCH (p:Person) RETURN DISTINCT p.name");
    Physical.Group group =
        (Physical.Group) (node instanceof Physical.Pipeline above ? above.input() : node);
    List<Physical.Fused> before = ((Physical.Pipeline) group.input().input()).stages();
    assertThat(before.get(before.size() - 1).stage()).isInstanceOf(Stage.Combine.class);
  }

  private static Physical.ShuffleJoin join(Physical node) {
    return (Physical.ShuffleJoin) (node instanceof Physical.Pipeline above ? above.input() : node);
  }
}
