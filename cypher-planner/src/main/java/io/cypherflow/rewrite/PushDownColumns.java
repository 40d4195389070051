package io.cypherflow.rewrite;

import io.cypherflow.estimate.Estimator;
import io.cypherflow.estimate.ScanById;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Argument;
import io.cypherflow.plan.LogicalOperator.Cross;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Union;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Gives each operator exactly the columns that are read above it. An attribute is asked of its
 * element's scan; where no scan is below, it is joined in.
 *
 * <pre>Select(a.x > 1) <- Unwind(a)   becomes   Select(a.x > 1) <- Join(Unwind(a), Scan(a, a.x))
 * </pre>
 */
public final class PushDownColumns {
  /** Where a plan gets an element's attributes, from worst to best. */
  private enum Supply {
    NONE,
    OUTER_QUERY,
    SCAN
  }

  private final Estimator estimator;
  private final Function<Kind, Labels> possibleLabels;
  private final boolean store;

  /** For each correlated join being visited, what its arguments ask of its left input. */
  private final Deque<Set<Column>> arguments = new ArrayDeque<>();

  /** With {@code store}, a vertex is looked up instead of joined in. */
  public PushDownColumns(
      Estimator estimator, Function<Kind, Labels> possibleLabels, boolean store) {
    this.possibleLabels = possibleLabels;
    this.store = store;
    this.estimator = estimator;
  }

  public Plan apply(DraftPlan plan, Set<Column> needed) {
    for (Column column : needed) {
      if (column instanceof Attribute && supply(plan, column.variable()) == Supply.NONE) {
        return lookUp(plan, needed, column.variable());
      }
    }
    LogicalOperator operator = plan.operator();
    if (operator instanceof Join || operator instanceof Cross) {
      return join(plan, needed);
    } else if (operator instanceof Argument argument) {
      arguments.element().addAll(needed);
      return rebuilt(plan, operator, List.of(), and(needed, argument.keys()));
    } else if (operator instanceof LogicalOperator.Traverse traverse && !plan.inputs().isEmpty()) {
      Set<Column> wanted = and(needed, traverse.read());
      wanted.removeIf(column -> column instanceof Attribute && traverse.names(column.variable()));
      return rebuilt(plan, operator, List.of(input(plan, wanted, List.of())), needed);
    } else if (operator instanceof LogicalOperator.Invoke call) {
      return rebuilt(
          plan, operator, List.of(apply(plan.input(), Set.of(call.arguments()))), needed);
    } else if (operator instanceof Project project) {
      Map<Variable, Expr> used = new LinkedHashMap<>(project.bindings());
      used.keySet().retainAll(needed);
      return used.isEmpty()
          ? apply(plan.input(), needed)
          : unary(plan, new Project(used), needed, used.values());
    } else if (operator instanceof Select select) {
      return unary(plan, operator, needed, List.of(select.predicate()));
    } else if (operator instanceof Unwind unwind) {
      return unary(plan, operator, needed, List.of(unwind.list()));
    } else if (operator instanceof LogicalOperator.PerKeyLimit perKeyLimit) {
      return unary(plan, operator, needed, perKeyLimit.keys());
    } else if (operator instanceof Top top) {
      List<Variable> order = top.order() == null ? List.of() : List.of(top.order());
      return unary(plan, operator, needed, and(top.partition(), order));
    } else if (operator instanceof Aggregate aggregate) {
      return aggregate(plan, aggregate, needed);
    } else if (operator instanceof Expand expand) {
      List<Variable> ends =
          Stream.of(expand.from(), expand.to()).filter(plan.input().variables()::contains).toList();
      return binary(
          plan,
          needed,
          List.copyOf(and(ends, expand.inputColumns())),
          List.copyOf(expand.stepColumns()));
    } else if (operator instanceof Fetch fetch) {
      return needed.contains(fetch.target())
          ? binary(
              plan,
              needed,
              List.of(fetch.source()),
              List.of(fetch.loaded().variable(), fetch.loaded()))
          : apply(plan.input(), needed);
    }
    return rebuilt(
        plan, operator, plan.inputs().stream().map(input -> apply(input, needed)).toList(), needed);
  }

  private Plan unary(
      DraftPlan plan,
      LogicalOperator operator,
      Set<Column> needed,
      Collection<? extends Expr> read) {
    return rebuilt(plan, operator, List.of(input(plan, needed, read)), needed);
  }

  private Plan binary(
      DraftPlan plan,
      Set<Column> needed,
      List<? extends Expr> read,
      List<? extends Column> second) {
    List<Plan> inputs =
        List.of(input(plan, needed, read), apply(plan.secondInput(), new LinkedHashSet<>(second)));
    return rebuilt(plan, plan.operator(), inputs, needed);
  }

  /** The first input, with what passes through and what the operator itself reads. */
  private Plan input(DraftPlan plan, Set<Column> needed, Collection<? extends Expr> read) {
    Set<Column> wanted = new LinkedHashSet<>(needed);
    wanted.removeIf(column -> !plan.input().variables().contains(column.variable()));
    read.forEach(expr -> wanted.addAll(Expressions.columns(expr)));
    return apply(plan.input(), wanted);
  }

  private Plan aggregate(DraftPlan plan, Aggregate aggregate, Set<Column> needed) {
    Map<Variable, Aggregation> used = new LinkedHashMap<>(aggregate.aggregations());
    used.keySet().retainAll(needed);
    List<Expr> read = new ArrayList<>(used.values());
    read.addAll(and(aggregate.partition(), aggregate.keys()));
    List<Plan> inputs = new ArrayList<>(List.of(input(plan, needed, read)));
    if (plan.inputs().size() > 1) {
      Set<Column> carried = and(needed, aggregate.partition());
      carried.removeAll(used.keySet());
      inputs.add(apply(plan.secondInput(), carried));
    }
    return rebuilt(
        plan, new Aggregate(aggregate.partition(), aggregate.keys(), used), inputs, needed);
  }

  private Plan join(DraftPlan plan, Set<Column> needed) {
    Join join =
        plan.operator() instanceof Join keyed ? keyed : Join.on(JoinKind.INNER, List.of(), false);
    Set<Column> left = new LinkedHashSet<>(join.keys());
    Set<Column> right = new LinkedHashSet<>(join.keys());
    join.leftValues().forEach(value -> left.addAll(Expressions.columns(value)));
    join.rightValues().forEach(value -> right.addAll(Expressions.columns(value)));
    if (plan.operator() instanceof Cross cross && cross.band() != null) {
      cross.band().bounds().forEach(value -> left.addAll(Expressions.columns(value)));
      right.addAll(Expressions.columns(cross.band().value()));
    }
    for (Column column : and(needed, Expressions.columns(join.predicate()))) {
      Variable variable = column.variable();
      boolean fromRight =
          !plan.input().variables().contains(variable)
              || (column instanceof Attribute
                  && join.kind() == JoinKind.INNER
                  && supply(plan.secondInput(), variable).compareTo(supply(plan.input(), variable))
                      > 0);
      (fromRight ? right : left).add(column);
    }
    if (join.correlated()) {
      arguments.push(left);
    }
    Plan second = apply(plan.secondInput(), right);
    if (join.correlated()) {
      arguments.pop();
    }
    return rebuilt(plan, plan.operator(), List.of(apply(plan.input(), left), second), needed);
  }

  private Plan lookUp(DraftPlan plan, Set<Column> needed, Variable element) {
    Set<Column> fromScan = new LinkedHashSet<>(List.of(element));
    Set<Column> fromPlan = new LinkedHashSet<>(List.of(element));
    if (store && element.type().is(Kind.VERTEX)) {
      return apply(
          LogicalOperator.Traverse.extend(plan, Subpattern.visit(element), plan.rows()), needed);
    }
    needed.forEach(column -> (column.variable().equals(element) ? fromScan : fromPlan).add(column));
    Plan scan =
        apply(
            ScanById.of(
                element,
                possibleLabels.apply(element.type().is(Kind.VERTEX) ? Kind.VERTEX : Kind.EDGE),
                estimator),
            fromScan);
    return rebuilt(
        plan,
        Join.on(JoinKind.LEFT_OUTER, List.of(element), false),
        List.of(apply(plan, fromPlan), scan),
        needed);
  }

  private static Supply supply(DraftPlan plan, Variable element) {
    LogicalOperator operator = plan.operator();
    if (!plan.variables().contains(element)
        || operator instanceof Union
        || operator instanceof LogicalOperator.Given
        || operator instanceof LogicalOperator.Invoke) {
      return Supply.NONE;
    } else if (operator instanceof Scan scan) {
      return scan.element().equals(element) ? Supply.SCAN : Supply.NONE;
    } else if (operator instanceof LogicalOperator.Traverse traverse && traverse.names(element)) {
      return Supply.SCAN;
    } else if (operator instanceof Argument) {
      return Supply.OUTER_QUERY;
    }
    Supply first = supply(plan.input(), element);
    // An outer join's right input lacks the rows without a match, so it cannot speak for the left.
    boolean alsoSecond =
        operator instanceof Cross
            || (operator instanceof Join join
                && (join.kind() == JoinKind.INNER || !plan.input().variables().contains(element)));
    return alsoSecond
        ? Collections.max(List.of(first, supply(plan.secondInput(), element)))
        : first;
  }

  private static Plan rebuilt(
      DraftPlan plan, LogicalOperator operator, List<Plan> inputs, Set<Column> columns) {
    return new Plan(operator, inputs, List.copyOf(columns), plan.rows());
  }

  private static Set<Column> and(
      Collection<? extends Column> first, Collection<? extends Column> second) {
    Set<Column> both = new LinkedHashSet<>(first);
    both.addAll(second);
    return both;
  }
}
