package io.cypherflow.planner;

import io.cypherflow.estimate.Estimator;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.query.Column;
import io.cypherflow.query.Variable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A finished logical plan.
 *
 * @param outputs where the plan's rows hold each value that was asked for
 * @param order holds the key that the result is sorted by, if it has an order
 * @param strategies how its joins are to run
 * @param pathBudget the most paths that one task may walk at a time
 */
public record QueryPlan(
    Plan root,
    List<Column> outputs,
    @Nullable Variable order,
    Set<Optimization> optimizations,
    JoinStrategies strategies,
    long pathBudget,
    Estimator estimator,
    StoreForm form,
    boolean lossy) {
  /** Whether the row counts come from statistics rather than from rules. */
  public boolean estimated() {
    return estimator.isMeasured();
  }

  public boolean uses(Optimization optimization) {
    return optimizations.contains(optimization);
  }
}
