package io.cypherflow.planner;

import io.cypherflow.PlannerKind;
import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What all parts of one query's planning share. */
final class PlanContext {
  private final Planner.Settings settings;
  private final Variable.Factory variables;
  private final Estimator estimator;
  private final Set<Variable> joinedPaths;
  private final Set<Variable> withData = new HashSet<>();
  private final Set<Variable> fetched = new HashSet<>();

  /** The labels that earlier patterns found for their variables. */
  private final Map<Variable, Map<String, Double>> labels = new HashMap<>();

  PlanContext(
      CheckedQuery query,
      List<Variable> returned,
      Planner.Settings settings,
      Set<Variable> joinedPaths) {
    this.settings = settings;
    this.joinedPaths = joinedPaths;
    this.variables = query.variables();
    this.estimator = Estimator.of(settings.isEstimated() ? settings.statistics() : null);
    withData.addAll(returned);
    query.clauses().stream()
        .flatMap(Clause::expressions)
        .forEach(expr -> Expressions.forEachDeep(expr, this::noteData));
  }

  private void noteData(Expr part) {
    if (part instanceof Attribute attribute) {
      withData.add(attribute.variable());
    }
  }

  Variable newVariable(String role, Type type) {
    return variables.hidden(role, type);
  }

  Estimator estimator() {
    return estimator;
  }

  JoinOrder joinOrder() {
    return settings.kind() == PlannerKind.EXHAUSTIVE ? new ExhaustiveOrder() : new GreedyOrder();
  }

  StoreForm form() {
    return settings.form();
  }

  /** Whether a path must be planned as joins, even on a store. */
  boolean mustJoin(Variable path) {
    return joinedPaths.contains(path);
  }

  boolean isVerified() {
    return settings.verified();
  }

  /** Whether the query reads more of the element than its id. */
  boolean needsData(Variable element) {
    return withData.contains(element);
  }

  /** The variables whose elements have been loaded. */
  Set<Variable> fetched() {
    return fetched;
  }

  Estimate estimateOf(DraftPlan plan) {
    Map<Variable, Map<String, Double>> known = new HashMap<>(labels);
    known.keySet().retainAll(plan.variables());
    return new Estimate(plan.rows(), known);
  }

  void remember(Estimate estimate) {
    labels.putAll(estimate.labels());
  }

  /** How many different combinations of the keys the plan's rows have. */
  double groups(DraftPlan plan, Collection<Variable> keys) {
    Estimate estimate = estimateOf(plan);
    double groups = 1;
    for (Variable key : keys) {
      groups *= estimator.distinct(key, estimate);
    }
    return keys.isEmpty() ? 1 : Math.min(plan.rows(), groups);
  }
}
