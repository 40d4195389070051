package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.PlannerKind;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What all parts of one query's planning share. */
final class PlanContext {
  private final Planner.Settings settings;
  private final Variable.Factory variables;
  private final Estimator estimator;
  private final PatternLabels patterns;
  private final Map<Column, Expr> definitions = new HashMap<>();
  private final Map<Column, Double> lengths = new HashMap<>();
  private final Map<Column, Double> widths = new HashMap<>();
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
    this.patterns = new PatternLabels().add(query.clauses());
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

  boolean uses(Optimization optimization) {
    return settings.optimizations().contains(optimization);
  }

  /** Whether a scan is small enough to be the table of a lookup. */
  boolean mayBroadcast(DraftPlan scan) {
    return strategies()
        .favoursBroadcast(
            new Plan(scan.operator(), List.of(), scan.variables(), scan.rows()), Double.MAX_VALUE);
  }

  JoinStrategies strategies() {
    return new JoinStrategies(
        uses(Optimization.BROADCAST),
        estimator.isMeasured(),
        settings.smallGraph(),
        settings.parallelism(),
        this::width);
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

  /** Notes what a variable is computed from. */
  void define(Variable variable, Expr value) {
    definitions.put(variable, value);
  }

  /** Notes what a list collects, and about how many items. */
  void defineList(Variable list, Expr item, double items) {
    define(list, item);
    lengths.put(list, items);
  }

  /** How many different combinations of the keys the plan's rows have. */
  double groups(DraftPlan plan, Collection<Variable> keys) {
    Estimate estimate = estimateOf(plan);
    double groups = 1;
    Set<Column> seen = new HashSet<>(keys);
    for (Deque<Column> open = new ArrayDeque<>(new LinkedHashSet<>(keys)); !open.isEmpty(); ) {
      Column key = open.pop();
      Expr definition = definitions.get(key);
      if (!estimator.isMeasured() || key.type().isElement() || key instanceof Attribute) {
        groups *= estimator.distinct(key, estimate);
      } else if (key.type().is(Kind.BOOLEAN)) {
        groups *= 2;
      } else if (definition == null
          || lengths.containsKey(key)
          || Expressions.isRandom(definition)) {
        // Of a value that nothing is known of, each row may have its own.
        groups *= estimate.rows();
      } else {
        Expressions.columns(definition).stream().filter(seen::add).forEach(open::add);
      }
    }
    return keys.isEmpty() ? 1 : Math.min(plan.rows(), groups);
  }

  /** About how many bytes a column takes in a row. */
  double width(Column column) {
    if (column instanceof Attribute attribute) {
      return estimator.width(attribute, new Estimate(1, labels));
    } else if (column.type().isElement()) {
      return Embeddings.ID_ENTRY;
    }
    Expr definition = definitions.get(column);
    // Remembered, since each of a chain of definitions may read the one before it many times.
    if (!widths.containsKey(column)) {
      double item =
          definition == null
              ? 0
              : Expressions.columns(definition).stream().mapToDouble(this::width).max().orElse(0);
      widths.put(column, Math.max(Estimator.USUAL_VALUE, item) * lengths.getOrDefault(column, 1.0));
    }
    return requireNonNull(widths.get(column));
  }

  /** The labels that any of the query's vertices, or any of its edges, can have. */
  Labels possibleLabels(Kind kind) {
    return patterns.of(kind);
  }
}
