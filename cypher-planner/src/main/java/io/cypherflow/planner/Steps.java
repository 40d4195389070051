package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Failures;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.Hop;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.plan.Stretch;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plans the steps of one repetition, for either direction that it may be walked in. */
final class Steps {
  private final PlanContext context;
  private final Repetition repetition;
  private final Map<Boolean, DraftPlan> plans = new HashMap<>();

  /** Holds the error of a step's predicate, if one can fail. Only a path that matches raises it. */
  private final @Nullable Variable failure;

  Steps(PlanContext context, Repetition repetition) {
    this.context = context;
    this.repetition = repetition;
    this.failure =
        repetition.step().predicates().stream().anyMatch(Steps::mayFail)
            ? context.newVariable("failure", Type.DATA)
            : null;
  }

  private static boolean mayFail(Expr predicate) {
    Expr test = Expressions.argumentOf(Operators.NOT, predicate).orElse(predicate);
    return !(test instanceof Expr.Subquery) && Expressions.mayFailAsPredicate(predicate);
  }

  /** The predicates to check once the whole pattern has matched. */
  List<Expr> raiseFailures() {
    return failure == null ? List.of() : List.of(Expressions.call(Failures.RAISE, failure));
  }

  /** The repetition as a traversal walks it, if one can. */
  static Optional<Stretch> asStretch(
      PlanContext context, PlanBuilder builder, Repetition path, Goal goal) {
    QueryGraph step = path.step();
    boolean chained = context.form() == StoreForm.CHAINED;
    boolean walkable =
        context.form() != StoreForm.NONE
            && !context.mustJoin(path.path())
            && (chained || goal == Goal.EVERY_PATH)
            && path.chain().size() == 3
            && step.edges().size() == 1
            && step.vertices().size() == 2
            && step.predicates().stream()
                .allMatch(
                    it ->
                        chained
                            && isPlain(it, path.chain())
                            && !new ElementLoader(context, builder).isNeededFor(it));
    return !walkable
        ? Optional.empty()
        : Optional.of(
            new Stretch(
                path.path(),
                path.left(),
                path.right(),
                Hop.of(step.edges().get(0), path.chain().get(0), step.vertices()),
                step.predicates(),
                false,
                path.bounds(),
                goal,
                path.morphisms()));
  }

  private static boolean isPlain(Expr predicate, List<Variable> chain) {
    return !Expressions.mayFailAsPredicate(predicate)
        && !Expressions.isRandom(predicate)
        && chain.containsAll(Expressions.variables(predicate));
  }

  Repetition repetition() {
    return repetition;
  }

  Variable start(boolean backwards) {
    return backwards ? repetition.right() : repetition.left();
  }

  Estimate estimate(DraftPlan input, Estimate estimate, boolean backwards) {
    Variable to = start(!backwards);
    Estimate steps = context.estimateOf(plan(backwards));
    return context
        .estimator()
        .expand(
            estimate,
            start(backwards),
            to,
            input.variables().contains(to),
            steps,
            chain(backwards),
            repetition.bounds());
  }

  DraftPlan expand(DraftPlan input, boolean backwards, Goal goal, double rows) {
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
            repetition.morphisms());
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
  private DraftPlan plan(boolean backwards) {
    return plans.computeIfAbsent(
        backwards,
        unused -> {
          PlanBuilder builder = new PlanBuilder(context, DraftPlan.UNIT);
          QueryGraph step = repetition.step();
          Map<Boolean, List<Expr>> mayFail =
              step.predicates().stream().collect(Collectors.partitioningBy(Steps::mayFail));
          new MatchPlanner(context, builder, Set.of(chain(backwards).get(0)))
              .add(step.withPredicates(requireNonNull(mayFail.get(false))));
          if (failure != null) {
            builder.project(
                Map.of(
                    failure, new Expr.Caught(Expressions.and(requireNonNull(mayFail.get(true))))));
            builder.select(
                List.of(
                    Expressions.call(Operators.NOT_EQUAL, failure, Expressions.constant(false))));
          }
          return builder.plan();
        });
  }
}
