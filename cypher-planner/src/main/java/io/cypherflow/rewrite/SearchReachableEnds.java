package io.cypherflow.rewrite;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.Stretch;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.syntax.PathPattern.Bounds;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Visits each vertex once, instead of once for each path, where nothing reads the path and
 * duplicate rows make no difference.
 *
 * <pre>Aggregate(count(DISTINCT b)) <- Expand(every path)
 * becomes   Aggregate(count(DISTINCT b)) <- Expand(reachability)</pre>
 */
public final class SearchReachableEnds implements Rewrite {
  /** Paths up to this length are few enough to list. */
  private static final int SHORT = 2;

  @Override
  public Plan apply(Plan plan) {
    if (plan.operator() instanceof Aggregate aggregate
        && aggregate.aggregations().values().stream()
            .allMatch(SearchReachableEnds::ignoresDuplicates)) {
      return plan.withInputs(
          plan.inputs().stream().map(SearchReachableEnds::withoutDuplicates).toList());
    }
    return inTraversal(plan, Subpattern::isTest);
  }

  private static Plan inTraversal(Plan plan, Predicate<Subpattern> ignoresDuplicates) {
    if (!(plan.operator() instanceof LogicalOperator.Traverse traverse)) {
      return plan;
    }
    Set<Column> read = traverse.read();
    read.addAll(plan.columns());
    UnaryOperator<Stretch> search =
        it ->
            it.goal() == Goal.EVERY_PATH && !read.contains(it.path()) && pays(it.bounds())
                ? it.using(Goal.REACHABILITY)
                : it;
    return plan.withOperator(
        new LogicalOperator.Traverse(
            traverse.patterns().stream()
                .map(
                    it ->
                        ignoresDuplicates.test(it)
                            ? it.withStretches(it.stretches().stream().map(search).toList())
                            : it)
                .toList(),
            traverse.count()));
  }

  private static boolean pays(Bounds bounds) {
    return bounds.min() <= 1 && bounds.max() > SHORT;
  }

  private static boolean ignoresDuplicates(Aggregation aggregation) {
    return aggregation.distinct()
        || aggregation.aggregator() == Aggregator.MIN
        || aggregation.aggregator() == Aggregator.MAX;
  }

  private static Plan withoutDuplicates(Plan plan) {
    LogicalOperator operator = plan.operator();
    if (operator instanceof Aggregate || operator instanceof Top || operator.isRandom()) {
      return plan;
    }
    Plan rewritten =
        plan.withInputs(
            plan.inputs().stream().map(SearchReachableEnds::withoutDuplicates).toList());
    // A shortest walk is a trail, but one of several edges a step, or of a least length, need not
    // be.
    if (operator instanceof Expand expand
        && expand.goal() == Goal.EVERY_PATH
        && !plan.columns().contains(expand.path())
        && expand.chain().size() == 3
        && pays(expand.bounds())) {
      return rewritten.withOperator(expand.using(Goal.REACHABILITY));
    }
    return inTraversal(rewritten, pattern -> true);
  }
}
