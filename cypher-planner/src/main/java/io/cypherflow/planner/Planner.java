package io.cypherflow.planner;

import io.cypherflow.PlannerKind;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.QueryPlan;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Column;
import io.cypherflow.query.Variable;
import io.cypherflow.rewrite.ChooseJoinStrategies;
import io.cypherflow.rewrite.PushDownColumns;
import io.cypherflow.rewrite.Rewrite;
import io.cypherflow.rewrite.SearchReachableEnds;
import io.cypherflow.statistics.GraphStatistics;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans a query, and then runs the rewrites over the plan. */
public final class Planner {
  /**
   * What a plan may depend on besides the query.
   *
   * @param verified whether both ends of every edge are known to exist
   * @param smallGraph whether, even without statistics, any one scan is known to fit a broadcast
   */
  public record Settings(
      PlannerKind kind,
      @Nullable GraphStatistics statistics,
      boolean verified,
      boolean smallGraph,
      int parallelism) {
    /** The settings for a graph and a cluster of which nothing else is known. */
    public Settings(PlannerKind kind, @Nullable GraphStatistics statistics, boolean verified) {
      this(kind, statistics, verified, false, 1);
    }
  }

  private Planner() {}

  /** Plans the returned columns, with all the data of the elements in them. */
  public static QueryPlan planTable(CheckedQuery query, Settings settings) {
    return plan(query, List.copyOf(query.columns().values()), true, settings);
  }

  /** Plans some of the query's variables, in no order and with their elements as references. */
  public static QueryPlan planReferences(
      CheckedQuery query, List<Variable> wanted, Settings settings) {
    return plan(query, wanted, false, settings);
  }

  /** The variables that the query's rows could hold after its last clause. */
  public static List<Column> variablesAfter(CheckedQuery query, Settings settings) {
    return planClauses(query, new Planning(query, List.of(), settings)).pipeline().plan().columns();
  }

  private static ClausePlanner planClauses(CheckedQuery query, Planning planning) {
    ClausePlanner clauses = new ClausePlanner(planning, Plan.UNIT, List.of(), Set.of());
    clauses.add(query.clauses());
    return clauses;
  }

  private static QueryPlan plan(
      CheckedQuery query, List<Variable> wanted, boolean table, Settings settings) {
    Planning planning = new Planning(query, table ? wanted : List.of(), settings);
    ClausePlanner clauses = planClauses(query, planning);

    Pipeline pipeline = clauses.pipeline();
    List<Column> outputs = new ArrayList<>();
    wanted.forEach(variable -> outputs.add(table ? pipeline.loadWhole(variable) : variable));
    Variable order = table ? clauses.resultOrder() : null;
    Set<Column> needed = new LinkedHashSet<>(outputs);
    if (order != null) {
      needed.add(order);
    }

    Estimator estimator = planning.estimator();
    Plan plan = new PushDownColumns(estimator).apply(pipeline.plan(), needed);
    List<Rewrite> rewrites =
        List.of(
            new SearchReachableEnds(),
            new ChooseJoinStrategies(
                estimator.isMeasured(), settings.smallGraph(), settings.parallelism()));
    for (Rewrite rewrite : rewrites) {
      plan = rewrite.applyBottomUp(plan);
    }
    return new QueryPlan(plan, outputs, order, estimator.isMeasured());
  }
}
