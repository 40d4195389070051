package io.cypherflow.planner;

import static io.cypherflow.planner.Planned.operators;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.PlanChecker;
import io.cypherflow.query.Variable;
import io.cypherflow.rewrite.IntersectNeighbours;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each rewrite alone, where it pays and where it would be useless or wrong. */
class RewritesFireTest {
  @Test
  void aCycleIsClosedByIntersecting() {
    String wedge = "MATCH (a)-[:knows]->(b)-[:knows]->(c)";
    assertThat(
            operators(
                Planned.with(
                    wedge + "<-[:knows]-(a) RETURN count(*)",
                    Optimization.INTERSECT,
                    Optimization.BROADCAST),
                LogicalOperator.Intersect.class))
        .as("tables too large to broadcast")
        .isEmpty();
    Plan large = Planned.with(wedge + "<-[:knows]-(a) RETURN count(*)").root();
    Plan small =
        new IntersectNeighbours(
                new JoinStrategies(true, true, false, 2, column -> 13), new Variable.Factory())
            .applyBottomUp(shrunk(large));
    assertThat(small.nodes())
        .filteredOn(node -> node.operator() instanceof LogicalOperator.Intersect)
        .singleElement()
        .satisfies(node -> assertThat(node.inputs()).hasSize(3));
    Plan open = shrunk(Planned.with(wedge + "-[:knows]->(d) RETURN count(*)").root());
    assertThat(
            new IntersectNeighbours(
                    new JoinStrategies(true, true, false, 2, column -> 13), new Variable.Factory())
                .applyBottomUp(open))
        .isEqualTo(open);
  }

  @Test
  void withoutStatisticsEachEdgeOfATriangleJoinsItsShorterList() {
    String wedge = "MATCH (a)-[:knows]->(b)-[:knows]->(c)";

    assertThat(
            operators(
                Planned.unmeasured(wedge + "<-[:knows]-(a) RETURN count(*)"),
                LogicalOperator.Select.class))
        .extracting(select -> select.predicate().toString())
        .satisfiesExactly(
            first -> assertThat(first).matches(".*degree.* <= .*degree.*"),
            second -> assertThat(second).matches(".*degree.* > .*degree.*"));
    assertThat(
            operators(
                Planned.unmeasured(wedge + "-[:knows]->(d) RETURN count(*)"),
                LogicalOperator.Union.class))
        .isEmpty();
  }

  private static Plan shrunk(Plan plan) {
    return new Plan(
        plan.operator(),
        plan.inputs().stream().map(RewritesFireTest::shrunk).toList(),
        plan.columns(),
        plan.rows() / 1000);
  }

  @Test
  void rowsCollapseUnlessAnAggregateKeepsThem() {
    String star = "MATCH (f)<-[:knows]-(p:Person)-[:likes]->() RETURN ";
    assertThat(
            operators(
                Planned.with(star + "count(*)", Optimization.COLLAPSE),
                LogicalOperator.Collapse.class))
        .isNotEmpty();
    assertUnchanged(Optimization.COLLAPSE, star + "collect(p)");
  }

  @Test
  void fewKeysFilterTheOtherSide() {
    QueryPlan plan =
        Planned.with("MATCH (p:Person {id: 1})-[:knows]->(f) RETURN id(f)", Optimization.PASS_KEYS);
    assertThat(operators(plan, LogicalOperator.RuntimeFilter.class))
        .extracting(sieve -> sieve.key().name())
        .containsExactly("p");
    assertUnchanged(Optimization.PASS_KEYS, "MATCH (p:Person)-[:knows]->(f) RETURN p.id");
  }

  @Test
  void onlyTheEndsAreSearchedWhereDuplicatesDoNotCount() {
    String paths = "MATCH (:Person {id: 1})-[:knows*1..5]->(b) RETURN ";
    assertThat(
            operators(
                Planned.with(paths + "count(DISTINCT b)", Optimization.SEARCH_ENDS),
                LogicalOperator.Expand.class))
        .extracting(expand -> expand.goal().name())
        .containsExactly("REACHABILITY");
    assertUnchanged(Optimization.SEARCH_ENDS, paths + "count(b)");
    assertUnchanged(Optimization.SEARCH_ENDS, paths.replace("1..5", "2..5") + "count(DISTINCT b)");
  }

  @Test
  void aHubIsSpreadOverLanes() {
    QueryPlan plan =
        Planned.with("MATCH ()-[:likes]->(t:Tag) RETURN t.id", Optimization.SPREAD_HUBS);
    assertThat(operators(plan, LogicalOperator.Salt.class))
        .extracting(LogicalOperator.Salt::lanes)
        .containsExactly(50L);
    assertThat(operators(plan, LogicalOperator.Replicate.class)).hasSize(1);
    assertUnchanged(Optimization.SPREAD_HUBS, "MATCH ()-[:knows]->(p:Person) RETURN p.id");
  }

  @Test
  void aRepeatedJoinIsComputedOnce() {
    String first = "MATCH (a:Person)-[:knows]->() RETURN a.id AS n UNION ALL ";
    assertThat(
            operators(
                Planned.with(
                    first + "MATCH (b:Person)-[:knows]->() RETURN b.id AS n",
                    Optimization.SHARE_PLANS),
                LogicalOperator.Reuse.class))
        .hasSize(1);
    assertUnchanged(
        Optimization.SHARE_PLANS, first + "MATCH (b:Person)-[:likes]->() RETURN b.id AS n");
  }

  @Test
  void propertiesAreFetchedAfterASmallLimit() {
    String sorted = "MATCH (a:Person)-[k:knows]->() RETURN a.name ORDER BY k.since LIMIT ";
    Plan top =
        Planned.with(sorted + "5", Optimization.FETCH_LATE)
            .root()
            .nodes()
            .filter(node -> node.operator() instanceof LogicalOperator.Top)
            .findFirst()
            .orElseThrow();
    assertThat(top.nodes().flatMap(node -> node.columns().stream()).map(Object::toString))
        .contains("a")
        .doesNotContain("a.name");
    assertUnchanged(Optimization.FETCH_LATE, sorted + "5000000");
  }

  @Test
  void theCheckerFindsAPassThatLosesAColumn() {
    Plan plan = Planned.with("MATCH (p:Person) RETURN p.id + 1").root();
    Plan input = plan.input();
    Plan broken =
        plan.withInput(0, new Plan(input.operator(), input.inputs(), List.of(), input.rows()));
    assertThatThrownBy(() -> PlanChecker.isSound(broken)).hasMessageContaining("lacks [p.id]");
  }

  private static void assertUnchanged(Optimization rewrite, String query) {
    assertThat(Planned.with(query, rewrite).root()).isEqualTo(Planned.with(query).root());
  }
}
