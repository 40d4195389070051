package io.cypherflow.plan;

import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What each step of a walk must pass, so that no path is walked that its predicates will drop. It
 * reads the step's variables, and those that are bound before the walk.
 *
 * <pre>
 * all(i IN range(0, size(r) - 2) WHERE r[i].at < r[i + 1].at)
 * is   later: last < r.at,   carried: last = r.at
 * </pre>
 *
 * @param filter cannot fail and does not depend on other steps, so a search may use it too
 * @param first for the first step, and {@code later} for each other. A walk on which one fails goes
 *     on unchecked, since it is for the predicate itself to raise that error.
 */
public record Guard(Expr filter, Expr first, Expr later, List<Carried> carried)
    implements Serializable {
  public static final Guard NONE = filtering(Expressions.TRUE);

  /** A value that a walk takes along. The tests see it as it was before their step. */
  public record Carried(Variable variable, Expr start, Expr next) implements Serializable {}

  /** The guards that one predicate gives: for a walk along its pattern, and for one against it. */
  public record Pair(Guard forwards, Guard backwards) implements Serializable {
    /** The variables that must be bound before the walk, given those of a step. */
    public Set<Variable> needs(List<Variable> chain) {
      return forwards.outerColumns(chain).stream()
          .map(Column::variable)
          .collect(Collectors.toSet());
    }
  }

  /** A property that must rise, or else fall, from each step to the next. */
  public record Trend(Attribute property, boolean rises, boolean strictly) {}

  public static Guard filtering(Expr filter) {
    return new Guard(filter, Expressions.TRUE, Expressions.TRUE, List.of());
  }

  public static Guard of(List<Pair> pairs, boolean backwards) {
    List<Guard> all = pairs.stream().map(backwards ? Pair::backwards : Pair::forwards).toList();
    return new Guard(
        and(all, Guard::filter),
        and(all, Guard::first),
        and(all, Guard::later),
        all.stream().flatMap(guard -> guard.carried.stream()).toList());
  }

  private static Expr and(List<Guard> guards, Function<Guard, Expr> part) {
    return Expressions.and(
        guards.stream().map(part).flatMap(it -> Expressions.conjuncts(it).stream()).toList());
  }

  /**
   * The edge that a predicate keeps off a path, if that is all it does. A filter can do as much.
   */
  public static Optional<Variable> avoidedEdge(Expr predicate, Variable path) {
    return Expressions.isCall(GraphFunctions.DISJOINT_EDGES, predicate)
            && predicate.children().contains(path)
        ? predicate.children().stream()
            .filter(it -> it.type().is(Kind.EDGE))
            .map(Variable.class::cast)
            .findFirst()
        : Optional.empty();
  }

  /** What its tests demand, if that is no more than a trend. */
  public Optional<Trend> trend() {
    if (!first.equals(Expressions.TRUE)
        || carried.size() != 1
        || !(carried.get(0).next instanceof Attribute property)
        || !(later instanceof Expr.Call test)
        || !test.function().name().matches("[<>]=?")
        || !Set.copyOf(test.children()).equals(Set.of(carried.get(0).variable, property))) {
      return Optional.empty();
    }
    String sign = test.function().name();
    boolean rises = sign.startsWith("<") == test.children().get(1).equals(property);
    return Optional.of(new Trend(property, rises, !sign.endsWith("=")));
  }

  public boolean isOnlyFilter() {
    return equals(filtering(filter));
  }

  public Stream<Expr> expressions() {
    return Stream.concat(
        Stream.of(filter, first, later),
        carried.stream().flatMap(it -> Stream.of(it.start, it.next)));
  }

  /** What it reads of a step, and of the row that the walk starts from. */
  public Set<Column> columns() {
    Set<Column> read = new LinkedHashSet<>();
    expressions().forEach(expr -> read.addAll(Expressions.columns(expr)));
    carried.forEach(it -> read.remove(it.variable));
    return read;
  }

  public Set<Column> outerColumns(List<Variable> chain) {
    Set<Column> read = columns();
    read.removeIf(column -> chain.contains(column.variable()));
    return read;
  }

  @Override
  public String toString() {
    Expr test = and(List.of(filtering(filter), filtering(later)), Guard::filter);
    return test.equals(Expressions.TRUE) ? "" : ", while " + test;
  }
}
