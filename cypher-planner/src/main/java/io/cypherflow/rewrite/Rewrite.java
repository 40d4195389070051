package io.cypherflow.rewrite;

import io.cypherflow.plan.Plan;

/** Replaces one node of a plan with another that gives the same result. */
public interface Rewrite {
  Plan apply(Plan plan);

  default Plan applyBottomUp(Plan plan) {
    return apply(plan.withInputs(plan.inputs().stream().map(this::applyBottomUp).toList()));
  }
}
