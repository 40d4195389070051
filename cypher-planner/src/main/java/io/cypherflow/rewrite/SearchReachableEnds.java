package io.cypherflow.rewrite;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.Stretch;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern.Bounds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Visits each vertex once, instead of once for each path, where nothing reads the path and
 * duplicate rows make no difference.
 *
 * <pre>Aggregate(count(DISTINCT b)) <- Expand(every path)
 * becomes   Aggregate(count(DISTINCT b)) <- Expand(reachability)</pre>
 */
public final class SearchReachableEnds implements Rewrite {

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
    List<Subpattern> patterns = new ArrayList<>(traverse.patterns());
    Set<Variable> bound = new HashSet<>();
    plan.inputs().forEach(input -> input.columns().forEach(it -> bound.add(it.variable())));
    for (int i = 0; i < patterns.size(); i++) {
      Subpattern pattern = patterns.get(i);
      for (int path = 0;
          path < pattern.stretches().size() && ignoresDuplicates.test(pattern);
          path++) {
        Stretch stretch = pattern.stretches().get(path);
        Subpattern before = patterns.get(i);
        Subpattern after = searching(before, path);
        patterns.set(i, after);
        boolean holds =
            stretch.goal() == Goal.EVERY_PATH
                && pays(stretch.bounds())
                && !plan.columns().contains(stretch.path())
                && !new LogicalOperator.Traverse(patterns, null).read().contains(stretch.path())
                && (Collections.disjoint(bound, after.vertices().keySet())
                    ? !after.starts().isEmpty()
                    : after.canBeWalkedFrom(bound));
        patterns.set(i, holds ? after : before);
      }
      bound.addAll(pattern.isTest() ? List.of() : pattern.variables());
    }
    return plan.withOperator(new LogicalOperator.Traverse(patterns, traverse.count()));
  }

  /** A search has no path to compare with the pattern's other edges, so it avoids them itself. */
  private static Subpattern searching(Subpattern pattern, int index) {
    Stretch stretch = pattern.stretches().get(index);
    List<Expr> kept = new ArrayList<>();
    List<Expr> inStep = new ArrayList<>();
    for (Expr predicate : pattern.predicates()) {
      Guard.avoidedEdge(predicate, stretch.path())
          .ifPresentOrElse(
              edge ->
                  inStep.add(
                      Expressions.call(Operators.NOT_EQUAL, stretch.step().edge().edge(), edge)),
              () -> kept.add(predicate));
    }
    List<Stretch> stretches = new ArrayList<>(pattern.stretches());
    stretches.set(index, stretch.reaching(inStep));
    return pattern.withPredicates(kept).withStretches(stretches);
  }

  private static boolean pays(Bounds bounds) {
    return bounds.min() <= 1 && bounds.isLong();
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
        && expand.beam() == 0
        && expand.guard().isOnlyFilter()
        && (expand.failure() == null || expand.guard().equals(Guard.NONE))
        && pays(expand.bounds())) {
      return rewritten.withOperator(expand.using(Goal.REACHABILITY));
    }
    return inTraversal(rewritten, pattern -> true);
  }
}
