package io.cypherflow.planner;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Operator;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Operator.Project;
import io.cypherflow.plan.Operator.Select;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Exprs;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A plan under construction. It adds the joins and fetches that an expression needs first. */
final class Pipeline {
  private final Planning planning;
  private Plan plan;

  Pipeline(Planning planning, Plan start) {
    this.planning = planning;
    this.plan = start;
  }

  Plan plan() {
    return plan;
  }

  void replace(Plan other) {
    plan = other;
  }

  void add(Operator operator, Collection<Variable> columns, double rowsPerRow) {
    plan = plan.then(operator, columns, plan.rows() * rowsPerRow);
  }

  Expr prepare(Expr expr) {
    return prepare(List.of(expr)).get(0);
  }

  /** Gives expressions that can be evaluated on the plan's rows alone. */
  List<Expr> prepare(Collection<Expr> exprs) {
    SubqueryPlanner subqueries = new SubqueryPlanner(planning, this);
    return new ElementLoader(planning, this)
        .load(exprs.stream().map(subqueries::replaceIn).toList());
  }

  Column loadWhole(Variable variable) {
    return new ElementLoader(planning, this).loadWhole(variable);
  }

  void project(Map<Variable, Expr> bindings) {
    Iterator<Expr> values = prepare(bindings.values()).iterator();
    Map<Variable, Expr> prepared = new LinkedHashMap<>();
    bindings.keySet().forEach(variable -> prepared.put(variable, values.next()));
    add(new Project(prepared), prepared.keySet(), 1);
  }

  /** Filters by the conjuncts in their order, except that cheap and safe ones go first. */
  void select(List<Expr> conjuncts) {
    List<Expr> waiting = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    conjuncts.forEach(
        conjunct -> (Exprs.mayFailAsPredicate(conjunct) ? rest : waiting).add(conjunct));
    for (Expr conjunct : rest) {
      Expr negated = Exprs.argumentOf(Operators.NOT, conjunct).orElse(conjunct);
      if (Exprs.contains(conjunct, Expr.Subquery.class::isInstance)) {
        flush(waiting);
      }
      if (negated instanceof Expr.Subquery exists && exists.kind() == Syntax.Yield.EXISTS) {
        new SubqueryPlanner(planning, this)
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
      double rows = planning.estimator().filter(planning.estimateOf(plan), prepared).rows();
      plan = plan.then(new Select(Exprs.and(prepared)), List.of(), rows);
      conjuncts.clear();
    }
  }
}
