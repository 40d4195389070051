package io.cypherflow.rewrite;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.plan.VarLengthEdge;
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
        && aggregate.aggregations().values().stream().allMatch(Aggregation::ignoresDuplicates)) {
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
          path < pattern.varLengths().size() && ignoresDuplicates.test(pattern);
          path++) {
        VarLengthEdge varLength = pattern.varLengths().get(path);
        Subpattern before = patterns.get(i);
        Subpattern after = searching(before, path);
        patterns.set(i, after);
        boolean holds =
            varLength.goal() == Goal.EVERY_PATH
                && pays(varLength.bounds())
                && !plan.columns().contains(varLength.path())
                && !new LogicalOperator.Traverse(patterns).read().contains(varLength.path())
                && (Collections.disjoint(bound, after.vertices().keySet())
                    ? !after.starts().isEmpty()
                    : after.canBeWalkedFrom(bound));
        patterns.set(i, holds ? after : before);
      }
      bound.addAll(pattern.isTest() ? List.of() : pattern.variables());
    }
    return plan.withOperator(new LogicalOperator.Traverse(patterns).counting(traverse.count()));
  }

  /** A search has no path to compare with the pattern's other edges, so it avoids them itself. */
  private static Subpattern searching(Subpattern pattern, int index) {
    VarLengthEdge varLength = pattern.varLengths().get(index);
    List<Expr> kept = new ArrayList<>();
    List<Expr> inStep = new ArrayList<>();
    for (Expr predicate : pattern.predicates()) {
      Guard.avoidedEdge(predicate, varLength.path())
          .ifPresentOrElse(
              edge ->
                  inStep.add(
                      Expressions.call(Operators.NOT_EQUAL, varLength.step().edge().edge(), edge)),
              () -> kept.add(predicate));
    }
    List<VarLengthEdge> varLengths = new ArrayList<>(pattern.varLengths());
    varLengths.set(index, varLength.reaching(inStep));
    return pattern.withPredicates(kept).withVarLengths(varLengths);
  }

  private static boolean pays(Bounds bounds) {
    return bounds.min() <= 1 && bounds.isLong();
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
