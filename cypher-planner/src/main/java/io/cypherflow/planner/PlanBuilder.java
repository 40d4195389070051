package io.cypherflow.planner;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.Optimization;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A plan under construction. It adds the joins and fetches that an expression needs first. */
final class PlanBuilder {
  private final PlanContext context;
  private DraftPlan plan;

  PlanBuilder(PlanContext context, DraftPlan start) {
    this.context = context;
    this.plan = start;
  }

  DraftPlan plan() {
    return plan;
  }

  void replace(DraftPlan other) {
    plan = other;
  }

  void add(LogicalOperator operator, Collection<Variable> columns, double rowsPerRow) {
    plan = plan.then(operator, columns, plan.rows() * rowsPerRow);
  }

  Expr prepare(Expr expr) {
    return prepare(List.of(expr)).get(0);
  }

  /** Gives expressions that can be evaluated on the plan's rows alone. */
  List<Expr> prepare(Collection<Expr> exprs) {
    SubqueryPlanner subqueries = new SubqueryPlanner(context, this);
    UnaryOperator<Expr> lists =
        context.uses(Optimization.READ_LISTS_EARLY)
            ? new LongLists(context, this)::readEarly
            : UnaryOperator.identity();
    return new ElementLoader(context, this)
        .load(exprs.stream().map(lists).map(subqueries::replaceIn).toList());
  }

  Column loadWhole(Variable variable) {
    return new ElementLoader(context, this).loadWhole(variable);
  }

  void project(Map<Variable, Expr> bindings) {
    Iterator<Expr> values = prepare(bindings.values()).iterator();
    Map<Variable, Expr> prepared = new LinkedHashMap<>();
    bindings.keySet().forEach(variable -> prepared.put(variable, values.next()));
    prepared.forEach(context::define);
    add(new Project(prepared), prepared.keySet(), 1);
  }

  /** Filters by the conjuncts in their order, except that cheap and safe ones go first. */
  void select(List<Expr> conjuncts) {
    List<Expr> waiting = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    conjuncts.forEach(
        conjunct -> (Expressions.mayFailAsPredicate(conjunct) ? rest : waiting).add(conjunct));
    for (Expr conjunct : rest) {
      Expr negated = Expressions.argumentOf(Operators.NOT, conjunct).orElse(conjunct);
      if (Expressions.contains(conjunct, Expr.Subquery.class::isInstance)) {
        flush(waiting);
      }
      if (negated instanceof Expr.Subquery exists && exists.kind() == Syntax.Yield.EXISTS) {
        new SubqueryPlanner(context, this)
            .filter(exists, conjunct instanceof Expr.Subquery ? JoinKind.SEMI : JoinKind.ANTI);
      } else {
        waiting.add(conjunct);
      }
    }
    flush(waiting);
  }

  private void flush(List<Expr> conjuncts) {
    if (!conjuncts.isEmpty()) {
      List<Expr> prepared = prepare(conjuncts);
      double rows = context.estimator().filter(context.estimateOf(plan), prepared).rows();
      plan = plan.then(new Select(Expressions.and(prepared)), List.of(), rows);
      conjuncts.clear();
    }
  }
}
