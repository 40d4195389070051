package io.cypherflow.planner;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.PerKeyLimit;
import io.cypherflow.plan.Optimization;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a pattern with many matches of which only a few are wanted: by a {@code LIMIT} without an
 * order, or one for each row by {@code EXISTS}.
 *
 * <p>A task stops once it has enough, but nothing stops the tasks before a shuffle. So a trial
 * comes first, which keeps only a few rows before each join. The whole pattern is matched only
 * where the trial has found too little, and that is known inside the dataflow.
 *
 * <pre>
 * trial:   scan -> PerKeyLimit -> join -> PerKeyLimit -> join -> enough?
 * whole:                                               no -> join -> join
 * </pre>
 */
record EarlyStop(PlanContext context, PlanBuilder builder) {
  /** How many times as many rows as it reads a plan must make, for it to be worth stopping. */
  private static final double GAIN = 10;

  /** The same where it is a chained traversal, which lists a row much faster than a trial does. */
  private static final double GAIN_OVER_CHAINED = 100;

  private static final long ROWS_PER_KEY = 8;
  private static final long ROWS_PER_TASK = 1000;

  /**
   * Plans a pattern if its next clauses keep only some rows, and says whether it has.
   *
   * @param anyRows whether any will do, in no order and for no outer row, so that a task can stop
   */
  boolean matchSome(QueryGraph graph, List<Clause> later, boolean anyRows) {
    Clause next = later.stream().dropWhile(Clause.Let.class::isInstance).findFirst().orElse(null);
    boolean first = builder.plan().equals(DraftPlan.UNIT);
    if (!(next instanceof Clause.Page page)
        || Math.max(page.skip(), page.limit()) > JoinStrategies.TINY
        || (anyRows && context.form().matchesInOneTask())
        || !(first || hasLongPath(graph))) {
      return false;
    }
    long wanted = page.skip() + page.limit();
    List<Variable> imports =
        Stream.concat(
                graph.variables().stream(),
                new Clause.Match(graph)
                    .expressions()
                    .flatMap(it -> Expressions.variables(it).stream()))
            .filter(builder.plan().variables()::contains)
            .distinct()
            .toList();
    DraftPlan linear = worthStopping(graph, imports, wanted).orElse(null);
    if (linear == null) {
      return false;
    } else if (first
        && !context.form().traverses()
        && scans(linear).allMatch(context::mayBroadcast)) {
      // It is one pipeline, which the limit stops.
      builder.replace(linear);
    } else {
      tryThenMatch(graph, imports, wanted);
    }
    return true;
  }

  /** Gives each row at hand as many of its matches as are wanted, which is enough for any limit. */
  private void tryThenMatch(QueryGraph graph, List<Variable> imports, long wanted) {
    boolean first = builder.plan().equals(DraftPlan.UNIT);
    List<Variable> variables =
        graph.variables().stream().distinct().filter(it -> !imports.contains(it)).toList();
    Variable found =
        joined(
            List.of(),
            imports,
            trial -> {
              matchInTrial(graph, trial.builder(), perKeyLimit(imports, wanted));
              return gather(trial, variables, wanted);
            });
    Variable enough = context.newVariable("enough", found.type());
    Variable tooFew = context.newVariable("tooFew", Type.BOOLEAN);
    Expr lacking =
        Expressions.call(
            Operators.LESS,
            Expressions.call(
                ListFunctions.COALESCE,
                Expressions.call(ListFunctions.SIZE, found),
                Expressions.constant(0L)),
            Expressions.constant(wanted));
    builder.project(Map.of(tooFew, lacking));
    builder.project(Map.of(enough, Expressions.onlyIf(Expressions.not(tooFew), found)));
    Variable rest =
        joined(
            List.of(new Clause.Where(tooFew)),
            Stream.concat(imports.stream(), Stream.of(tooFew)).toList(),
            whole -> {
              matchFromRows(graph, whole.builder());
              return gather(whole, variables, wanted);
            });

    Variable row = context.newVariable("match", found.type().item());
    Variable index = context.newVariable("index", Type.INTEGER);
    DraftPlan lists = builder.plan();
    builder.replace(
        lists.then(
            new LogicalOperator.Unwind(
                Expressions.call(ListFunctions.COALESCE, enough, rest), row, index),
            List.of(row, index),
            first ? (double) wanted : lists.rows() * (double) wanted));
    Map<Variable, Expr> columns = new LinkedHashMap<>();
    variables.forEach(
        it ->
            columns.put(
                it,
                Expressions.call(
                    Operators.SUBSCRIPT, row, Expressions.constant((long) columns.size()))));
    builder.project(columns);
    if (first) {
      // It changes no row, and tells the joins above that they have few.
      builder.add(new LogicalOperator.Top(List.of(), null, 0, wanted, false), List.of(), 1);
    }
  }

  private static PerKeyLimit perKeyLimit(List<Variable> imports, long wanted) {
    return new PerKeyLimit(
        imports, Math.max(wanted, imports.isEmpty() ? ROWS_PER_TASK : ROWS_PER_KEY));
  }

  /** Joins the rows with the one value of an inner query, which is null where it has no row. */
  private Variable joined(
      List<Clause> clauses, List<Variable> imports, Function<ClausePlanner, Variable> finish) {
    List<Variable> values = new ArrayList<>();
    new SubqueryPlanner(context, builder)
        .join(JoinKind.LEFT_OUTER, clauses, imports, inner -> values.add(finish.apply(inner)));
    return values.get(0);
  }

  /** Puts the first rows into one list. */
  private Variable gather(ClausePlanner rows, List<Variable> variables, long count) {
    Expr.Aggregation all =
        new Expr.Aggregation(
            Aggregator.COLLECT,
            false,
            List.of(Expressions.call(Operators.LIST, List.<Expr>copyOf(variables))));
    Variable list = context.newVariable("matches", all.type());
    rows.top(0, count, false);
    rows.group(List.of(), Map.of(list, all), false);
    return list;
  }

  /**
   * Joins the rows with what tells whether a subquery has a match, if a trial pays, and gives that.
   */
  Optional<Expr> exists(Expr.Subquery subquery) {
    List<Variable> imports = subquery.imports();
    QueryGraph graph = patternOf(subquery).orElse(null);
    if (graph == null) {
      return Optional.empty();
    } else if (context.form().matchesInOneTask()) {
      List<Clause> one = List.of(new Clause.Match(graph), new Clause.Page(0, 1));
      return imports.isEmpty() && hasLongPath(graph)
          ? Optional.of(Expressions.notNull(flag(one, imports, rows -> {})))
          : Optional.empty();
    } else if (worthStopping(graph, imports, 1).isEmpty()) {
      return Optional.empty();
    }
    Variable sure =
        flag(List.of(), imports, rows -> matchInTrial(graph, rows, perKeyLimit(imports, 1)));
    Variable rest =
        flag(
            List.of(new Clause.Where(Expressions.call(Operators.IS_NULL, sure))),
            Stream.concat(imports.stream(), Stream.of(sure)).toList(),
            rows -> matchFromRows(graph, rows));
    return Optional.of(Expressions.notNull(Expressions.call(ListFunctions.COALESCE, sure, rest)));
  }

  /** The same by a filter, which a chained traversal checks up to its first match. */
  Optional<Expr> existsAsFilter(Expr.Subquery subquery) {
    return patternOf(subquery)
        .filter(graph -> context.form().matchesInOneTask() && hasLongPath(graph))
        .map(graph -> flag(List.of(new Clause.Where(subquery)), subquery.imports(), rows -> {}))
        .map(Expressions::notNull);
  }

  /** The pattern of an {@code EXISTS} that has a row wherever that matches. */
  private Optional<QueryGraph> patternOf(Expr.Subquery subquery) {
    List<Clause> clauses = MergeMatches.apply(subquery.clauses());
    return subquery.kind() == Syntax.Yield.EXISTS
            && context.uses(Optimization.STOP_EARLY)
            && !Expressions.isRandom(subquery)
            && !clauses.isEmpty()
            && clauses.get(0) instanceof Clause.Match match
            && clauses.stream().skip(1).allMatch(Clause.Let.class::isInstance)
        ? Optional.of(match.graph())
        : Optional.empty();
  }

  /** A column that is true where the inner query has a row, and else null. */
  private Variable flag(
      List<Clause> clauses, List<Variable> imports, Consumer<PlanBuilder> matcher) {
    Variable flag = context.newVariable("found", Type.BOOLEAN);
    Expr.Aggregation any = new Expr.Aggregation(Aggregator.MAX, false, List.of(Expressions.TRUE));
    return joined(
        clauses,
        imports,
        inner -> {
          matcher.accept(inner.builder());
          inner.group(List.of(), Map.of(flag, any), false);
          return flag;
        });
  }

  private static boolean hasLongPath(QueryGraph graph) {
    return graph.repetitions().stream().anyMatch(it -> it.bounds().isLong());
  }

  /** Gives the pattern's joins in one line, unless a trial would cost about as much as they do. */
  private Optional<DraftPlan> worthStopping(QueryGraph graph, List<Variable> imports, long wanted) {
    if (!context.uses(Optimization.STOP_EARLY)
        || (graph.edges().size() < 2 && graph.repetitions().isEmpty())
        || graph.repetitions().stream().anyMatch(it -> it.search() != PathPattern.Search.EVERY)
        || new Clause.Match(graph)
            .expressions()
            .anyMatch(
                it ->
                    Expressions.isRandom(it)
                        || Expressions.contains(it, Expr.Subquery.class::isInstance))) {
      return Optional.empty();
    }
    DraftPlan input = SubqueryPlanner.argument(context, builder.plan(), imports);
    PlanBuilder rows = new PlanBuilder(context, input);
    Estimate known = context.estimateOf(builder.plan());
    new MatchPlanner(context, rows, Set.of()).addJoined(graph, linear(rows, null));
    context.remember(known);
    DraftPlan plan = rows.plan();
    double read = input.rows() + scans(plan).mapToDouble(DraftPlan::rows).sum();
    double gain = context.form().matchesInOneTask() ? GAIN_OVER_CHAINED : GAIN;
    boolean pays = plan.cost() > gain * read && plan.rows() > gain * (double) wanted * input.rows();
    // A rule takes no path for a long one.
    boolean unknown = !context.estimator().isMeasured() && hasLongPath(graph);
    return pays || unknown ? Optional.of(plan) : Optional.empty();
  }

  private static Stream<DraftPlan> scans(DraftPlan plan) {
    return plan.inputs().isEmpty()
        ? Stream.of(plan)
            .filter(
                it ->
                    !(it.operator() instanceof LogicalOperator.Argument
                        || it.equals(DraftPlan.UNIT)))
        : plan.inputs().stream().flatMap(EarlyStop::scans);
  }

  private LinearOrder linear(PlanBuilder rows, @Nullable PerKeyLimit perKeyLimit) {
    return new LinearOrder(context, !rows.plan().equals(DraftPlan.UNIT), perKeyLimit);
  }

  private void matchInTrial(QueryGraph graph, PlanBuilder rows, PerKeyLimit perKeyLimit) {
    new MatchPlanner(context, rows, Set.of()).addJoined(graph, linear(rows, perKeyLimit));
  }

  private void matchFromRows(QueryGraph graph, PlanBuilder rows) {
    new MatchPlanner(context, rows, Set.of()).addFromRows(graph, linear(rows, null));
  }
}
