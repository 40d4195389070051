package io.cypherflow.planner;

import io.cypherflow.functions.Failures;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a list out of the rows that an {@code UNWIND} makes. What is read of it is computed right
 * there, so those rows carry only that. An error waits in its row until the value is used.
 *
 * <pre>
 * Aggregate(max(ds[i] / size(ds))) <- Join <- Unwind(i)
 * becomes   Aggregate(max(x / n)) <- Join <- Project(ds[i] AS x) <- Unwind(i) <- Project(size(ds) AS n)
 * </pre>
 */
record LongLists(PlanContext context, PlanBuilder builder) {
  /** They take no longer for a long list, so a row that never needs the value loses little. */
  private static final Set<String> QUICK = Set.of("subscript", "size", "head", "last", "isEmpty");

  /** They go through the list, like a loop. */
  private static final Set<String> SLOW = Set.of("slice", "IN");

  Expr readEarly(Expr expr) {
    return Expressions.rewrite(expr, part -> replace(part, true));
  }

  /** Takes whether each row that gets this far computes the part. */
  private @Nullable Expr replace(Expr part, boolean certain) {
    if (part instanceof Expr.Subquery) {
      return part;
    } else if (!readsList(part)) {
      boolean branches =
          part instanceof Expr.Case
              || part instanceof Expr.Logic
              || Expressions.isCall(ListFunctions.COALESCE, part);
      if (!certain || !branches) {
        return null;
      }
      List<Expr> parts = new ArrayList<>();
      for (Expr child : part.children()) {
        boolean first = parts.isEmpty();
        parts.add(Expressions.rewrite(child, it -> replace(it, first)));
      }
      return part.with(parts);
    }
    boolean mayFail = Expressions.mayFail(part);
    Variable value = context.newVariable("item", mayFail ? Type.listOf(part.type()) : part.type());
    DraftPlan plan =
        computing(
            builder.plan(),
            value,
            mayFail ? new Expr.Caught(Expressions.call(Operators.LIST, part)) : part,
            isQuick(part),
            certain || isQuick(part));
    if (plan == null) {
      return null;
    }
    builder.replace(plan);
    return mayFail ? Expressions.call(Failures.ONLY_ITEM, value) : value;
  }

  private static boolean isQuick(Expr part) {
    return part instanceof Expr.Call call
        && QUICK.contains(call.function().name())
        && !Expressions.contains(
            part, it -> it instanceof Expr.Reduce || it instanceof Expr.Iterate || isSlowCall(it));
  }

  private static boolean isSlowCall(Expr part) {
    return part instanceof Expr.Call call && SLOW.contains(call.function().name());
  }

  private boolean readsList(Expr part) {
    boolean reduces =
        part instanceof Expr.Call call
            ? QUICK.contains(call.function().name()) || isSlowCall(call)
            : part instanceof Expr.Reduce
                || (part instanceof Expr.Iterate loop && loop.loop() != Syntax.Loop.LIST);
    return reduces
        && part.children().get(Expressions.isCall(Operators.IN, part) ? 1 : 0)
            instanceof Column list
        && list.type().mayBe(Kind.LIST)
        && !Expressions.isRandom(part)
        && !Expressions.contains(part, Expr.Subquery.class::isInstance)
        && !new ElementLoader(context, builder).isNeededFor(part);
  }

  /**
   * The plan with the value, computed at the first unwinding that can copy the list. Else null.
   *
   * @param forEachItem whether it pays to compute the value for each item, and not just each list
   */
  private static @Nullable DraftPlan computing(
      DraftPlan plan, Variable name, Expr value, boolean quick, boolean forEachItem) {
    Set<Variable> read = Expressions.variables(value);
    if (!plan.variables().containsAll(read)) {
      return null;
    }
    for (int i = 0; i < Math.min(plan.inputs().size(), passingInputs(plan.operator())); i++) {
      DraftPlan input = plan.inputs().get(i);
      boolean keepsRows =
          plan.operator() instanceof Project || plan.operator() instanceof LogicalOperator.Unwind;
      DraftPlan changed = computing(input, name, value, quick, quick || (forEachItem && keepsRows));
      if (changed == null
          && plan.operator() instanceof LogicalOperator.Unwind
          && input.variables().containsAll(read)) {
        changed = project(input, name, value);
      }
      if (changed != null) {
        return over(plan, i, changed, name);
      }
    }
    return forEachItem
            && plan.operator() instanceof LogicalOperator.Unwind unwind
            && !Set.of(unwind.item()).containsAll(read)
        ? project(plan, name, value)
        : null;
  }

  /** Only a projection that is right above an unwinding runs inside it, so two become one. */
  private static DraftPlan over(DraftPlan plan, int index, DraftPlan input, Variable added) {
    List<DraftPlan> inputs = new ArrayList<>(plan.inputs());
    inputs.set(index, input);
    LogicalOperator operator = plan.operator();
    if (operator instanceof Project upper
        && input.operator() instanceof Project lower
        && lower.bindings().keySet().equals(Set.of(added))
        && plan.input().operator() instanceof LogicalOperator.Unwind) {
      Map<Variable, Expr> both = new LinkedHashMap<>(upper.bindings());
      both.putAll(lower.bindings());
      operator = new Project(both);
      inputs = input.inputs();
    }
    return new DraftPlan(
        operator,
        inputs,
        Stream.concat(plan.variables().stream(), Stream.of(added)).toList(),
        plan.rows());
  }

  private static DraftPlan project(DraftPlan plan, Variable name, Expr value) {
    return plan.then(new Project(Map.of(name, value)), List.of(name), plan.rows());
  }

  /** How many of the first inputs have their columns in each row that an operator gives. */
  private static int passingInputs(LogicalOperator operator) {
    if (operator instanceof LogicalOperator.Join join) {
      return join.kind() == LogicalOperator.JoinKind.INNER && !join.correlated() ? 2 : 1;
    } else if (operator instanceof LogicalOperator.Cross) {
      return 2;
    }
    return operator instanceof LogicalOperator.Aggregate
            || operator instanceof LogicalOperator.Union
            || operator instanceof LogicalOperator.Invoke
        ? 0
        : 1;
  }
}
