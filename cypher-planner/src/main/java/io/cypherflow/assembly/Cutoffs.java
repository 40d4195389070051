package io.cypherflow.assembly;

import io.cypherflow.functions.Operators;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Traverse;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Values;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the traversals whose rows go straight to an {@code ORDER BY} with a small {@code LIMIT}.
 */
final class Cutoffs {
  private final IdentityHashMap<Plan, Move.Cutoff> found = new IdentityHashMap<>();

  Cutoffs(Plan root) {
    for (Plan node : root.nodes().toList()) {
      if (node.operator() instanceof Top top
          && top.order() != null
          && top.partition().isEmpty()
          && top.limit() > 0
          && top.limit() <= JoinStrategies.TINY
          && top.skip() <= JoinStrategies.TINY) {
        add(node.input(), top.order(), null, top.skip() + top.limit());
      }
    }
  }

  /**
   * Follows the first sort key down through the projections. Its direction is known from the first
   * on.
   */
  private void add(Plan plan, Expr key, @Nullable Boolean descending, long rows) {
    if (plan.operator() instanceof Project project) {
      Expr value =
          key instanceof Variable variable ? project.bindings().getOrDefault(variable, key) : key;
      if (descending == null
          && Expressions.isCall(Operators.ORDER_KEY, value)
          && value.children().get(0) instanceof Expr.Constant directions) {
        add(
            plan.input(),
            value.children().get(1),
            Boolean.TRUE.equals(Values.list(directions.value()).get(0)),
            rows);
      } else {
        add(plan.input(), value, descending, rows);
      }
    } else if (plan.operator() instanceof Traverse
        && descending != null
        && key instanceof Attribute property
        && property.field() instanceof Field.Key
        && plan.columns().contains(property)) {
      found.put(plan, new Move.Cutoff(property, descending, rows));
    }
  }

  Move.@Nullable Cutoff of(Plan traversal) {
    return found.get(traversal);
  }
}
