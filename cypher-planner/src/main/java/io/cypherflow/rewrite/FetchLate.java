package io.cypherflow.rewrite;

import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.ScanVertices;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Carries only ids to a {@code LIMIT}, and then reads the properties of the few vertices that are
 * left. It runs before columns are pushed down, which then come from the new scan.
 *
 * <pre>
 * Top <- Project(v.text) <- joins   becomes   Project(v.text) <- Join(v) <- [Scan(v), Top <- joins]
 * </pre>
 *
 * @param returned what the query's result reads
 * @param store whether a vertex can be looked up, which needs no second scan
 */
public record FetchLate(Set<Column> returned, boolean store) {

  /** How many rows must carry a property for each that the second scan reads. */
  private static final double GAIN = 4;

  /** The same for each lookup in a store. */
  private static final double LOOKUP_GAIN = 20;

  public DraftPlan applyBottomUp(DraftPlan plan) {
    return apply(plan.withInputs(plan.inputs().stream().map(this::applyBottomUp).toList()));
  }

  private DraftPlan apply(DraftPlan plan) {
    if (!(plan.operator() instanceof Top top)
        || !top.partition().isEmpty()
        || top.limit() > JoinStrategies.TINY) {
      return plan;
    }
    // What the order does not depend on can be computed afterwards.
    Deque<Project> lifted = new ArrayDeque<>();
    Set<Variable> needed = new HashSet<>(top.order() == null ? List.of() : List.of(top.order()));
    DraftPlan input = lift(plan.input(), needed, lifted);
    Set<Column> read = new LinkedHashSet<>(returned);
    lifted.forEach(
        project -> project.bindings().values().forEach(it -> read.addAll(Expressions.columns(it))));

    DraftPlan result = input.then(top, List.of(), plan.rows());
    boolean changed = false;
    for (Variable vertex :
        read.stream()
            .filter(Attribute.class::isInstance)
            .map(Column::variable)
            .distinct()
            .toList()) {
      if (store
          && vertex.type().is(Kind.VERTEX)
          && input.variables().contains(vertex)
          && input.rows() > LOOKUP_GAIN * plan.rows()) {
        result = LogicalOperator.Traverse.extend(result, Subpattern.visit(vertex), plan.rows());
        changed = true;
        continue;
      }
      List<DraftPlan> carriers = carriers(input, vertex);
      DraftPlan scan = carriers.isEmpty() ? null : carriers.get(0);
      if (scan != null
          && carriers.stream().mapToDouble(DraftPlan::rows).sum()
              > GAIN * Math.max(scan.rows(), plan.rows())) {
        // Of two inputs that can supply a property, the left one does.
        result =
            scan.with(
                Join.on(JoinKind.INNER, List.of(vertex), false),
                result,
                result.variables(),
                plan.rows());
        changed = true;
      }
    }
    for (Project project : lifted) {
      result = result.then(project, project.bindings().keySet(), plan.rows());
    }
    return changed ? result : plan;
  }

  /** Splits the projections on top of a plan. The lifted parts come out lowest first. */
  private static DraftPlan lift(DraftPlan plan, Set<Variable> needed, Deque<Project> lifted) {
    if (!(plan.operator() instanceof Project project)) {
      return plan;
    }
    Map<Variable, Expr> early = new LinkedHashMap<>();
    Map<Variable, Expr> late = new LinkedHashMap<>();
    project
        .bindings()
        .forEach(
            (variable, value) -> (needed.contains(variable) ? early : late).put(variable, value));
    early.values().forEach(value -> needed.addAll(Expressions.variables(value)));
    lifted.push(new Project(late));
    return lift(plan.input(), needed, lifted).then(new Project(early), early.keySet(), plan.rows());
  }

  /** The vertex's scan and the joins above it, if every row of the plan has come through that. */
  private static List<DraftPlan> carriers(DraftPlan plan, Variable vertex) {
    LogicalOperator operator = plan.operator();
    if (operator instanceof ScanVertices scan && scan.element().equals(vertex)) {
      return new ArrayList<>(List.of(plan));
    }
    boolean passes =
        operator instanceof Select || operator instanceof Project || operator instanceof Expand;
    int inputs =
        operator instanceof Join join ? (join.kind() == JoinKind.INNER ? 2 : 1) : passes ? 1 : 0;
    for (DraftPlan input : plan.inputs().subList(0, inputs)) {
      List<DraftPlan> carriers = carriers(input, vertex);
      if (!carriers.isEmpty()) {
        carriers.addAll(operator instanceof Project ? List.of() : List.of(plan));
        return carriers;
      }
    }
    return new ArrayList<>();
  }
}
