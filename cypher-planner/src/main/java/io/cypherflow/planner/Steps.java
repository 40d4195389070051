package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Failures;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.plan.Operator.Goal;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Exprs;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plans the steps of one repetition, for either direction that it may be walked in. */
final class Steps {
  private final Planning planning;
  private final Repetition repetition;
  private final Map<Boolean, Plan> plans = new HashMap<>();

  /** Holds the error of a step's predicate, if one can fail. Only a path that matches raises it. */
  private final @Nullable Variable failure;

  Steps(Planning planning, Repetition repetition) {
    this.planning = planning;
    this.repetition = repetition;
    this.failure =
        repetition.step().predicates().stream().anyMatch(Steps::mayFail)
            ? planning.newVariable("failure", Type.DATA)
            : null;
  }

  private static boolean mayFail(Expr predicate) {
    Expr test = Exprs.argumentOf(Operators.NOT, predicate).orElse(predicate);
    return !(test instanceof Expr.Subquery) && Exprs.mayFailAsPredicate(predicate);
  }

  /** The predicates to check once the whole pattern has matched. */
  List<Expr> raiseFailures() {
    return failure == null ? List.of() : List.of(Exprs.call(Failures.RAISE, failure));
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
            failure,
            chain(backwards),
            backwards,
            repetition.bounds(),
            goal,
            repetition.morphisms(),
            JoinStrategy.SORT_MERGE);
    List<Variable> added =
        failure == null ? List.of(to, repetition.path()) : List.of(to, repetition.path(), failure);
    return input.with(expand, plan(backwards), added, rows);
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
          QueryGraph step = repetition.step();
          Map<Boolean, List<Expr>> mayFail =
              step.predicates().stream().collect(Collectors.partitioningBy(Steps::mayFail));
          new MatchPlanner(planning, pipeline, Set.of(chain(backwards).get(0)))
              .add(step.withPredicates(requireNonNull(mayFail.get(false))));
          if (failure != null) {
            pipeline.project(
                Map.of(failure, new Expr.Caught(Exprs.and(requireNonNull(mayFail.get(true))))));
            pipeline.select(
                List.of(Exprs.call(Operators.NOT_EQUAL, failure, Exprs.constant(false))));
          }
          return pipeline.plan();
        });
  }
}
