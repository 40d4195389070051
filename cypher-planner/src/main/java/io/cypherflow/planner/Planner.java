package io.cypherflow.planner;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.PlannerKind;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator.Graphs;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.PlanChecker;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.rewrite.CollapseBeforeJoining;
import io.cypherflow.rewrite.CutOffTraversals;
import io.cypherflow.rewrite.FetchLate;
import io.cypherflow.rewrite.GroupByNumbers;
import io.cypherflow.rewrite.IntersectNeighbours;
import io.cypherflow.rewrite.PassKeysToScans;
import io.cypherflow.rewrite.PushDownColumns;
import io.cypherflow.rewrite.Rewrite;
import io.cypherflow.rewrite.SearchReachableEnds;
import io.cypherflow.rewrite.ShareRepeatedPlans;
import io.cypherflow.rewrite.SpreadHubs;
import io.cypherflow.rewrite.StopAtFirstPair;
import io.cypherflow.statistics.GraphStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Plans a query, and then runs the rewrites over the plan. */
public final class Planner {
  /**
   * What a plan may depend on besides the query.
   *
   * @param verified whether both ends of every edge are known to exist
   * @param pathBudget the most paths that one task may walk at a time
   * @param smallGraph whether, even without statistics, any one scan is known to fit a broadcast
   * @param lossy whether a decimal that no float holds is rounded instead of refused
   */
  public record Settings(
      PlannerKind kind,
      @Nullable GraphStatistics statistics,
      boolean verified,
      Set<Optimization> optimizations,
      long pathBudget,
      boolean smallGraph,
      int parallelism,
      StoreForm form,
      boolean lossy) {
    /** The settings for a graph and a cluster of which nothing else is known. */
    public Settings(PlannerKind kind, @Nullable GraphStatistics statistics, boolean verified) {
      this(
          kind,
          statistics,
          verified,
          Optimization.defaults(),
          Long.MAX_VALUE,
          false,
          1,
          StoreForm.NONE,
          false);
    }

    /** Whether plans are estimated from statistics, and not only ranked by rule. */
    public boolean isEstimated() {
      return statistics != null && kind != PlannerKind.RULES;
    }

    public Settings withKind(PlannerKind other) {
      return new Settings(
          other,
          statistics,
          verified,
          optimizations,
          pathBudget,
          smallGraph,
          parallelism,
          form,
          lossy);
    }

    public Settings withStatistics(@Nullable GraphStatistics others) {
      return new Settings(
          kind, others, verified, optimizations, pathBudget, smallGraph, parallelism, form, lossy);
    }

    public Settings withVerifiedGraph() {
      return new Settings(
          kind, statistics, true, optimizations, pathBudget, smallGraph, parallelism, form, lossy);
    }

    public Settings withOptimizations(Set<Optimization> only) {
      return new Settings(
          kind, statistics, verified, only, pathBudget, smallGraph, parallelism, form, lossy);
    }

    public Settings withPathBudget(long paths) {
      return new Settings(
          kind, statistics, verified, optimizations, paths, smallGraph, parallelism, form, lossy);
    }

    public Settings withLossyValues() {
      return new Settings(
          kind,
          statistics,
          verified,
          optimizations,
          pathBudget,
          smallGraph,
          parallelism,
          form,
          true);
    }

    public Settings withScale(boolean isSmall, int tasks, StoreForm store) {
      return new Settings(
          kind, statistics, verified, optimizations, pathBudget, isSmall, tasks, store, lossy);
    }
  }

  /** A guess at the number of graphs in a collection. */
  private static final double GRAPHS = 1000;

  /** What is asked for of a plan's rows. */
  private interface Ending {
    /** Adds what the last clause must be followed by, and gives the columns. */
    List<Column> outputs(ClausePlanner clauses);
  }

  private Planner() {}

  /** Plans the returned columns, with all the data of the elements in them. */
  public static QueryPlan planTable(CheckedQuery query, Settings settings) {
    List<Variable> returned = List.copyOf(query.columns().values());
    return plan(
        query,
        returned,
        clauses -> returned.stream().map(clauses.builder()::loadWhole).toList(),
        settings);
  }

  /** Plans some of the query's variables, in no order and with their elements as references. */
  public static QueryPlan planReferences(
      CheckedQuery query, List<Variable> wanted, Settings settings) {
    return plan(query, List.of(), clauses -> List.copyOf(wanted), settings);
  }

  /** Plans the rows that a slot is to hold. Several may have the same serial. */
  public static QueryPlan planSlot(
      CheckedQuery query, Slot slot, boolean ordered, Settings settings) {
    return plan(
        query,
        List.of(),
        clauses -> {
          Expr unordered =
              Expressions.call(
                  Operators.ORDER_KEY, Expressions.constant(List.of(false)), Expressions.NULL);
          clauses
              .builder()
              .project(
                  Map.of(
                      slot.serial(),
                      ordered ? requireNonNullElse(clauses.order(), unordered) : unordered));
          return List.copyOf(slot.columns());
        },
        settings);
  }

  private static ClausePlanner planClauses(CheckedQuery query, PlanContext context) {
    List<Clause> all = query.clauses();
    if (!all.isEmpty() && all.get(0) instanceof Clause.EachGraph each) {
      DraftPlan graphs =
          new DraftPlan(new Graphs(each.graph()), List.of(), List.of(each.graph()), GRAPHS);
      ClausePlanner clauses = new ClausePlanner(context, graphs, List.of(each.graph()), Set.of());
      clauses.add(all.subList(1, all.size()));
      return clauses;
    }
    ClausePlanner clauses = new ClausePlanner(context, DraftPlan.UNIT, List.of(), Set.of());
    clauses.add(query.clauses());
    return clauses;
  }

  /** Takes the variables that a table returns. Other rows have no order. */
  private static QueryPlan plan(
      CheckedQuery query, List<Variable> returned, Ending ending, Settings settings) {
    QueryPlan plan = plan(query, returned, ending, settings, Set.of());
    Set<Variable> joined = settings.form().pathsToJoin(plan.root());
    return joined.isEmpty() ? plan : plan(query, returned, ending, settings, joined);
  }

  private static QueryPlan plan(
      CheckedQuery query,
      List<Variable> returned,
      Ending ending,
      Settings settings,
      Set<Variable> joinedPaths) {
    PlanContext context = new PlanContext(query, returned, settings, joinedPaths);
    ClausePlanner clauses = planClauses(query, context);
    PlanBuilder builder = clauses.builder();
    List<Column> outputs = ending.outputs(clauses);
    Variable order = returned.isEmpty() ? null : clauses.resultOrder();
    Set<Column> needed = new LinkedHashSet<>(outputs);
    if (order != null) {
      needed.add(order);
    }

    Estimator estimator = context.estimator();
    JoinStrategies strategies = context.strategies();
    Plan plan = pushDown(builder.plan(), needed, context, settings);
    for (Map.Entry<Optimization, Rewrite> pass :
        rewrites(estimator, query.variables(), strategies)) {
      plan =
          settings.optimizations().contains(pass.getKey())
              ? pass.getValue().applyBottomUp(plan)
              : plan;
      assert PlanChecker.isSound(plan);
    }
    return new QueryPlan(
        plan,
        outputs,
        order,
        settings.optimizations(),
        strategies,
        settings.pathBudget(),
        estimator,
        settings.form(),
        settings.lossy());
  }

  private static Plan pushDown(
      DraftPlan draft, Set<Column> needed, PlanContext context, Settings settings) {
    assert PlanChecker.isSound(draft);
    boolean store = settings.form().traverses();
    DraftPlan late =
        settings.optimizations().contains(Optimization.FETCH_LATE)
            ? new FetchLate(needed, store).applyBottomUp(draft)
            : draft;
    assert PlanChecker.isSound(late);
    Plan plan =
        new PushDownColumns(context.estimator(), context::possibleLabels, store)
            .apply(late, needed);
    assert PlanChecker.isSound(plan);
    return plan;
  }

  /** In the order that they run in. */
  private static List<Map.Entry<Optimization, Rewrite>> rewrites(
      Estimator estimator, Variable.Factory variables, JoinStrategies strategies) {
    IntSupplier ids = new AtomicInteger()::incrementAndGet;
    return List.of(
        Map.entry(Optimization.SEARCH_ENDS, new SearchReachableEnds()),
        Map.entry(Optimization.INTERSECT, new IntersectNeighbours(strategies, variables)),
        Map.entry(Optimization.FIRST_PAIR, new StopAtFirstPair()),
        Map.entry(Optimization.COLLAPSE, new CollapseBeforeJoining(variables)),
        Map.entry(Optimization.PASS_KEYS, new PassKeysToScans(strategies, ids)),
        Map.entry(Optimization.SPREAD_HUBS, new SpreadHubs(estimator, variables, strategies)),
        Map.entry(Optimization.SHARE_PLANS, new ShareRepeatedPlans(strategies, ids)),
        Map.entry(Optimization.CUT_OFF, new CutOffTraversals()),
        Map.entry(Optimization.NUMBER_KEYS, new GroupByNumbers()));
  }
}
