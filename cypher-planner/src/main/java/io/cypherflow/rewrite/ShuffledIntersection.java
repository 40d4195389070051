package io.cypherflow.rewrite;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Intersects lists of neighbours that may be too large to broadcast. Each row learns the lengths of
 * its two lists, joins the shorter, and checks the result against the longer. So the triangles of m
 * edges cost at most about m^1.5 rows, where all wedges through one hub would be m^2.
 *
 * <pre>
 * Intersect(c) <- [ab, bc, ac]   becomes   Union <- [(ab where |bc| <= |ac|) join bc join ac,
 *                                                    (ab where |bc| > |ac|) join ac join bc]
 * </pre>
 */
record ShuffledIntersection(Variable.Factory variables) {
  /** One of the two tables, and the keys by which a row finds its list there. */
  private record Lists(Plan table, List<Variable> keys, Variable length) {}

  /** Whether a plan gives the same rows each time, so that both halves may compute it. */
  static boolean isRepeatable(Plan plan) {
    return plan.nodes()
        .map(Plan::operator)
        .allMatch(
            operator ->
                !operator.isRandom()
                    && (operator instanceof LogicalOperator.Scan
                        || operator instanceof LogicalOperator.Select
                        || (operator instanceof Join join && join.isPlain())));
  }

  /** Takes a plan whose operator is an {@link Intersect}, and whose inputs are repeatable. */
  Plan of(Plan plan) {
    Intersect intersect = (Intersect) plan.operator();
    Lists first = lists(plan.inputs().get(1), intersect.firstKeys());
    Lists second = lists(plan.inputs().get(2), intersect.secondKeys());
    Plan rows = withLength(withLength(plan.input(), first), second);
    Expr firstIsShorter = Expressions.call(Operators.AT_MOST, first.length, second.length);
    Expr secondIsShorter = Expressions.call(Operators.GREATER, first.length, second.length);
    return new Plan(
        new LogicalOperator.Union(),
        List.of(
            half(plan, rows, firstIsShorter, first, second),
            half(plan, rows, secondIsShorter, second, first)),
        plan.columns(),
        plan.rows());
  }

  private Lists lists(Plan table, List<Variable> keys) {
    return new Lists(table, keys, variables.hidden("degree", Type.INTEGER));
  }

  private static Plan withLength(Plan rows, Lists lists) {
    Aggregation count = new Aggregation(Aggregator.COUNT, false, List.of(Expressions.TRUE));
    Plan lengths =
        new Plan(
            new LogicalOperator.Aggregate(List.of(), lists.keys, Map.of(lists.length, count)),
            List.of(lists.table),
            Stream.<Column>concat(lists.keys.stream(), Stream.of(lists.length)).toList(),
            Math.min(rows.rows(), lists.table.rows()));
    return rows.with(
        Join.on(JoinKind.INNER, lists.keys, false), lengths, List.of(lists.length), rows.rows());
  }

  private static Plan half(Plan whole, Plan rows, Expr test, Lists shorter, Lists longer) {
    Intersect intersect = (Intersect) whole.operator();
    Plan own =
        new Plan(
            new LogicalOperator.Select(test),
            List.of(rows),
            whole.input().columns(),
            rows.rows() / 2);
    Plan wedges =
        own.with(
            Join.on(JoinKind.INNER, shorter.keys, false),
            shorter.table,
            shorter.table.columns(),
            Math.max(rows.rows(), whole.rows()));
    List<Variable> keys =
        Stream.concat(longer.keys.stream(), Stream.of(intersect.shared())).toList();
    Join closing =
        new Join(JoinKind.INNER, keys, List.of(), List.of(), intersect.predicate(), false);
    return copy(
        new Plan(closing, List.of(wedges, longer.table), whole.columns(), whole.rows() / 2));
  }

  /** Later passes tell nodes apart by their identity, so none may be in the tree twice. */
  private static Plan copy(Plan plan) {
    return plan.withInputs(plan.inputs().stream().map(ShuffledIntersection::copy).toList());
  }
}
