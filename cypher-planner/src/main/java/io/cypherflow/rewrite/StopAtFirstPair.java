package io.cypherflow.rewrite;

import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import java.util.List;

/**
 * Ends a range join at each row's first pair, where it only matters whether there is one. That is
 * so below an aggregation which ignores duplicates and reads only one side, as for {@code EXISTS}.
 */
public final class StopAtFirstPair implements Rewrite {
  @Override
  public Plan apply(Plan plan) {
    if (!(plan.operator() instanceof LogicalOperator.Aggregate aggregate)
        || aggregate.isRandom()
        || !aggregate.aggregations().values().stream().allMatch(Expr.Aggregation::ignoresDuplicates)
        || !(plan.input().operator() instanceof LogicalOperator.Select select)
        || select.isRandom()
        || !(plan.input().input().operator() instanceof LogicalOperator.Cross cross)
        || cross.band() == null) {
      return plan;
    }
    LogicalOperator.Band band = cross.band();
    List<Column> kept = plan.input().columns();
    List<Plan> sides = plan.input().input().inputs();
    if (!sides.get(0).columns().containsAll(kept)) {
      if (band.isClosed() || !sides.get(1).columns().containsAll(kept)) {
        return plan;
      }
      // With one bound, either side can be the one that is looked up.
      band =
          new LogicalOperator.Band(
              band.bounds().get(0),
              band.least() == null ? band.value() : null,
              band.most() == null ? band.value() : null);
      sides = List.of(sides.get(1), sides.get(0));
    }
    return plan.withInput(
        0,
        new Plan(
            new LogicalOperator.Cross(band, select.predicate()),
            sides,
            kept,
            Math.min(sides.get(0).rows(), plan.input().rows())));
  }
}
