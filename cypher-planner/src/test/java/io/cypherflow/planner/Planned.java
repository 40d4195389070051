package io.cypherflow.planner;

import io.cypherflow.PlannerKind;
import io.cypherflow.binder.Binder;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import io.cypherflow.syntax.Parser;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Plans queries for a large graph that exists only as its statistics. Half of all likes go to one
 * tag.
 */
final class Planned {
  private static final long PERSONS = 20_000_000;
  private static final long TAGS = 15_000_000;
  private static final long KNOWS = 20 * PERSONS;
  private static final long LIKES = 30 * PERSONS;

  private static final GraphStatistics STATISTICS =
      new GraphStatistics(
          Map.of("Person", withIds(PERSONS), "Tag", withIds(TAGS)),
          Map.of(
              "knows",
              new LabelStatistics(KNOWS, Map.of()),
              "likes",
              new LabelStatistics(LIKES, Map.of())),
          List.of(
              new Connection("Person", "knows", "Person", KNOWS),
              new Connection("Person", "likes", "Tag", LIKES)),
          List.of(even("knows", KNOWS), even("likes", LIKES)),
          List.of(
              even("knows", KNOWS),
              new Degrees("Tag", "likes", TAGS, LIKES, LIKES / 2, Math.pow(LIKES / 2.0, 2))),
          PERSONS,
          PERSONS + TAGS);

  private Planned() {}

  private static LabelStatistics withIds(long count) {
    return new LabelStatistics(count, Map.of("id", new PropertyStatistics(count, count)));
  }

  private static Degrees even(String edge, long count) {
    return new Degrees(
        "Person", edge, PERSONS, count, count / PERSONS, (double) count * count / PERSONS);
  }

  static QueryPlan on(StoreForm form, String query) {
    return plan(query, Optimization.defaults(), form);
  }

  /** Predicates on values become joins with any optimizations. */
  static QueryPlan with(String query, Optimization... only) {
    return plan(query, EnumSet.of(Optimization.JOIN_VALUES, only), StoreForm.NONE);
  }

  /** For a graph of which nothing is known, not even that it is small. */
  static QueryPlan unmeasured(String query) {
    return Planner.planTable(
        Binder.bind(Parser.statement(query), Binder.Settings.plain(Binder.Purpose.TABLE)),
        new Planner.Settings(PlannerKind.GREEDY, null, true));
  }

  private static QueryPlan plan(String query, Set<Optimization> only, StoreForm form) {
    return Planner.planTable(
        Binder.bind(Parser.statement(query), Binder.Settings.plain(Binder.Purpose.TABLE)),
        new Planner.Settings(PlannerKind.GREEDY, STATISTICS, true)
            .withOptimizations(only)
            .withScale(false, 100, form));
  }

  static <T extends LogicalOperator> List<T> operators(QueryPlan plan, Class<T> type) {
    return plan.root()
        .nodes()
        .map(Plan::operator)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }
}
