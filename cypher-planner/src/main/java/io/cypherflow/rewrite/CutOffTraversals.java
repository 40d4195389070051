package io.cypherflow.rewrite;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Cutoff;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a traversal that its rows go straight to an {@code ORDER BY} with a small {@code LIMIT}. It
 * then makes no row whose first sort key enough others have beaten.
 */
public final class CutOffTraversals implements Rewrite {
  @Override
  public Plan apply(Plan plan) {
    return plan.operator() instanceof LogicalOperator.Top top
            && top.order() != null
            && top.partition().isEmpty()
            && top.limit() > 0
            && Math.max(top.limit(), top.skip()) <= JoinStrategies.TINY
        ? plan.withInput(0, cutOff(plan.input(), top.order(), null, top.skip() + top.limit()))
        : plan;
  }

  /**
   * Follows the first sort key down through the projections. The first of them has its direction.
   */
  private static Plan cutOff(Plan plan, Expr key, @Nullable Boolean descending, long rows) {
    if (plan.operator() instanceof LogicalOperator.Project project) {
      Expr value =
          key instanceof Variable variable ? project.bindings().getOrDefault(variable, key) : key;
      if (descending == null
          && Expressions.isCall(Operators.ORDER_KEY, value)
          && value.children().get(0) instanceof Expr.Constant directions) {
        boolean falls = Boolean.TRUE.equals(Values.list(directions.value()).get(0));
        return plan.withInput(0, cutOff(plan.input(), value.children().get(1), falls, rows));
      }
      return plan.withInput(0, cutOff(plan.input(), value, descending, rows));
    }
    return plan.operator() instanceof LogicalOperator.Traverse traverse
            && descending != null
            && key instanceof Attribute property
            && property.field() instanceof Field.Key
            && plan.columns().contains(property)
        ? plan.withOperator(
            new LogicalOperator.Traverse(
                traverse.patterns(),
                traverse.count(),
                new Cutoff(property, descending, rows),
                List.of()))
        : plan;
  }
}
