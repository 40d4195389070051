package io.cypherflow.rewrite;

import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Collapse;
import io.cypherflow.plan.LogicalOperator.Cross;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.ScanVertices;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Aggregates without listing every match. Rows that differ only in columns that nothing reads any
 * more become one row with a count, before a join multiplies them. A morphism that still has to
 * compare an edge keeps that column, and so keeps its rows apart.
 *
 * <pre>{@code
 * Aggregate(count(*)) <- Join(p) <- [likes, tags]
 * becomes   Aggregate(sum(m * n)) <- Join(p) <- [Collapse(m) <- likes, Collapse(n) <- tags]
 * }</pre>
 */
public record CollapseBeforeJoining(Variable.Factory variables) implements Rewrite {
  /** By how much rows must shrink, and later grow, for it to pay. */
  private static final double GAIN = 3;

  /** A plan whose rows each stand for as many as the product of the weights. */
  private record Weighted(Plan plan, List<Variable> weights) {}

  @Override
  public Plan apply(Plan plan) {
    if (!(plan.operator() instanceof Aggregate aggregate)
        || aggregate.isRandom()
        || aggregate.aggregations().values().stream()
            .anyMatch(it -> it.aggregator().keepsValues())) {
      return plan;
    }
    Map<Column, Double> distinct = new HashMap<>();
    for (Plan node : plan.input().nodes().toList()) {
      if (node.operator() instanceof ScanVertices scan
          && scan.predicate().equals(Expressions.TRUE)) {
        distinct.merge(scan.element(), node.rows(), Math::min);
      }
    }
    Weighted input = collapse(plan.input(), 0, distinct);
    return plan.withInput(0, input.plan())
        .withOperator(
            new Aggregate(
                aggregate.partition(),
                aggregate.keys(),
                aggregate.aggregations(),
                input.weights(),
                List.of()));
  }

  /** Takes the most rows that any operator between this plan and the aggregate gives. */
  private Weighted collapse(Plan plan, double rowsAbove, Map<Column, Double> distinct) {
    Plan result = plan;
    List<Variable> weights = new ArrayList<>();
    double rows = plan.rows();
    for (int i = 0; i < Math.min(plan.inputs().size(), repeatedInputs(plan.operator())); i++) {
      Plan input = plan.inputs().get(i);
      Weighted smaller = collapse(input, Math.max(rowsAbove, plan.rows()), distinct);
      result = result.withInput(i, smaller.plan());
      weights.addAll(smaller.weights());
      rows *=
          smaller.weights().isEmpty() ? 1 : smaller.plan().rows() / Math.max(1e-3, input.rows());
    }
    if (plan.operator() instanceof LogicalOperator.Traverse traverse) {
      // It counts the matches of what nothing reads, and how few rows that leaves is its own
      // affair.
      Variable count = variables.hidden("count", Type.INTEGER);
      weights.add(count);
      result = result.withOperator(traverse.counting(count));
      rows = Math.min(rows, groups(plan, distinct));
    }
    result = new Plan(result.operator(), result.inputs(), and(plan.columns(), weights), rows);
    double groups = groups(plan, distinct);
    if (GAIN * groups > rows || GAIN * plan.rows() > rowsAbove) {
      return new Weighted(result, weights);
    }
    List<Variable> count = List.of(variables.hidden("count", Type.INTEGER));
    return new Weighted(
        new Plan(
            new Collapse(weights, count.get(0)),
            List.of(result),
            and(plan.columns(), count),
            groups),
        count);
  }

  /** How many of the first inputs give n times the rows, when one of their rows comes n times. */
  private static int repeatedInputs(LogicalOperator operator) {
    if (operator instanceof Join join) {
      return join.kind() == JoinKind.INNER || join.kind() == JoinKind.LEFT_OUTER ? 2 : 1;
    } else if (operator instanceof Intersect) {
      return 3;
    } else if (operator instanceof Cross cross) {
      return cross.exists() == null ? 2 : 1;
    }
    boolean rowByRow =
        operator instanceof Select
            || operator instanceof Project
            || operator instanceof Unwind
            || operator instanceof Expand
            || operator instanceof LogicalOperator.Traverse;
    return rowByRow && !operator.isRandom() ? 1 : 0;
  }

  /** A variable has no more values than its label has vertices, or an operator below has rows. */
  private static double groups(Plan plan, Map<Column, Double> distinct) {
    double groups = 1;
    for (Variable variable : plan.columns().stream().map(Column::variable).distinct().toList()) {
      groups *=
          plan.nodes()
              .filter(node -> node.columns().contains(variable))
              .mapToDouble(Plan::rows)
              .reduce(distinct.getOrDefault(variable, plan.rows()), Math::min);
    }
    return groups;
  }

  private static List<Column> and(List<Column> columns, List<Variable> more) {
    return Stream.<Column>concat(columns.stream(), more.stream()).toList();
  }
}
