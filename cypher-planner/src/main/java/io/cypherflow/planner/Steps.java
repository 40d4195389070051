package io.cypherflow.planner;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.plan.Operator.Goal;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Plans the steps of one repetition, for either direction that it may be walked in. */
final class Steps {
  private final Planning planning;
  private final Repetition repetition;
  private final Map<Boolean, Plan> plans = new HashMap<>();

  Steps(Planning planning, Repetition repetition) {
    this.planning = planning;
    this.repetition = repetition;
  }

  Repetition repetition() {
    return repetition;
  }

  Variable start(boolean backwards) {
    return backwards ? repetition.right() : repetition.left();
  }

  Estimate estimate(Plan input, Estimate estimate, boolean backwards) {
    Variable to = start(!backwards);
    Estimate steps = planning.estimateOf(plan(backwards));
    return planning
        .estimator()
        .expand(
            estimate,
            start(backwards),
            to,
            input.columns().contains(to),
            steps,
            chain(backwards),
            repetition.bounds());
  }

  Plan expand(Plan input, boolean backwards, Goal goal, double rows) {
    Variable to = start(!backwards);
    Expand expand =
        new Expand(
            start(backwards),
            to,
            repetition.path(),
            chain(backwards),
            backwards,
            repetition.bounds(),
            goal,
            repetition.morphisms(),
            JoinStrategy.SORT_MERGE);
    return input.with(expand, plan(backwards), List.of(to, repetition.path()), rows);
  }

  private List<Variable> chain(boolean backwards) {
    List<Variable> chain = new ArrayList<>(repetition.chain());
    if (backwards) {
      Collections.reverse(chain);
    }
    return chain;
  }

  /** A step starts where the last one ended, so its first vertex is known to exist. */
  private Plan plan(boolean backwards) {
    return plans.computeIfAbsent(
        backwards,
        unused -> {
          Pipeline pipeline = new Pipeline(planning, Plan.UNIT);
          new MatchPlanner(planning, pipeline, Set.of(chain(backwards).get(0)))
              .add(repetition.step());
          return pipeline.plan();
        });
  }
}
