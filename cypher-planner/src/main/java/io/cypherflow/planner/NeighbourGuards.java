package io.cypherflow.planner;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Guard;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax.Loop;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the guards of a loop over the positions in a path, whose test reads one step or two in a
 * row.
 *
 * <pre>all(i IN range(1, size(r) - 1) WHERE r[i - 1].at < r[i].at)</pre>
 */
final class NeighbourGuards {
  private final PlanContext context;
  private final Repetition repetition;
  private final Variable index;

  /** The subscripts in the test. */
  private final Map<Expr, Item> items = new LinkedHashMap<>();

  /** A list's item, so many places after the index. */
  private record Item(PathList list, long offset) {}

  /** An expression plus a constant. */
  private record Sum(Expr term, long constant) {
    static Sum of(Expr expr) {
      boolean minus = Expressions.isCall(Operators.binary("-"), expr);
      if ((minus || Expressions.isCall(Operators.binary("+"), expr))
          && expr.children().get(1) instanceof Expr.Constant constant
          && constant.value() instanceof Long added
          && added == added.intValue()) {
        Sum first = of(expr.children().get(0));
        return new Sum(first.term, first.constant + (minus ? -added : added));
      }
      return new Sum(expr, 0);
    }
  }

  NeighbourGuards(PlanContext context, Repetition repetition, Variable index) {
    this.context = context;
    this.repetition = repetition;
    this.index = index;
  }

  Optional<Guard.Pair> of(Expr range, Expr test) {
    Expressions.forEachDeep(test, this::note);
    Sum end = Sum.of(range.children().get(1));
    PathList counted = PathList.countedBy(end.term, repetition).orElse(null);
    if (items.isEmpty()
        || range.children().size() > 2
        || counted == null
        || !isStepwise(counted)
        || !(range.children().get(0) instanceof Expr.Constant from
            && from.value() instanceof Long start)
        || !items.values().stream().allMatch(it -> it.list.path().equals(counted.path()))) {
      return Optional.empty();
    }
    long base = items.values().stream().mapToLong(Item::offset).min().orElseThrow();
    long span = items.values().stream().mapToLong(it -> stepOf(it, base)).max().orElseThrow();
    long last = end.constant + (counted.hasAllVertices() ? 1 : 0);
    if (span > 1 || start > -base || last + base + span < -1) {
      return Optional.empty();
    }
    Guard.Pair pair =
        span == 0
            ? PathGuards.everyStep(guard(test, base, 0).later())
            : new Guard.Pair(guard(test, base, 1), guard(test, base, 0));
    return Optional.of(pair).filter(it -> !it.forwards().columns().contains(index));
  }

  private void note(Expr part) {
    if (Expressions.isCall(Operators.SUBSCRIPT, part)) {
      Sum position = Sum.of(part.children().get(1));
      PathList.of(part.children().get(0), repetition)
          .filter(list -> position.term.equals(index) && isStepwise(list))
          .ifPresent(list -> items.put(part, new Item(list, position.constant)));
    }
  }

  /** Whether each step adds one item to it. */
  private static boolean isStepwise(PathList list) {
    return list.members().size() == (list.hasAllVertices() ? 2 : 1);
  }

  /**
   * Counted from the first step that the test reads. A vertex belongs to the step that reaches it.
   */
  private static long stepOf(Item item, long base) {
    return Math.max(0, item.offset - base - (item.list.hasAllVertices() ? 1 : 0));
  }

  private static Variable elementOf(Item item, long base) {
    return item.list.members().get(item.list.hasAllVertices() && item.offset > base ? 1 : 0);
  }

  /** Takes which of the two steps is the one at hand. What is read of the other is carried. */
  private Guard guard(Expr test, long base, int current) {
    Map<Expr, Guard.Carried> carried = new LinkedHashMap<>();
    Expr later =
        Expressions.rewrite(
            test,
            part -> {
              Item item = items.get(part instanceof Expr.Access access ? access.owner() : part);
              if (item == null) {
                return null;
              }
              Variable element = elementOf(item, base);
              Expr value =
                  part instanceof Expr.Access access
                      ? Expressions.access(element, access.field())
                      : element;
              return stepOf(item, base) == current
                  ? value
                  : carried
                      .computeIfAbsent(
                          value,
                          it ->
                              new Guard.Carried(
                                  context.newVariable("last", it.type()), Expressions.NULL, it))
                      .variable();
            });
    return new Guard(
        Expressions.TRUE, Expressions.TRUE, withoutNaming(later), List.copyOf(carried.values()));
  }

  /** A quantified pattern's condition names each element by a loop over a list of just that one. */
  private static Expr withoutNaming(Expr test) {
    return test instanceof Expr.Iterate loop
            && loop.loop() == Loop.ALL
            && Expressions.isCall(Operators.LIST, loop.list())
            && loop.list().children().equals(List.of(loop.item()))
        ? withoutNaming(loop.where())
        : test;
  }
}
