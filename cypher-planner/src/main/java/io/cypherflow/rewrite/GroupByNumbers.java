package io.cypherflow.rewrite;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Groups and counts a traversal's vertices by their numbers in the store. A number is at hand and
 * is one word, while an id must be read and has twelve bytes. The id is still read where it is
 * returned.
 *
 * <pre>
 * Aggregate(count(DISTINCT t) by p) <- Traverse [p, t]
 * becomes   Aggregate(count(DISTINCT number(t)) by number(p)) <- Traverse [number(p), number(t)]
 * </pre>
 */
public final class GroupByNumbers implements Rewrite {
  /**
   * Fewer groups than this fit any task's table, so it does not matter in which order their rows
   * come.
   */
  private static final double MANY_GROUPS = 20_000;

  @Override
  public Plan apply(Plan plan) {
    if (!(plan.operator() instanceof LogicalOperator.Aggregate aggregate)) {
      return plan;
    }
    Plan source = plan.input();
    while (source.operator() instanceof LogicalOperator.Select
        || source.operator() instanceof LogicalOperator.Project) {
      source = source.input();
    }
    if (!(source.operator() instanceof LogicalOperator.Traverse traverse)) {
      return plan;
    }
    Plan matches = source;
    Predicate<Expr> isStored =
        it ->
            it instanceof Variable vertex
                && vertex.type().is(Kind.VERTEX)
                && traverse.names(vertex)
                && isMatchedInStore(vertex, matches);
    Map<Variable, Expr.Aggregation> aggregations = new LinkedHashMap<>(aggregate.aggregations());
    aggregations.replaceAll(
        (name, it) ->
            it.aggregator() == Aggregator.COUNT && isStored.test(it.children().get(0))
                ? it.with(
                    List.of(
                        new Attribute((Variable) it.children().get(0), new Field.StoreNumber())))
                : it);
    LogicalOperator.Aggregate numbered =
        new LogicalOperator.Aggregate(
            aggregate.partition(),
            aggregate.keys(),
            aggregations,
            aggregate.weights(),
            aggregate.keys().stream().filter(isStored).toList());
    if (numbered.equals(aggregate)) {
      return plan;
    }
    Set<Column> needed = new LinkedHashSet<>(plan.columns());
    needed.removeAll(aggregations.keySet());
    Stream.of(numbered.partition(), numbered.keyColumns(), numbered.weights())
        .forEach(needed::addAll);
    aggregations.values().forEach(it -> needed.addAll(Expressions.columns(it)));
    List<Variable> groupedBy = plan.rows() >= MANY_GROUPS ? numbered.numbered() : List.of();
    return plan.withOperator(numbered).withInput(0, supplying(plan.input(), needed, groupedBy));
  }

  /** Any other vertex, such as a parameter's, may have no number. */
  private static boolean isMatchedInStore(Variable vertex, Plan plan) {
    boolean passes = plan.inputsThatRun().size() == 1 && plan.input().columns().contains(vertex);
    return passes
        ? isMatchedInStore(vertex, plan.input())
        : plan.operator() instanceof LogicalOperator.Traverse;
  }

  /** The plan with the numbers that are needed, and without the vertices that no longer are. */
  private static Plan supplying(Plan plan, Set<Column> needed, List<Variable> groupedBy) {
    Set<Column> columns = new LinkedHashSet<>(plan.columns());
    columns.removeIf(
        it -> it instanceof Variable && it.type().is(Kind.VERTEX) && !needed.contains(it));
    needed.stream()
        .filter(
            it ->
                it instanceof Attribute attribute && attribute.field() instanceof Field.StoreNumber)
        .forEach(columns::add);
    if (plan.operator() instanceof LogicalOperator.Traverse traverse) {
      return new Plan(
          new LogicalOperator.Traverse(traverse.patterns(), traverse.count(), null, groupedBy),
          plan.inputs(),
          List.copyOf(columns),
          plan.rows());
    }
    Set<Column> read = new LinkedHashSet<>(columns);
    (plan.operator() instanceof LogicalOperator.Project project
            ? project.bindings().values()
            : List.of(((LogicalOperator.Select) plan.operator()).predicate()))
        .forEach(it -> read.addAll(Expressions.columns(it)));
    return new Plan(
        plan.operator(),
        List.of(supplying(plan.input(), read, groupedBy)),
        List.copyOf(columns),
        plan.rows());
  }
}
