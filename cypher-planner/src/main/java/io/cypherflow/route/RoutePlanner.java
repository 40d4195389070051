package io.cypherflow.route;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.functions.Operators;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Traverse;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Turns a traversal's patterns into one line of moves, which {@link PlanFragments} then cuts. */
public final class RoutePlanner {
  /** In nanoseconds: the least work that is worth a second task, or a work item of its own. */
  private static final double WORTH_A_TASK = Thresholds.lowered(4_000_000);

  private static final double WORTH_AN_EXCHANGE = 5 * WORTH_A_TASK;

  /** Enough items, or rows, for each task to even out their differences. */
  private static final int ITEMS_PER_TASK = 12;

  private final Traverse traverse;
  private final Layout output;
  private final QueryPlan query;
  private final int tasks;
  private final List<Itinerary.Turn> turns = new ArrayList<>();

  /** The vertices that the patterns so far have matched. */
  private final Set<Variable> notNull = new HashSet<>();

  private RoutePlanner(Traverse traverse, Layout output, QueryPlan query) {
    this.traverse = traverse;
    this.output = output;
    this.query = query;
    this.tasks = query.strategies().parallelism();
  }

  /** Takes a plan whose operator is a {@link Traverse}. */
  public static Route plan(
      Plan plan, Layout input, boolean inOneTask, Move.Emit emit, QueryPlan query) {
    Traverse traverse = (Traverse) plan.operator();
    RoutePlanner planner = new RoutePlanner(traverse, emit.output(), query);
    double cost = planner.order(input, plan.inputs().isEmpty() ? 1 : plan.input().rows());
    int least = (int) Math.max(1, Math.min(ITEMS_PER_TASK * planner.tasks, cost / WORTH_A_TASK));
    // Three items would keep one of two tasks busy twice as long as the other.
    int items = least > planner.tasks ? least + Math.floorMod(-least, planner.tasks) : least;
    List<Move> moves = new ArrayList<>();
    StoreForm form = query.form().of(traverse.patterns().get(0));
    int spread = form.matchesInOneTask() ? planner.whereToSpread(cost, inOneTask) : -1;
    for (Itinerary.Turn turn : planner.turns) {
      moves.add(
          turn.move() instanceof Move.Start start
              ? new Move.Start(
                  start.vertex(), start.labels(), start.leaving(), start.restrictions(), items)
              : turn.move());
    }
    return new Route(new PlanFragments(input, form, planner.tasks).cut(moves, spread, emit), items);
  }

  /** Gives the cost. */
  private double order(Layout input, double rows) {
    Set<Variable> bound = new LinkedHashSet<>();
    input.columns().forEach(column -> bound.add(column.variable()));
    Itinerary at = new Itinerary(List.of(), bound, new Estimate(rows, Map.of()), null, 0);
    bound.stream()
        .filter(traverse::names)
        .forEach(vertex -> turns.add(new Itinerary.Turn(new Move.Locate(vertex), rows, 0)));
    for (int i = 0; i < traverse.patterns().size(); i++) {
      Subpattern pattern = traverse.patterns().get(i);
      Itinerary after = order(at, pattern, readAfter(i));
      List<Itinerary.Turn> own = withChecks(at, pattern, after.turns());
      if (pattern.kind() == JoinKind.INNER) {
        turns.addAll(own);
        notNull.addAll(pattern.vertices().keySet());
      } else if (pattern.isTest() || !after.turns().isEmpty()) {
        Move.Nested.Use use =
            pattern.kind() == JoinKind.SEMI
                ? Move.Nested.Use.EXISTS
                : pattern.kind() == JoinKind.ANTI
                    ? Move.Nested.Use.NOT_EXISTS
                    : Move.Nested.Use.OPTIONAL;
        turns.add(
            new Itinerary.Turn(
                new Move.Nested(use, own.stream().map(Itinerary.Turn::move).toList(), null),
                at.rows().rows(),
                after.cost()));
      }
      at =
          pattern.isTest()
              ? new Itinerary(List.of(), at.bound(), at.rows(), after.home(), after.cost())
              : new Itinerary(List.of(), after.bound(), after.rows(), after.home(), after.cost());
    }
    return at.cost() + HopOrder.EMIT * (traverse.count() == null ? at.rows().rows() : 0);
  }

  private Itinerary order(Itinerary at, Subpattern pattern, Set<Variable> read) {
    List<Expr> checked =
        pattern.predicates().stream().filter(it -> !isInequality(it, pattern)).toList();
    return new HopOrder(pattern.withPredicates(checked), read, traverse, query).after(at);
  }

  private Set<Variable> readAfter(int pattern) {
    Set<Variable> read = new HashSet<>();
    List<Subpattern> later = traverse.patterns().subList(pattern + 1, traverse.patterns().size());
    Stream.concat(output.columns().stream(), new Traverse(later).read().stream())
        .forEach(it -> read.add(it.variable()));
    return read;
  }

  /** Whether it says that two of the pattern's vertices, or two of its edges, differ. */
  private static boolean isInequality(Expr predicate, Subpattern pattern) {
    return Expressions.isCall(Operators.NOT_EQUAL, predicate)
        && predicate.children().get(0) instanceof Variable first
        && predicate.children().get(1) instanceof Variable second
        && !first.equals(second)
        && first.type().isElement()
        && first.type().is(Kind.VERTEX) == second.type().is(Kind.VERTEX)
        && second.type().isElement()
        && pattern.variables().containsAll(List.of(first, second));
  }

  /**
   * Puts each predicate where its variables are bound, though after the cheaper hops that close a
   * cycle.
   */
  private List<Itinerary.Turn> withChecks(
      Itinerary before, Subpattern pattern, List<Itinerary.Turn> turns) {
    List<Itinerary.Turn> all = new ArrayList<>();
    Set<Variable> bound = new HashSet<>(before.bound());
    List<Expr> waiting = new ArrayList<>(pattern.predicates());
    Itinerary.Turn last =
        new Itinerary.Turn(new Move.Check(Expressions.TRUE), before.rows().rows(), before.cost());
    for (Map.Entry<Variable, Labels> vertex : pattern.vertices().entrySet()) {
      if (bound.contains(vertex.getKey())) {
        if (!vertex.getValue().isAny() || !notNull.contains(vertex.getKey())) {
          all.add(last.with(new Move.HasLabels(vertex.getKey(), vertex.getValue())));
        }
        waiting.remove(Expressions.notNull(vertex.getKey()));
      }
    }
    for (int i = 0; i <= turns.size(); i++) {
      Move next = i < turns.size() ? turns.get(i).move() : null;
      List<Expr> ready =
          waiting.stream().filter(it -> bound.containsAll(Expressions.variables(it))).toList();
      if (!ready.isEmpty() && !(next instanceof Move.Follow closing && closing.closes())) {
        all.add(last.with(new Move.Check(Expressions.and(ready))));
        waiting.removeAll(ready);
      }
      if (next != null) {
        last = turns.get(i);
        all.add(
            next instanceof Move.Follow hop
                ? last.with(
                    new Move.Follow(
                        hop.hop(), hop.closes(), takeUnlike(hop, bound, waiting, pattern), null))
                : last);
        bound.addAll(next.binds());
      }
    }
    return all;
  }

  /** Takes the inequalities between what a hop binds and what is bound, and gives the latter. */
  private static List<Variable> takeUnlike(
      Move.Follow hop, Set<Variable> bound, List<Expr> waiting, Subpattern pattern) {
    List<Variable> unlike = new ArrayList<>();
    for (Expr predicate : List.copyOf(waiting)) {
      Set<Variable> others = Expressions.variables(predicate);
      if (others.removeAll(hop.binds())
          && bound.containsAll(others)
          && isInequality(predicate, pattern)) {
        unlike.addAll(others);
        waiting.remove(predicate);
      }
    }
    return unlike.stream().distinct().toList();
  }

  /**
   * Where much work hangs on a few rows, those are dealt out as soon as they are enough. Gives the
   * index of the move that they go on with, or -1.
   */
  private int whereToSpread(double cost, boolean inOneTask) {
    double enough = (double) ITEMS_PER_TASK * tasks;
    boolean few = inOneTask;
    for (int i = 0; tasks > 1 && i + 1 < turns.size(); i++) {
      Itinerary.Turn turn = turns.get(i);
      if (turn.rows() < enough) {
        few = true;
      } else if (!few) {
        return -1;
      } else if (turns.get(i + 1).move().home() != null) {
        return cost - turn.cost() > WORTH_AN_EXCHANGE ? i + 1 : -1;
      }
    }
    return -1;
  }
}
