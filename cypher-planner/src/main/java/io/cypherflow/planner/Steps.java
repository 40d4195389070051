package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Failures;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.Hop;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.PathChoice;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plans the steps of one repetition, for either direction that it may be walked in. */
final class Steps {
  private final PlanContext context;
  private final PlanBuilder builder;
  private final Repetition repetition;
  private final Map<Boolean, DraftPlan> plans = new HashMap<>();

  /** Holds the error of a step's predicate, if one can fail. Only a path that matches raises it. */
  private final @Nullable Variable failure;

  private final List<Guard.Pair> guards;

  /** The variables from before the pattern that its guards read. */
  private final Set<Variable> awaited = new HashSet<>();

  /** Takes the rows so far, and the predicates that its paths will have to pass. */
  Steps(PlanContext context, PlanBuilder builder, Repetition repetition, List<Expr> predicates) {
    this.context = context;
    this.builder = builder;
    this.guards = new PathGuards(context, builder, repetition).of(predicates);
    guards.forEach(pair -> awaited.addAll(pair.needs(repetition.chain())));
    awaited.retainAll(builder.plan().variables());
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
  Optional<VarLengthEdge> asVarLength(Goal goal, @Nullable PathChoice choice) {
    Repetition path = repetition;
    QueryGraph step = path.step();
    boolean chained = context.form().matchesInOneTask() || goal.isShortest();
    boolean walkable =
        context.form().traverses()
            && !context.mustJoin(path.path())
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
            new VarLengthEdge(
                path.path(),
                path.left(),
                path.right(),
                Hop.of(step.edges().get(0), path.chain().get(0), step.vertices()),
                step.predicates(),
                guards,
                false,
                path.bounds(),
                goal,
                choice,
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

  /** Whether it is worth walking from these rows, or better to wait for what its guards read. */
  boolean isReadyFor(DraftPlan input) {
    return input.variables().containsAll(awaited);
  }

  /** Whether a walk from these rows sees to the predicate itself. */
  boolean settles(Expr predicate) {
    return Guard.avoidedEdge(predicate, repetition.path()).isPresent();
  }

  Guard guard(DraftPlan input, boolean backwards) {
    return Guard.of(
        guards.stream()
            .filter(it -> input.variables().containsAll(it.needs(repetition.chain())))
            .toList(),
        backwards);
  }

  /** With {@code closes}, only the paths that end where the input says. */
  Estimate estimate(DraftPlan input, Estimate estimate, boolean backwards, boolean closes) {
    Variable to = start(!backwards);
    Estimate steps =
        context.estimator().guarded(context.estimateOf(plan(backwards)), guard(input, backwards));
    return context
        .estimator()
        .expand(
            estimate, start(backwards), to, closes, steps, chain(backwards), repetition.bounds());
  }

  DraftPlan expand(
      DraftPlan input, boolean backwards, Goal goal, @Nullable PathChoice choice, double rows) {
    Variable to = start(!backwards);
    Expand expand =
        new Expand(
            start(backwards),
            to,
            repetition.path(),
            failure,
            chain(backwards),
            backwards,
            repetition.step().edges().stream().allMatch(QueryGraph.QueryEdge::directed),
            repetition.bounds(),
            goal,
            repetition.morphisms(),
            guard(input, backwards),
            choice,
            0);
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
          PlanBuilder steps = new PlanBuilder(context, DraftPlan.UNIT);
          QueryGraph step = repetition.step();
          Map<Boolean, List<Expr>> mayFail =
              step.predicates().stream().collect(Collectors.partitioningBy(Steps::mayFail));
          new MatchPlanner(context, steps, Set.of(chain(backwards).get(0)))
              .add(step.withPredicates(requireNonNull(mayFail.get(false))), List.of());
          if (failure != null) {
            steps.project(
                Map.of(
                    failure,
                    new Expr.Caught(
                        new Expr.Logic(Syntax.Connective.AND, requireNonNull(mayFail.get(true))))));
            steps.select(
                List.of(
                    Expressions.call(Operators.NOT_EQUAL, failure, Expressions.constant(false))));
          }
          return steps.plan();
        });
  }
}
