package io.cypherflow.planner;

import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.Guard.Carried;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax.Loop;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds what a predicate on a finished path demands of each step. A {@link Guard} may let too much
 * pass, since the predicate is still checked, but it never stops a path that the predicate keeps.
 */
record PathGuards(PlanContext context, PlanBuilder builder, Repetition repetition) {
  private static final Map<String, String> TURNED =
      Map.of("<", ">", "<=", ">=", "=", "=", ">=", "<=", ">", "<");

  List<Guard.Pair> of(List<Expr> predicates) {
    return predicates.stream()
        .filter(it -> Expressions.variables(it).contains(repetition.path()))
        .filter(it -> !Expressions.isRandom(it))
        .filter(it -> !Expressions.contains(it, Expr.Subquery.class::isInstance))
        .map(this::guards)
        .flatMap(Optional::stream)
        .filter(pair -> pair.forwards().expressions().allMatch(this::needsOnlyColumns))
        .toList();
  }

  /** The conditions that come right after a pattern, in terms of its own variables. */
  static List<Expr> demandsOf(List<Clause> later) {
    Map<Expr, Expr> names = new HashMap<>();
    List<Expr> demands = new ArrayList<>();
    for (Clause clause : later) {
      if (clause instanceof Clause.Let let) {
        let.bindings()
            .forEach(
                (name, value) -> {
                  if (isView(value)) {
                    names.put(
                        name,
                        Expressions.rewrite(
                            value, part -> part instanceof Variable ? names.get(part) : null));
                  }
                });
      } else if (clause instanceof Clause.Where where) {
        Expressions.conjuncts(where.predicate()).stream()
            .filter(it -> !Expressions.contains(it, Expr.Subquery.class::isInstance))
            .forEach(
                it ->
                    demands.add(
                        Expressions.rewrite(
                            it, part -> part instanceof Variable ? names.get(part) : null)));
      } else {
        break;
      }
    }
    return demands;
  }

  /** Whether it only names something, or gives a path or its elements. */
  private static boolean isView(Expr value) {
    return value instanceof Variable
        || Stream.of(
                GraphFunctions.NODES,
                GraphFunctions.RELATIONSHIPS,
                GraphFunctions.EVERY_NTH,
                GraphFunctions.BUILD_PATH)
            .anyMatch(function -> Expressions.isCall(function, value));
  }

  private boolean needsOnlyColumns(Expr expr) {
    return !Expressions.variables(expr).contains(repetition.path())
        && !new ElementLoader(context, builder).isNeededFor(expr);
  }

  private Optional<Guard.Pair> guards(Expr predicate) {
    Optional<Expr> negated = Expressions.argumentOf(Operators.NOT, predicate);
    Expr test = negated.orElse(predicate);
    if (test instanceof Expr.Iterate loop) {
      return negated.isPresent()
          ? loop.loop() == Loop.ANY ? each(loop, true) : Optional.empty()
          : loop.loop() == Loop.ALL || loop.loop() == Loop.NONE
              ? each(loop, loop.loop() == Loop.NONE)
              : Optional.empty();
    } else if (negated.isPresent()) {
      return Expressions.isCall(Operators.IN, test)
          ? without(test.children().get(0), test.children().get(1))
          : Optional.empty();
    } else if (test instanceof Expr.Reduce reduce && reduce.check() != null) {
      return accumulating(reduce, reduce.check());
    }
    return Guard.avoidedEdge(test, repetition.path())
        .flatMap(
            edge ->
                without(edge, Expressions.call(GraphFunctions.RELATIONSHIPS, repetition.path())))
        .or(() -> shorterThan(lengthFirst(test, repetition)));
  }

  /** Turns {@code 3 >= length(p)} around. */
  static Expr lengthFirst(Expr predicate, Repetition path) {
    return predicate instanceof Expr.Call call
            && TURNED.containsKey(call.function().name())
            && PathList.countedBy(call.children().get(1), path).isPresent()
        ? Expressions.call(
            Operators.binary(TURNED.get(call.function().name())),
            call.children().get(1),
            call.children().get(0))
        : predicate;
  }

  private Optional<Guard.Pair> each(Expr.Iterate loop, boolean negated) {
    Expr test = negated ? Expressions.not(loop.where()) : loop.where();
    return Expressions.isCall(ListFunctions.RANGE, loop.list())
        ? new NeighbourGuards(context, repetition, loop.item()).of(loop.list(), test)
        : each(loop.list(), element -> Expressions.substitute(test, loop.item(), element));
  }

  private Optional<Guard.Pair> without(Expr value, Expr list) {
    return each(list, element -> Expressions.call(Operators.NOT_EQUAL, element, value));
  }

  private Optional<Guard.Pair> each(Expr list, Function<Expr, Expr> test) {
    List<Variable> chain = repetition.chain();
    if (list instanceof Expr.Iterate mapped
        && mapped.loop() == Loop.LIST
        && mapped.where().equals(Expressions.TRUE)) {
      return each(
          mapped.list(),
          element -> test.apply(Expressions.substitute(mapped.result(), mapped.item(), element)));
    } else if (PathList.of(untrimmed(list), repetition).filter(PathList::hasAllVertices).isPresent()
        && !untrimmed(list).equals(list)) {
      // A walk's own ends may be those that are left out.
      return Optional.of(
          new Guard.Pair(
              afterFirst(test.apply(chain.get(0))),
              afterFirst(test.apply(chain.get(chain.size() - 1)))));
    }
    return PathList.of(list, repetition)
        .map(it -> everyStep(Expressions.and(it.members().stream().map(test).toList())));
  }

  /** The list, without a slice that drops no more than its ends. */
  private static Expr untrimmed(Expr list) {
    List<Expr> parts = list.children();
    boolean trims =
        Expressions.isCall(ListFunctions.TAIL, list)
            || (Expressions.isCall(Operators.SLICE, list)
                && isOneOf(parts.get(1), 0, 1)
                && isOneOf(parts.get(2), -1, Long.MAX_VALUE));
    return trims ? parts.get(0) : list;
  }

  private static boolean isOneOf(Expr number, long either, long or) {
    return number instanceof Expr.Constant constant
        && constant.value() instanceof Long value
        && (value == either || value == or);
  }

  private static Guard afterFirst(Expr test) {
    return new Guard(Expressions.TRUE, Expressions.TRUE, test, List.of());
  }

  static Guard.Pair everyStep(Expr test) {
    Guard guard =
        Expressions.mayFailAsPredicate(test)
            ? new Guard(Expressions.TRUE, test, test, List.of())
            : Guard.filtering(test);
    return new Guard.Pair(guard, guard);
  }

  /** An accumulator is only known to a walk that starts where its list does. */
  private Optional<Guard.Pair> accumulating(Expr.Reduce reduce, Expr check) {
    return PathList.of(reduce.list(), repetition)
        .filter(list -> list.path().equals(repetition.path()) && list.members().size() == 1)
        .map(
            list -> {
              Variable element = list.members().get(0);
              Expr next = Expressions.substitute(reduce.step(), reduce.item(), element);
              Expr test =
                  Expressions.substitute(
                      Expressions.substitute(check, reduce.item(), element),
                      reduce.accumulator(),
                      next);
              return new Guard.Pair(
                  carrying(new Carried(reduce.accumulator(), reduce.start(), next), test),
                  Guard.NONE);
            });
  }

  /** An upper bound on the length, which may differ from row to row. */
  private Optional<Guard.Pair> shorterThan(Expr predicate) {
    boolean strict = Expressions.isCall(Operators.LESS, predicate);
    if (!(strict
            || Expressions.isCall(Operators.AT_MOST, predicate)
            || Expressions.isCall(Operators.EQUAL, predicate))
        || PathList.countedBy(predicate.children().get(0), repetition).isEmpty()) {
      return Optional.empty();
    }
    Variable taken = context.newVariable("steps", Type.INTEGER);
    Expr next = Expressions.call(Operators.binary("+"), taken, Expressions.constant(1L));
    Expr test =
        Expressions.call(
            strict ? Operators.LESS : Operators.AT_MOST, next, predicate.children().get(1));
    Guard guard = carrying(new Carried(taken, Expressions.constant(0L), next), test);
    return Optional.of(new Guard.Pair(guard, guard));
  }

  private static Guard carrying(Carried value, Expr test) {
    return new Guard(Expressions.TRUE, test, test, List.of(value));
  }
}
