package io.cypherflow.plan;

import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Collapse;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Replicate;
import io.cypherflow.plan.LogicalOperator.Reuse;
import io.cypherflow.plan.LogicalOperator.RuntimeFilter;
import io.cypherflow.plan.LogicalOperator.Salt;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Share;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Union;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Finds a pass that has lost a column. It runs after each one where assertions are on, as in tests.
 */
public final class PlanChecker {
  private PlanChecker() {}

  /** True, or else it throws. */
  public static boolean isSound(DraftPlan plan) {
    plan.inputs().forEach(PlanChecker::isSound);
    check(
        plan.operator(),
        plan.inputs().stream().map(DraftPlan::variables).toList(),
        plan.variables(),
        Column::variable);
    return true;
  }

  /** True, or else it throws. */
  public static boolean isSound(Plan root) {
    List<Plan> nodes = root.nodes().toList();
    for (Plan plan : nodes) {
      check(
          plan.operator(),
          plan.inputsThatRun().stream().map(Plan::columns).toList(),
          plan.columns(),
          column -> column);
      if (plan.operator() instanceof Reuse reuse
          && nodes.stream().filter(it -> it.operator().equals(new Share(reuse.id()))).count()
              != 1) {
        throw new IllegalStateException(
            "No one operator shares the rows of " + PlanText.describe(reuse));
      }
    }
    return true;
  }

  /** The last argument gives what the inputs must have, for a column to be read. */
  private static void check(
      LogicalOperator operator,
      List<List<Column>> inputs,
      List<Column> columns,
      UnaryOperator<Column> source) {
    if (inputs.isEmpty()) {
      return;
    }
    Set<Column> missing = new LinkedHashSet<>(columns);
    missing.removeAll(bound(operator));
    read(operator).forEach(expr -> missing.addAll(Expressions.columns(expr)));
    if (operator instanceof LogicalOperator.Traverse traverse) {
      missing.addAll(traverse.read());
      missing.removeIf(
          column -> traverse.names(column.variable()) || column.equals(traverse.count()));
    }
    missing.removeIf(
        column -> inputs.stream().anyMatch(input -> input.contains(source.apply(column))));
    List<? extends Column> inEach =
        operator instanceof Union
            ? columns
            : operator instanceof Join join ? join.keys() : List.<Column>of();
    inEach.stream()
        .filter(column -> inputs.stream().anyMatch(input -> !input.contains(column)))
        .forEach(missing::add);
    if (!missing.isEmpty()) {
      throw new IllegalStateException(
          PlanText.describe(operator) + " lacks " + missing + " in its inputs " + inputs);
    }
  }

  private static Collection<? extends Column> bound(LogicalOperator operator) {
    if (operator instanceof Project project) {
      return project.bindings().keySet();
    } else if (operator instanceof Aggregate aggregate) {
      return aggregate.aggregations().keySet();
    } else if (operator instanceof Unwind unwind) {
      return List.of(unwind.item(), unwind.index());
    } else if (operator instanceof Expand expand) {
      return List.of(expand.to(), expand.path());
    } else if (operator instanceof LogicalOperator.Invoke call) {
      return call.results();
    } else if (operator instanceof Collapse collapse) {
      return List.of(collapse.count());
    } else if (operator instanceof Fetch fetch) {
      return List.of(fetch.target());
    } else if (operator instanceof Salt salt) {
      return List.of(salt.lane());
    }
    return operator instanceof Replicate replicate ? List.of(replicate.lane()) : List.<Column>of();
  }

  private static Stream<? extends Expr> read(LogicalOperator operator) {
    if (operator instanceof Select select) {
      return Stream.of(select.predicate());
    } else if (operator instanceof Project project) {
      return project.bindings().values().stream();
    } else if (operator instanceof Unwind unwind) {
      return Stream.of(unwind.list());
    } else if (operator instanceof Join join) {
      return Stream.of(join.leftValues(), join.rightValues(), List.of(join.predicate()))
          .flatMap(List::stream);
    } else if (operator instanceof Intersect intersect) {
      return Stream.of(intersect.predicate(), intersect.shared());
    } else if (operator instanceof Aggregate aggregate) {
      return Stream.of(
              aggregate.partition(),
              aggregate.keyColumns(),
              aggregate.weights(),
              aggregate.aggregations().values())
          .flatMap(Collection::stream);
    } else if (operator instanceof Top top) {
      return Stream.concat(top.partition().stream(), Stream.ofNullable(top.order()));
    } else if (operator instanceof Expand expand) {
      return Stream.of(Set.of(expand.from()), expand.inputColumns(), expand.stepColumns())
          .flatMap(Collection::stream);
    } else if (operator instanceof Fetch fetch) {
      return Stream.of(fetch.source(), fetch.loaded());
    } else if (operator instanceof LogicalOperator.PerKeyLimit perKeyLimit) {
      return perKeyLimit.keys().stream();
    } else if (operator instanceof Collapse collapse) {
      return collapse.weights().stream();
    }
    return operator instanceof RuntimeFilter runtimeFilter
        ? Stream.of(runtimeFilter.key())
        : Stream.<Expr>of();
  }
}
