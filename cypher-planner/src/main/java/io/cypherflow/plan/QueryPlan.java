package io.cypherflow.plan;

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
 * @param estimated whether the row counts come from statistics rather than from rules
 * @param strategies how its joins are to run
 * @param pathBudget the most paths that one task may walk at a time
 */
public record QueryPlan(
    Plan root,
    List<Column> outputs,
    @Nullable Variable order,
    boolean estimated,
    Set<Optimization> optimizations,
    JoinStrategies strategies,
    long pathBudget) {
  public boolean uses(Optimization optimization) {
    return optimizations.contains(optimization);
  }
}
