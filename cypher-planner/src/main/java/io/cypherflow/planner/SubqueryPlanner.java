package io.cypherflow.planner;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.StringFunctions;
import io.cypherflow.functions.SubqueryFunctions;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Argument;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.Match;
import io.cypherflow.query.Clause.Unwinding;
import io.cypherflow.query.Clause.Where;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expr.Iterate;
import io.cypherflow.query.Expr.Reduce;
import io.cypherflow.query.Expr.Subquery;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.Syntax.Yield;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns optional matches and subqueries into joins. The inner query runs once, for all distinct
 * values of the variables that it imports, and is joined back on those.
 */
final class SubqueryPlanner {
  private final PlanContext context;
  private final PlanBuilder builder;

  /**
   * The loops and conditions around the expression at hand, as clauses that give a row each time it
   * is reached.
   */
  private final List<Clause> loops = new ArrayList<>();

  SubqueryPlanner(PlanContext context, PlanBuilder builder) {
    this.context = context;
    this.builder = builder;
  }

  /**
   * Joins the pipeline with an inner query.
   *
   * @param finish adds to the inner plan after its clauses
   */
  void join(
      JoinKind kind, List<Clause> clauses, List<Variable> imports, Consumer<ClausePlanner> finish) {
    boolean random = clauses.stream().flatMap(Clause::expressions).anyMatch(Expressions::isRandom);
    joinOn(kind, clauses, random ? withRowId(imports) : imports, finish);
  }

  /** Tells all rows apart, so that an inner query draws its random values anew for each. */
  private List<Variable> withRowId(List<Variable> imports) {
    Variable row = context.newVariable("row", Type.STRING);
    builder.project(Map.of(row, Expressions.call(StringFunctions.RANDOM_UUID)));
    return Stream.concat(imports.stream(), Stream.of(row)).toList();
  }

  private void joinOn(
      JoinKind kind, List<Clause> clauses, List<Variable> imports, Consumer<ClausePlanner> finish) {
    DraftPlan outer = builder.plan();
    DraftPlan argument = argument(context, outer, imports);
    double distinct = argument.rows();
    DraftPlan inner = plan(argument, clauses, imports, finish);
    if (kind == JoinKind.INNER && outer.equals(DraftPlan.UNIT)) {
      builder.replace(inner);
      return;
    }
    boolean correlated = !imports.isEmpty();
    double rows = outer.rows() * inner.rows() / Math.max(1e-3, distinct);
    Optional<Subpattern> pattern = asSubpattern(kind, inner, imports);
    if (pattern.isPresent()) {
      builder.replace(
          LogicalOperator.Traverse.extend(
              outer,
              pattern.get(),
              kind == JoinKind.LEFT_OUTER ? Math.max(outer.rows(), rows) : outer.rows() / 2));
      return;
    }
    if (correlated && bindsItsImports(clauses, imports)) {
      Estimate known = context.estimateOf(outer);
      DraftPlan alone = plan(DraftPlan.UNIT, clauses, imports, finish);
      context.remember(known);
      if (alone.cost() <= inner.cost() + outer.rows()) {
        inner = alone;
        correlated = false;
      }
    }
    Join join = Join.on(kind, imports, correlated);
    builder.replace(
        switch (kind) {
          case INNER -> outer.with(join, inner, inner.variables(), rows);
          case LEFT_OUTER ->
              outer.with(join, inner, inner.variables(), Math.max(outer.rows(), rows));
          case SEMI, ANTI -> outer.with(join, inner, List.of(), outer.rows() / 2);
        });
  }

  /** What an inner query starts from. */
  static DraftPlan argument(PlanContext context, DraftPlan outer, List<Variable> imports) {
    return imports.isEmpty()
        ? DraftPlan.UNIT
        : new DraftPlan(
            new Argument(imports), List.of(), List.copyOf(imports), context.groups(outer, imports));
  }

  /**
   * An inner query that is one traversal from its imports needs no join: the outer rows can take
   * it.
   */
  private Optional<Subpattern> asSubpattern(
      JoinKind kind, DraftPlan inner, List<Variable> imports) {
    DraftPlan matches = kind == JoinKind.SEMI || kind == JoinKind.ANTI ? inner.input() : inner;
    if (kind == JoinKind.INNER
        || !(matches.operator() instanceof LogicalOperator.Traverse traverse)
        || traverse.patterns().size() > 1
        || matches.inputs().isEmpty()
        || !(matches.input().operator() instanceof Argument)) {
      return Optional.empty();
    }
    Subpattern pattern = traverse.patterns().get(0);
    return context.form().decidesInOneTask(pattern, imports)
            && pattern.kind() == JoinKind.INNER
            && !pattern.isSearchBetweenEnds()
        ? Optional.of(pattern.as(kind))
        : Optional.empty();
  }

  private DraftPlan plan(
      DraftPlan start,
      List<Clause> clauses,
      List<Variable> imports,
      Consumer<ClausePlanner> finish) {
    ClausePlanner inner = new ClausePlanner(context, start, imports, Set.copyOf(imports));
    inner.add(clauses);
    finish.accept(inner);
    return inner.builder().plan();
  }

  /** Whether the query can run without the outer rows, and raise no error that they would avoid. */
  private static boolean bindsItsImports(List<Clause> clauses, List<Variable> imports) {
    return !clauses.isEmpty()
        && clauses.get(0) instanceof Match match
        && match.graph().repetitions().isEmpty()
        && match.graph().variables().containsAll(imports)
        && match.graph().predicates().stream().noneMatch(Expressions::mayFailAsPredicate)
        && clauses.stream()
            .skip(1)
            .allMatch(
                clause ->
                    clause instanceof Let && clause.expressions().noneMatch(Expressions::mayFail));
  }

  /** Keeps the rows for which the subquery has a row, or those for which it has none. */
  void filter(Subquery exists, JoinKind kind) {
    Optional<Expr> found = new EarlyStop(context, builder).exists(exists);
    if (found.isPresent()) {
      builder.add(
          new LogicalOperator.Select(
              kind == JoinKind.SEMI ? found.get() : Expressions.not(found.get())),
          List.of(),
          0.5);
    } else {
      join(
          kind,
          exists.clauses(),
          exists.imports(),
          inner -> inner.group(List.of(), Map.of(), false));
    }
  }

  /** Joins the result of each subquery to the rows, and gives an expression that reads those. */
  Expr replaceIn(Expr expr) {
    return Expressions.rewrite(expr, this::replace);
  }

  private @Nullable Expr replace(Expr expr) {
    if (expr instanceof Subquery subquery) {
      boolean drawsEachTurn =
          Expressions.isRandom(subquery) && loops.stream().anyMatch(Unwinding.class::isInstance);
      return !drawsEachTurn && builder.plan().variables().containsAll(subquery.imports())
          ? valueOf(guarded(subquery))
          : lookUp(subquery);
    } else if (!Expressions.contains(expr, Subquery.class::isInstance)) {
      return expr;
    } else if (expr instanceof Expr.Case
        || expr instanceof Expr.Logic
        || Expressions.isCall(ListFunctions.COALESCE, expr)) {
      return replaceInBranches(expr);
    } else if (IndexedLoops.isNeededFor(expr)) {
      return replace(IndexedLoops.of(expr, context.newVariable("turn", Type.INTEGER)));
    } else if (expr instanceof Iterate loop) {
      Expr list = replaceIn(loop.list());
      Unwinding turns = new Unwinding(list, loop.item());
      Expr where = within(List.of(turns), loop.where());
      return loop.with(
          List.of(list, where, within(List.of(turns, new Where(where)), loop.result())));
    } else if (expr instanceof Reduce reduce && reduce.check() == null) {
      Expr list = replaceIn(reduce.list());
      return reduce.with(
          List.of(
              list,
              replaceIn(reduce.start()),
              within(List.of(new Unwinding(list, reduce.item())), reduce.step())));
    }
    return null;
  }

  /** For an expression that stops at the first of its parts that decides it. */
  private Expr replaceInBranches(Expr expr) {
    List<Expr> parts = new ArrayList<>();
    List<Clause> undecided = new ArrayList<>();
    for (Expr written : expr.children()) {
      if (expr instanceof Expr.Case && parts.size() % 2 == 1) {
        List<Clause> chosen = new ArrayList<>(undecided);
        chosen.set(chosen.size() - 1, new Where(parts.get(parts.size() - 1)));
        parts.add(within(chosen, written));
      } else {
        Expr part = within(undecided, written);
        parts.add(part);
        undecided.add(new Where(goesOnAfter(part, expr)));
      }
    }
    return expr.with(parts);
  }

  private static Expr goesOnAfter(Expr part, Expr whole) {
    if (whole instanceof Expr.Call) {
      return Expressions.call(Operators.IS_NULL, part);
    }
    Syntax.Connective connective =
        whole instanceof Expr.Logic logic ? logic.connective() : Syntax.Connective.OR;
    return connective == Syntax.Connective.XOR
        ? Expressions.TRUE
        : Expressions.call(
            ListFunctions.COALESCE,
            connective == Syntax.Connective.OR ? Expressions.not(part) : part,
            Expressions.TRUE);
  }

  private Expr within(List<Clause> context, Expr body) {
    int depth = loops.size();
    // A random condition would come out differently in the join than in the expression.
    context.stream()
        .filter(
            clause -> !(clause instanceof Where where && Expressions.isRandom(where.predicate())))
        .forEach(loops::add);
    Expr replaced = replaceIn(body);
    loops.subList(depth, loops.size()).clear();
    return replaced;
  }

  /** A subquery that may fail runs only for the rows whose evaluation reaches it. */
  private Subquery guarded(Subquery subquery) {
    if (!Expressions.hasSubqueryThatMayFail(subquery)) {
      return subquery;
    }
    List<Clause> clauses =
        new ArrayList<>(loops.stream().takeWhile(Where.class::isInstance).toList());
    Set<Variable> imports = new LinkedHashSet<>(subquery.imports());
    clauses.stream()
        .flatMap(Clause::expressions)
        .forEach(guard -> imports.addAll(Expressions.variables(guard)));
    clauses.addAll(subquery.clauses());
    return new Subquery(subquery.kind(), clauses, subquery.result(), List.copyOf(imports));
  }

  private Expr valueOf(Subquery subquery) {
    EarlyStop stop = new EarlyStop(context, builder);
    return stop.exists(subquery)
        .or(() -> stop.existsAsFilter(subquery))
        .orElseGet(() -> aggregateOf(subquery));
  }

  private Expr aggregateOf(Subquery subquery) {
    // collect() skips nulls, which a subquery keeps, so each item travels in a list of its own.
    Aggregation aggregation =
        subquery.kind() == Yield.COLLECT
            ? new Aggregation(
                Aggregator.COLLECT,
                false,
                List.of(Expressions.call(Operators.LIST, subquery.result())))
            : new Aggregation(
                subquery.kind() == Yield.COUNT ? Aggregator.COUNT : Aggregator.MAX,
                false,
                List.of(Expressions.TRUE));
    Variable value = context.newVariable("subquery", aggregation.type());
    joinOn(
        JoinKind.LEFT_OUTER,
        subquery.clauses(),
        Expressions.isRandom(subquery) ? withRowId(subquery.imports()) : subquery.imports(),
        inner -> inner.group(List.of(), Map.of(value, aggregation), false));
    return switch (subquery.kind()) {
      case EXISTS -> Expressions.notNull(value);
      case COUNT -> Expressions.call(ListFunctions.COALESCE, value, Expressions.constant(0L));
      case COLLECT -> Expressions.call(SubqueryFunctions.UNWRAP, value);
    };
  }

  /** Runs a subquery for every turn of the loops around it, and keeps the results in a map. */
  private Expr lookUp(Subquery subquery) {
    List<Expr> items = new ArrayList<>();
    List<Clause> turns = new ArrayList<>();
    Set<Column> known = new HashSet<>(builder.plan().variables());
    Set<Variable> imports = new LinkedHashSet<>(subquery.imports());
    for (Clause clause : loops) {
      Expr used = clause.expressions().findFirst().orElseThrow();
      // What depends on an accumulator, or on chance, cannot be known before the loop runs.
      if (known.containsAll(Expressions.variables(used)) && !Expressions.isRandom(used)) {
        turns.add(clause);
        imports.addAll(Expressions.variables(used));
        if (clause instanceof Unwinding loop) {
          items.add(loop.item());
          known.add(loop.item());
        }
      }
    }
    boolean skipsLoop = items.size() < loops.stream().filter(Unwinding.class::isInstance).count();
    if (!known.containsAll(imports) || (skipsLoop && Expressions.isRandom(subquery))) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "A pattern in a loop cannot depend on the accumulator of reduce(), or on a random list");
    }
    items.forEach(imports::remove);
    Expr key =
        Expressions.call(SubqueryFunctions.IDENTITY, Expressions.call(Operators.LIST, items));
    Expr entries =
        valueOf(
            new Subquery(
                Yield.COLLECT,
                turns,
                Expressions.call(Operators.LIST, key, subquery),
                List.copyOf(imports)));
    Variable table = context.newVariable("results", Type.mapOf(subquery.type()));
    builder.project(Map.of(table, Expressions.call(SubqueryFunctions.TO_MAP, entries)));
    return Expressions.call(Operators.SUBSCRIPT, table, key);
  }
}
