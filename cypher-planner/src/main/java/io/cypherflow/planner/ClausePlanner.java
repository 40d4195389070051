package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Union;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Group;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.Match;
import io.cypherflow.query.Clause.OptionalMatch;
import io.cypherflow.query.Clause.OrderBy;
import io.cypherflow.query.Clause.Page;
import io.cypherflow.query.Clause.UnionAll;
import io.cypherflow.query.Clause.Unwinding;
import io.cypherflow.query.Clause.Where;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a list of clauses, one on top of the other.
 *
 * <p>Order is a column, not an arrangement: {@code ORDER BY} and {@code UNWIND} compute a key for
 * each row, which {@code LIMIT}, {@code collect} and the result then sort by. So joins in between
 * need not keep any order, and an order that nothing asks for costs nothing.
 */
final class ClausePlanner {
  private static final double ITEMS_PER_LIST = 10;

  private static final double RECORDS_PER_FILE = 1e6;

  private final PlanContext context;
  private final DraftPlan start;
  private final List<Variable> partition;
  private final Set<Variable> existing;
  private final PlanBuilder builder;

  /** The variables that a {@code MATCH} has bound, which no row has null in. */
  private final Set<Expr> matched = new HashSet<>();

  private @Nullable Variable order;

  /** Whether the result follows the order. If not, only {@code collect} and {@code LIMIT} do. */
  private boolean sortsResult;

  /**
   * Whether the order covers all rows. An UNWIND of unordered rows only orders each row's items,
   * which is not worth keeping through a match or a grouping.
   */
  private boolean totallyOrdered = true;

  /**
   * Starts on top of a plan.
   *
   * @param partition in a subquery, the variables from outside: it runs once for each combination
   * @param existing vertices that need no check, as the result is joined with rows that have them
   */
  ClausePlanner(
      PlanContext context, DraftPlan start, List<Variable> partition, Set<Variable> existing) {
    this.context = context;
    this.start = start;
    this.partition = partition;
    this.existing = existing;
    this.builder = new PlanBuilder(context, start);
  }

  PlanBuilder builder() {
    return builder;
  }

  @Nullable Variable resultOrder() {
    return sortsResult ? order : null;
  }

  /** What {@code collect} and {@code LIMIT} would follow now. */
  @Nullable Variable order() {
    return order;
  }

  void add(List<Clause> clauses) {
    List<Clause> written = MergeMatches.apply(clauses);
    List<Clause> merged = new ArrayList<>(written);
    for (int i = 0; i < merged.size(); i++) {
      if (merged.get(i) instanceof OptionalMatch && merged.get(i).equals(written.get(i))) {
        List<Clause> rest = merged.subList(i, merged.size());
        Collections.copy(rest, new IndependentOptionals(context, builder).apply(List.copyOf(rest)));
      }
      if (merged.get(i) instanceof Match match) {
        match(match.graph(), merged.subList(i + 1, merged.size()));
      } else {
        add(merged.get(i));
      }
    }
  }

  private void match(QueryGraph graph, List<Clause> later) {
    MatchPlanner planner = new MatchPlanner(context, builder, existing);
    if (!later.isEmpty() && later.get(0) instanceof Clause.Shortest selector) {
      planner.addForSelector(graph, selector.choice());
    } else if (!new EarlyStop(context, builder)
        .matchSome(graph, later, order == null && partition.isEmpty())) {
      planner.add(graph, graph.repetitions().isEmpty() ? List.of() : PathGuards.demandsOf(later));
    }
    matched.addAll(graph.variables());
    keepOnlyTotalOrder();
  }

  private void add(Clause clause) {
    if (clause instanceof OptionalMatch optional) {
      new SubqueryPlanner(context, builder)
          .join(JoinKind.LEFT_OUTER, optional.clauses(), optional.imports(), inner -> {});
      keepOnlyTotalOrder();
    } else if (clause instanceof Let let) {
      builder.project(let.bindings());
    } else if (clause instanceof Where where) {
      builder.select(Expressions.conjuncts(where.predicate()));
    } else if (clause instanceof Unwinding unwind) {
      unwind(unwind);
    } else if (clause instanceof Clause.Supplied supplied) {
      supply(supplied.slot());
    } else if (clause instanceof Clause.Subcall call) {
      call(call);
    } else if (clause instanceof Clause.Invocation call) {
      builder.add(
          new LogicalOperator.Invoke(call.name(), call.flow(), call.arguments(), call.results()),
          List.copyOf(call.results()),
          RECORDS_PER_FILE);
    } else if (clause instanceof Group group) {
      group(group.keys(), group.aggregations(), true);
    } else if (clause instanceof OrderBy sort) {
      sort(sort);
    } else if (clause instanceof Page page) {
      top(page.skip(), page.limit(), false);
    } else if (clause instanceof Clause.Shortest shortest) {
      orderBy(List.of(shortest.length()), List.of(false));
      top(
          Stream.concat(partition.stream(), shortest.ends().stream()).distinct().toList(),
          0,
          shortest.choice().count(),
          shortest.choice().groups());
      order = null;
      keepOnlyTotalOrder();
    } else if (clause instanceof Clause.Resume resume) {
      Slot slot = resume.slot();
      DraftPlan held =
          new DraftPlan(
              new LogicalOperator.Given(slot, resume.counted()),
              List.of(),
              List.copyOf(slot.columns()),
              resume.rows());
      // In a call, they are the rows that its writes have left for each row outside.
      builder.replace(
          partition.isEmpty()
              ? held
              : builder
                  .plan()
                  .with(
                      LogicalOperator.Join.on(
                          JoinKind.INNER,
                          partition.stream().filter(slot.variables()::contains).toList(),
                          false),
                      held,
                      held.variables(),
                      held.rows()));
      order = slot.serial();
      sortsResult = true;
    } else {
      union((UnionAll) clause);
    }
  }

  private void keepOnlyTotalOrder() {
    totallyOrdered &= order != null;
    sortsResult = totallyOrdered;
  }

  /** Each row's results keep their own order. */
  private void call(Clause.Subcall call) {
    @Nullable Variable[] inner = {null};
    boolean[] total = {false};
    new SubqueryPlanner(context, builder)
        .join(
            call.optional() ? JoinKind.LEFT_OUTER : JoinKind.INNER,
            call.clauses(),
            call.imports(),
            planned -> {
              inner[0] = planned.resultOrder();
              total[0] = planned.totallyOrdered;
            });
    Variable own = inner[0];
    if (own == null) {
      keepOnlyTotalOrder();
      return;
    }
    Expr outer =
        order != null
            ? order
            : Expressions.call(
                ListFunctions.FINGERPRINT,
                Expressions.call(Operators.LIST, List.<Expr>copyOf(call.imports())));
    totallyOrdered &= total[0];
    orderBy(List.of(outer, own), List.of(false, false));
  }

  private void supply(Slot slot) {
    DraftPlan before = builder.plan();
    DraftPlan items =
        new DraftPlan(
            new LogicalOperator.Given(slot, false),
            List.of(),
            List.copyOf(slot.variables()),
            RECORDS_PER_FILE);
    builder.replace(
        before.equals(DraftPlan.UNIT)
            ? items
            : items.with(
                new LogicalOperator.Cross(null),
                before,
                before.variables(),
                items.rows() * before.rows()));
    keepOnlyTotalOrder();
  }

  private void unwind(Unwinding unwind) {
    Expr list = builder.prepare(unwind.list());
    if (order == null && !totallyOrdered) {
      orderBy(List.of(Expressions.call(ListFunctions.FINGERPRINT, list)), List.of(false));
    }
    Variable index = context.newVariable("index", Type.INTEGER);
    double items =
        list instanceof Expr.Constant constant && constant.value() instanceof List<?> known
            ? known.size()
            : list instanceof Expr.Call call && call.function().is(ScalarFunction.Trait.READS_FILE)
                ? recordsOf(call)
                : ITEMS_PER_LIST;
    builder.add(new Unwind(list, unwind.item(), index), List.of(unwind.item(), index), items);
    orderBy(order == null ? List.of(index) : List.of(order, index), List.of(false, false));
  }

  private static double recordsOf(Expr.Call load) {
    return load.children().get(0) instanceof Expr.Constant known
            && known.value() instanceof String url
        ? load.function().recordsAt(url).orElse(RECORDS_PER_FILE)
        : RECORDS_PER_FILE;
  }

  /** Ties keep their earlier order. */
  void sort(OrderBy sort) {
    List<Expr> keys = new ArrayList<>(sort.keys());
    List<Boolean> descending = new ArrayList<>(sort.descending());
    if (order != null && totallyOrdered) {
      keys.add(order);
      descending.add(false);
    }
    orderBy(keys, descending);
    totallyOrdered = true;
  }

  private void orderBy(List<Expr> keys, List<Boolean> descending) {
    List<Expr> arguments = new ArrayList<>(keys);
    arguments.add(0, Expressions.constant(descending.subList(0, keys.size()).stream().toList()));
    order = context.newVariable("order", Type.BYTES);
    sortsResult = true;
    builder.project(Map.of(order, Expressions.call(Operators.ORDER_KEY, arguments)));
  }

  void top(long skip, long limit, boolean withTies) {
    top(partition, skip, limit, withTies);
  }

  private void top(List<Variable> per, long skip, long limit, boolean withTies) {
    DraftPlan input = builder.plan();
    double rows = Math.min(input.rows(), (double) limit * context.groups(input, per));
    builder.replace(input.then(new Top(per, order, skip, limit, withTies), List.of(), rows));
  }

  /**
   * Groups the rows.
   *
   * @param evenIfEmpty whether, without keys, a partition with no rows gives a row too
   */
  void group(List<Variable> keys, Map<Variable, Aggregation> aggregations, boolean evenIfEmpty) {
    Map<Variable, Aggregation> prepared = new LinkedHashMap<>();
    aggregations.forEach(
        (variable, aggregation) -> {
          List<Expr> arguments = new ArrayList<>(builder.prepare(aggregation.children()));
          if (aggregation.aggregator() == Aggregator.COLLECT && order != null) {
            arguments.add(order);
          } else if (aggregation.aggregator() == Aggregator.COUNT
              && !aggregation.distinct()
              && matched.contains(arguments.get(0))) {
            // As count(*), it needs no column, so its matches need not be listed.
            arguments.set(0, Expressions.TRUE);
          }
          prepared.put(variable, aggregation.with(arguments));
        });
    Variable earlier = keys.isEmpty() || !totallyOrdered ? null : order;
    order = earlier == null ? null : context.newVariable("order", Type.BYTES);
    totallyOrdered = keys.isEmpty() || earlier != null;
    if (earlier != null && order != null) {
      // Groups come in the order of their first rows.
      prepared.put(order, new Aggregation(Aggregator.MIN, false, List.of(earlier)));
    }
    DraftPlan input = builder.plan();
    Set<Variable> columns = new LinkedHashSet<>(partition);
    columns.addAll(keys);
    double rows = context.groups(input, columns);
    columns.addAll(prepared.keySet());
    prepared.forEach(
        (variable, aggregation) -> {
          if (aggregation.aggregator() == Aggregator.COLLECT) {
            context.defineList(
                variable,
                aggregation.children().get(0),
                Math.max(1, input.rows() / Math.max(1, rows)));
          }
        });
    List<DraftPlan> inputs = keys.isEmpty() && evenIfEmpty ? List.of(input, start) : List.of(input);
    builder.replace(
        new DraftPlan(
            new Aggregate(partition, keys, prepared), inputs, List.copyOf(columns), rows));
  }

  private void union(UnionAll union) {
    List<DraftPlan> parts = new ArrayList<>();
    for (List<Clause> clauses : union.parts()) {
      ClausePlanner part = new ClausePlanner(context, start, partition, existing);
      part.add(clauses);
      // The parts follow each other, each in its own order.
      Variable own = part.resultOrder();
      Expr number = Expressions.constant((long) parts.size());
      part.orderBy(own == null ? List.of(number) : List.of(number, own), List.of(false, false));
      if (parts.isEmpty()) {
        order = context.newVariable("order", Type.BYTES);
      }
      part.builder.project(Map.of(requireNonNull(order), requireNonNull(part.order)));
      totallyOrdered &= part.totallyOrdered;
      sortsResult |= own != null || part.totallyOrdered;
      parts.add(part.builder.plan());
    }
    List<Column> columns = new ArrayList<>(partition);
    columns.addAll(union.outputs());
    columns.add(requireNonNull(order));
    builder.replace(
        new DraftPlan(
            new Union(), parts, columns, parts.stream().mapToDouble(DraftPlan::rows).sum()));
  }
}
