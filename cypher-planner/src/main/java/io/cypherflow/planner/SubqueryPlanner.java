package io.cypherflow.planner;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.SubqueryFunctions;
import io.cypherflow.plan.Operator.Argument;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.Match;
import io.cypherflow.query.Clause.Unwinding;
import io.cypherflow.query.Clause.Where;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expr.Iterate;
import io.cypherflow.query.Expr.Reduce;
import io.cypherflow.query.Expr.Subquery;
import io.cypherflow.query.Exprs;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax.Yield;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns optional matches and subqueries into joins. The inner query runs once, for all distinct
 * values of the variables that it imports, and is joined back on those.
 */
final class SubqueryPlanner {
  private final Planning planning;
  private final Pipeline pipeline;

  /** The loops around the expression at hand, as clauses that give one row for each turn. */
  private final List<Clause> loops = new ArrayList<>();

  SubqueryPlanner(Planning planning, Pipeline pipeline) {
    this.planning = planning;
    this.pipeline = pipeline;
  }

  /**
   * Joins the pipeline with an inner query.
   *
   * @param finish adds to the inner plan after its clauses
   */
  void join(
      JoinKind kind, List<Clause> clauses, List<Variable> imports, Consumer<ClausePlanner> finish) {
    Plan outer = pipeline.plan();
    double distinct = planning.groups(outer, imports);
    Plan argument =
        imports.isEmpty()
            ? Plan.UNIT
            : new Plan(new Argument(imports), List.of(), List.copyOf(imports), distinct);
    Plan inner = plan(argument, clauses, imports, finish);
    boolean correlated = !imports.isEmpty();
    double rows = outer.rows() * inner.rows() / Math.max(1e-3, distinct);
    if (correlated && bindsItsImports(clauses, imports)) {
      Estimate known = planning.estimateOf(outer);
      Plan alone = plan(Plan.UNIT, clauses, imports, finish);
      planning.remember(known);
      if (alone.cost() <= inner.cost() + outer.rows()) {
        inner = alone;
        correlated = false;
      }
    }
    Join join = Join.on(kind, imports, correlated);
    pipeline.replace(
        switch (kind) {
          case INNER -> outer.with(join, inner, inner.columns(), rows);
          case LEFT_OUTER -> outer.with(join, inner, inner.columns(), Math.max(outer.rows(), rows));
          case SEMI, ANTI -> outer.with(join, inner, List.of(), outer.rows() / 2);
        });
  }

  private Plan plan(
      Plan start, List<Clause> clauses, List<Variable> imports, Consumer<ClausePlanner> finish) {
    ClausePlanner inner = new ClausePlanner(planning, start, imports, Set.copyOf(imports));
    inner.add(clauses);
    finish.accept(inner);
    return inner.pipeline().plan();
  }

  /** Whether the query can run without the outer rows, and raise no error that they would avoid. */
  private static boolean bindsItsImports(List<Clause> clauses, List<Variable> imports) {
    return !clauses.isEmpty()
        && clauses.get(0) instanceof Match match
        && match.graph().repetitions().isEmpty()
        && match.graph().variables().containsAll(imports)
        && match.graph().predicates().stream().noneMatch(Exprs::mayFailAsPredicate)
        && clauses.stream()
            .skip(1)
            .allMatch(
                clause -> clause instanceof Let && clause.expressions().noneMatch(Exprs::mayFail));
  }

  /** Keeps the rows for which the subquery has a row, or those for which it has none. */
  void filter(Subquery exists, JoinKind kind) {
    join(
        kind, exists.clauses(), exists.imports(), inner -> inner.group(List.of(), Map.of(), false));
  }

  /** Joins the result of each subquery to the rows, and gives an expression that reads those. */
  Expr replaceIn(Expr expr) {
    return Exprs.rewrite(expr, this::replace);
  }

  private @Nullable Expr replace(Expr expr) {
    if (expr instanceof Subquery subquery) {
      return pipeline.plan().columns().containsAll(subquery.imports())
          ? valueOf(subquery)
          : lookUp(subquery);
    } else if (expr instanceof Iterate loop) {
      Expr list = replaceIn(loop.list());
      Unwinding turns = new Unwinding(list, loop.item());
      Expr where = within(List.of(turns), loop.where());
      return loop.with(
          List.of(list, where, within(List.of(turns, new Where(where)), loop.result())));
    } else if (expr instanceof Reduce reduce) {
      Expr list = replaceIn(reduce.list());
      return reduce.with(
          List.of(
              list,
              replaceIn(reduce.start()),
              within(List.of(new Unwinding(list, reduce.item())), reduce.step())));
    }
    return null;
  }

  private Expr within(List<Clause> loop, Expr body) {
    loops.addAll(loop);
    Expr replaced = replaceIn(body);
    loops.subList(loops.size() - loop.size(), loops.size()).clear();
    return replaced;
  }

  private Expr valueOf(Subquery subquery) {
    // collect() skips nulls, which a subquery keeps, so each item travels in a list of its own.
    Aggregation aggregation =
        subquery.kind() == Yield.COLLECT
            ? new Aggregation(
                Aggregator.COLLECT, false, List.of(Exprs.call(Operators.LIST, subquery.result())))
            : new Aggregation(
                subquery.kind() == Yield.COUNT ? Aggregator.COUNT : Aggregator.MAX,
                false,
                List.of(Exprs.TRUE));
    Variable value = planning.newVariable("subquery", aggregation.type());
    join(
        JoinKind.LEFT_OUTER,
        subquery.clauses(),
        subquery.imports(),
        inner -> inner.group(List.of(), Map.of(value, aggregation), false));
    return switch (subquery.kind()) {
      case EXISTS -> Exprs.notNull(value);
      case COUNT -> Exprs.call(ListFunctions.COALESCE, value, Exprs.constant(0L));
      case COLLECT -> Exprs.call(SubqueryFunctions.UNWRAP, value);
    };
  }

  /** Runs a subquery for every turn of the loops around it, and keeps the results in a map. */
  private Expr lookUp(Subquery subquery) {
    List<Expr> items = new ArrayList<>();
    loops.stream()
        .filter(Unwinding.class::isInstance)
        .forEach(loop -> items.add(((Unwinding) loop).item()));
    Set<Variable> imports = new LinkedHashSet<>(subquery.imports());
    loops.stream()
        .flatMap(Clause::expressions)
        .forEach(expr -> imports.addAll(Exprs.variables(expr)));
    items.forEach(imports::remove);
    if (!pipeline.plan().columns().containsAll(imports)) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED, "A pattern inside reduce() cannot depend on the accumulator");
    }
    Expr key = Exprs.call(SubqueryFunctions.IDENTITY, Exprs.call(Operators.LIST, items));
    Expr entries =
        valueOf(
            new Subquery(
                Yield.COLLECT,
                List.copyOf(loops),
                Exprs.call(Operators.LIST, key, subquery),
                List.copyOf(imports)));
    Variable table = planning.newVariable("results", Type.mapOf(subquery.type()));
    pipeline.project(Map.of(table, Exprs.call(SubqueryFunctions.TO_MAP, entries)));
    return Exprs.call(Operators.SUBSCRIPT, table, key);
  }
}
