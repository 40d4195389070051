package io.cypherflow.planner;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.Optimization;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps optional matches from multiplying, where the aggregation after them would only undo that.
 * Each row is repeated once for each of them, and takes only that one.
 *
 * <pre>
 * OPTIONAL MATCH (a)-->(x) OPTIONAL MATCH (a)<--(y) RETURN a, count(DISTINCT x), count(DISTINCT y)
 * becomes
 * UNWIND [0, 1] AS turn OPTIONAL MATCH (a)-->(x) WHERE turn = 0 OPTIONAL MATCH (a)<--(y) WHERE turn = 1 ...
 * </pre>
 */
record IndependentOptionals(PlanContext context, PlanBuilder builder) {
  /** Takes the clauses that are still to be planned, and gives those to plan in their place. */
  List<Clause> apply(List<Clause> clauses) {
    Set<Column> outer = new HashSet<>(builder.plan().variables());
    int count = (int) clauses.stream().takeWhile(it -> isIndependent(it, outer)).count();
    if (count < 2
        || !context.uses(Optimization.SPLIT_OPTIONALS)
        || !undoesProduct(clauses.subList(count, clauses.size()), outer)) {
      return clauses;
    }
    Variable turn = context.newVariable("turn", Type.INTEGER);
    Variable index = context.newVariable("index", Type.INTEGER);
    builder.add(
        new LogicalOperator.Unwind(
            Expressions.constant(IntegerRange.of(0, count - 1, 1)), turn, index),
        List.of(turn, index),
        count);
    List<Clause> split = new ArrayList<>(clauses);
    for (int i = 0; i < count; i++) {
      Clause.OptionalMatch optional = (Clause.OptionalMatch) clauses.get(i);
      List<Clause> inner = new ArrayList<>(optional.clauses());
      inner.add(
          1,
          new Clause.Where(
              Expressions.call(Operators.EQUAL, turn, Expressions.constant((long) i))));
      split.set(
          i,
          new Clause.OptionalMatch(
              inner, Stream.concat(optional.imports().stream(), Stream.of(turn)).toList()));
    }
    return split;
  }

  private static boolean isIndependent(Clause clause, Set<Column> outer) {
    return clause instanceof Clause.OptionalMatch optional
        && outer.containsAll(optional.imports())
        && clause.expressions().noneMatch(Expressions::isRandom)
        && optional.clauses().get(0) instanceof Clause.Match match
        && match.graph().repetitions().stream()
            .allMatch(it -> it.search() == PathPattern.Search.EVERY)
        && optional.clauses().stream().noneMatch(Clause.Shortest.class::isInstance);
  }

  /**
   * The keys must not depend on the matches. An argument that does must be null wherever its match
   * is.
   */
  private static boolean undoesProduct(List<Clause> later, Set<Column> before) {
    Set<Column> outer = new HashSet<>(before);
    for (Clause clause : later) {
      if (clause.expressions().anyMatch(Expressions::isRandom)) {
        return false;
      } else if (clause instanceof Clause.Let let
          && let.bindings().values().stream()
              .allMatch(it -> outer.containsAll(Expressions.variables(it)))) {
        outer.addAll(let.bindings().keySet());
      } else {
        return clause instanceof Clause.Group group
            && outer.containsAll(group.keys())
            && group.aggregations().values().stream()
                .allMatch(
                    it ->
                        it.ignoresDuplicates()
                            && it.children().size() == 1
                            && (it.children().get(0) instanceof Column
                                || outer.containsAll(Expressions.variables(it))));
      }
    }
    return false;
  }
}
