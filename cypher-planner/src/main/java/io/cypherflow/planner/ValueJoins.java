package io.cypherflow.planner;

import io.cypherflow.functions.JoinKeys;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Band;
import io.cypherflow.plan.LogicalOperator.Cross;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pairs two plans that share no variable, by what their predicates say of their values. Only where
 * those say nothing of use is every pair tried.
 *
 * <pre>
 * a.x = b.y                    a join on values
 * b.y IN a.xs OR a.z = b.z     a join of each row's keys: (0, each of xs), (1, z)
 * a.x < b.y < a.x + 5          a lookup in b, sorted by y
 * </pre>
 *
 * @param predicates those that need both sides
 * @param rows how many pairs pass them
 */
record ValueJoins(PlanContext context, Side left, Side right, List<Expr> predicates, double rows) {
  /** To try all pairs with so few rows costs less than anything else. */
  private static final double FEW = 4;

  /** How many rows must look into a table that is larger than they are, for sorting it to pay. */
  private static final double WORTH_A_SORT = 30;

  private static final double KEYS_PER_LIST = 10;

  /**
   * One of the plans.
   *
   * @param supplies tests whether it has some columns
   * @param finished whether its rows have matched their whole part of the pattern. Only for those
   *     is a value computed that may fail.
   */
  record Side(DraftPlan plan, Predicate<Set<Column>> supplies, boolean finished) {
    boolean gives(Expr value) {
      Set<Column> read = Expressions.columns(value);
      return !read.isEmpty() && supplies.test(read) && (finished || !Expressions.mayFail(value));
    }
  }

  /** A test that holds if two lists, one of each side, have an equal item. */
  private record Link(Expr test, Expr leftKeys, Expr rightKeys) {}

  /** Empty if every pair must be tried. */
  Optional<DraftPlan> plan() {
    return onEqualities()
        .or(
            () ->
                Math.min(left.plan.rows(), right.plan.rows()) <= FEW
                    ? Optional.empty()
                    : onAnyKey().or(this::inBand));
  }

  DraftPlan everyPair(double pairs) {
    boolean leftIsLarge = left.plan.rows() >= right.plan.rows();
    return cross(leftIsLarge ? left : right, leftIsLarge ? right : left, null, pairs);
  }

  private DraftPlan cross(Side probe, Side table, @Nullable Band band, double pairs) {
    DraftPlan all = probe.plan.with(new Cross(band), table.plan, table.plan.variables(), pairs);
    return predicates.isEmpty()
        ? all
        : all.then(new LogicalOperator.Select(Expressions.and(predicates)), List.of(), rows);
  }

  /** The predicates as they were written. */
  private Stream<Expr> tests() {
    return predicates.stream()
        .map(it -> it instanceof Expr.Lenient lenient ? lenient.attempt().children().get(0) : it);
  }

  private Optional<DraftPlan> onEqualities() {
    List<Link> links =
        tests().filter(it -> Expressions.isCall(Operators.EQUAL, it)).flatMap(this::link).toList();
    return Optional.of(links)
        .filter(it -> !it.isEmpty())
        .map(
            it ->
                join(
                    left.plan,
                    right.plan,
                    links.stream().map(link -> link.leftKeys.children().get(0)).toList(),
                    links.stream().map(link -> link.rightKeys.children().get(0)).toList(),
                    predicates));
  }

  private DraftPlan join(
      DraftPlan first,
      DraftPlan second,
      List<Expr> firstKeys,
      List<Expr> secondKeys,
      List<Expr> tests) {
    Join join =
        new Join(JoinKind.INNER, List.of(), firstKeys, secondKeys, Expressions.and(tests), false);
    return first.with(join, second, second.variables(), rows);
  }

  private Stream<Link> link(Expr test) {
    boolean inList = Expressions.isCall(Operators.IN, test);
    if (!(inList || Expressions.isCall(Operators.EQUAL, test))
        || (inList && Expressions.isCall(ListFunctions.RANGE, test.children().get(1)))) {
      return Stream.empty();
    }
    Expr first = Expressions.call(Operators.LIST, test.children().get(0));
    Expr second =
        inList ? test.children().get(1) : Expressions.call(Operators.LIST, test.children().get(1));
    return Stream.of(new Link(test, first, second), new Link(test, second, first))
        .filter(it -> left.gives(it.leftKeys) && right.gives(it.rightKeys))
        .filter(
            it -> (left.finished && right.finished) || !inList || second.type().isAlways(Type.LIST))
        .limit(1);
  }

  private Optional<DraftPlan> onAnyKey() {
    return tests()
        .map(this::alternatives)
        .filter(links -> !links.isEmpty())
        .findFirst()
        .map(this::onAnyOf);
  }

  /**
   * A link for each way that the test can hold, or none. What an alternative guards must not fail.
   */
  private List<Link> alternatives(Expr test) {
    List<Expr> ways =
        test instanceof Expr.Logic logic && logic.connective() == Syntax.Connective.OR
            ? logic.children()
            : List.of(test);
    List<Link> links =
        ways.stream()
            .flatMap(
                way ->
                    Expressions.conjuncts(way).stream()
                        .filter(it -> it.equals(way) || !Expressions.mayFail(it))
                        .flatMap(this::link)
                        .limit(1))
            .toList();
    return links.size() == ways.size() ? links : List.of();
  }

  /** A pair that has several keys in common is kept for the first. */
  private DraftPlan onAnyOf(List<Link> links) {
    Variable leftKey = context.newVariable("key", Type.LIST);
    Variable rightKey = context.newVariable("key", Type.LIST);
    List<Expr> tests = new ArrayList<>(predicates);
    if (links.size() == 1) {
      // The keys say it all, so no row need carry its list.
      tests.remove(links.get(0).test);
    } else {
      List<Expr> firstWay = new ArrayList<>();
      for (Link link : links) {
        firstWay.addAll(List.of(link.test, Expressions.constant(firstWay.size() / 2L)));
      }
      firstWay.add(Expressions.NULL);
      tests.add(
          Expressions.call(
              Operators.EQUAL,
              Expressions.call(Operators.SUBSCRIPT, leftKey, Expressions.constant(0L)),
              new Expr.Case(firstWay, Type.INTEGER)));
    }
    return join(
        withKeys(left.plan, links.stream().map(Link::leftKeys).toList(), leftKey),
        withKeys(right.plan, links.stream().map(Link::rightKeys).toList(), rightKey),
        List.of(leftKey),
        List.of(rightKey),
        tests);
  }

  private DraftPlan withKeys(DraftPlan plan, List<Expr> lists, Variable key) {
    Variable index = context.newVariable("index", Type.INTEGER);
    double keys =
        lists.stream()
            .mapToDouble(
                it -> Expressions.isCall(Operators.LIST, it) ? it.children().size() : KEYS_PER_LIST)
            .sum();
    return plan.then(
        new LogicalOperator.Unwind(Expressions.call(JoinKeys.ALL, lists), key, index),
        List.of(key, index),
        plan.rows() * keys);
  }

  /** The smaller side is sorted, unless only the larger has a value with both bounds. */
  private Optional<DraftPlan> inBand() {
    Side large = left.plan.rows() >= right.plan.rows() ? left : right;
    Side small = left.plan.rows() >= right.plan.rows() ? right : left;
    Optional<Band> inSmall = band(large, small);
    Optional<Band> inLarge =
        band(small, large).filter(it -> it.isClosed() && small.plan.rows() > WORTH_A_SORT);
    return inLarge.isPresent() && inSmall.filter(Band::isClosed).isEmpty()
        ? inLarge.map(band -> cross(small, large, band, rows))
        : inSmall.map(band -> cross(large, small, band, rows));
  }

  private Optional<Band> band(Side probe, Side table) {
    Map<Expr, Band> bands = new LinkedHashMap<>();
    tests()
        .flatMap(ValueJoins::orders)
        .forEach(
            order -> {
              Expr lesser = order.get(0);
              Expr greater = order.get(1);
              if (probe.gives(lesser) && table.gives(greater)) {
                bands.merge(greater, new Band(greater, lesser, null), Band::and);
              } else if (table.gives(lesser) && probe.gives(greater)) {
                bands.merge(lesser, new Band(lesser, null, greater), Band::and);
              }
            });
    return bands.values().stream().max(Comparator.comparing(Band::isClosed));
  }

  /** The pairs of values that a test puts in order, the lesser first. */
  private static Stream<List<Expr>> orders(Expr test) {
    List<Expr> sides = test.children();
    if (Expressions.isCall(Operators.LESS, test) || Expressions.isCall(Operators.AT_MOST, test)) {
      return Stream.of(sides);
    } else if (Expressions.isCall(Operators.GREATER, test)
        || Expressions.isCall(Operators.AT_LEAST, test)) {
      return Stream.of(List.of(sides.get(1), sides.get(0)));
    } else if (Expressions.isCall(Operators.IN, test)
        && Expressions.isCall(ListFunctions.RANGE, sides.get(1))
        && sides.get(1).children().size() == 2) {
      List<Expr> ends = sides.get(1).children();
      return Stream.of(List.of(ends.get(0), sides.get(0)), List.of(sides.get(0), ends.get(1)));
    }
    return Stream.empty();
  }
}
