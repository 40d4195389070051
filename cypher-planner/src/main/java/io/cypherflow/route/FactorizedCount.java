package io.cypherflow.route;

import io.cypherflow.physical.Move;
import io.cypherflow.physical.Move.Nested;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reorders the moves of a plan fragment so that matches which nothing reads are counted, not
 * listed.
 *
 * <p>A row is emitted as soon as its variables are bound. The remaining moves fall into groups that
 * share no variable, and the counts of those groups multiply. Below, a vertex with 100 edges costs
 * two degree lookups in place of 10,000 rows.
 *
 * <pre>
 * Start p, Follow (p)-->(a), Follow (p)-->(b), Emit [p]
 * becomes   Start p, Emit [p], Count { Follow (p)-->(a) }, Follow (p)-->(b)
 * </pre>
 *
 * @param needs gives the variables that a move depends on
 */
record FactorizedCount(Function<Move, Set<Variable>> needs) {
  static List<Move> arrange(List<Move> moves, Move exit, Function<Move, Set<Variable>> needs) {
    Set<Variable> wanted = needs.apply(exit);
    // A limit can stop rows as they are made, but not the count of a path's trails.
    boolean listsPaths = exit instanceof Move.Emit emit && emit.count() == null;
    int end = moves.size();
    while (end > 0
        && !mustPrecede(moves.get(end - 1), wanted)
        && !(listsPaths && hasPath(moves.get(end - 1)))) {
      end--;
    }
    // A check costs less than the count of what it would drop.
    while (end < moves.size() && end > 0 && moves.get(end).binds().isEmpty()) {
      end++;
    }
    List<Move> arranged = new ArrayList<>(intersecting(moves.subList(0, end)));
    arranged.add(exit);
    arranged.addAll(new FactorizedCount(needs).counted(moves.subList(end, moves.size()), Set.of()));
    return arranged;
  }

  /** A path that goes on in other tasks is not counted here. */
  private static boolean mustPrecede(Move move, Set<Variable> wanted) {
    return !Collections.disjoint(move.binds(), wanted)
        || (move instanceof Move.Walk walk && walk.away() != null);
  }

  private static boolean hasPath(Move move) {
    return move instanceof Move.Walk
        || (move instanceof Nested nested
            && nested.use() == Nested.Use.OPTIONAL
            && nested.moves().stream().anyMatch(FactorizedCount::hasPath));
  }

  /** Takes the variables that change from one call of these moves to the next. */
  private List<Move> counted(List<Move> moves, Set<Variable> changing) {
    List<Move> result = new ArrayList<>();
    List<List<Move>> groups = groups(moves);
    for (int i = 0; i < groups.size(); i++) {
      List<Move> group = groups.get(i);
      Move first = group.get(0);
      List<Move> own = new ArrayList<>(List.of(intersecting(group).get(0)));
      own.addAll(
          counted(
              group.subList(1, group.size()),
              first instanceof Move.Start ? Set.of() : Set.copyOf(first.binds())));
      Variable key = keyOf(group, changing);
      if (group.size() == 1
          && first instanceof Nested optional
          && optional.use() == Nested.Use.OPTIONAL) {
        result.add(
            new Nested(Nested.Use.COUNT_OPTIONAL, counted(optional.moves(), Set.of()), null));
      } else if (key == null && (i == groups.size() - 1 || (group.size() == 1 && isTest(group)))) {
        result.addAll(own);
      } else {
        result.add(new Nested(Nested.Use.COUNT, own, key));
      }
    }
    return result;
  }

  private static boolean isTest(List<Move> group) {
    Move first = group.get(0);
    return first.binds().isEmpty()
        || (first instanceof Nested nested
            && (nested.use() == Nested.Use.EXISTS || nested.use() == Nested.Use.NOT_EXISTS));
  }

  /**
   * The one vertex that a group of several hops hangs on, if a hop before it may reach that many
   * times.
   */
  private @Nullable Variable keyOf(List<Move> group, Set<Variable> changing) {
    Set<Variable> outer = new HashSet<>();
    group.forEach(move -> outer.addAll(needs.apply(move)));
    group.forEach(move -> move.binds().forEach(outer::remove));
    boolean readsOnlyStore =
        group.stream()
            .allMatch(
                move ->
                    move.reads().stream()
                        .allMatch(it -> needs.apply(move).contains(it.variable())));
    Variable key = outer.size() == 1 ? outer.iterator().next() : null;
    return key != null
            && key.type().is(Kind.VERTEX)
            && changing.contains(key)
            && readsOnlyStore
            && group.stream().filter(move -> move.home() != null).count() > 1
        ? key
        : null;
  }

  /** Each in the order of its moves. Tests come first, since they may spare the others. */
  private List<List<Move>> groups(List<Move> moves) {
    int[] groupOf = new int[moves.size()];
    Map<Variable, Integer> binders = new HashMap<>();
    for (int i = 0; i < groupOf.length; i++) {
      groupOf[i] = i;
      for (Variable needed : needs.apply(moves.get(i))) {
        Integer binder = binders.get(needed);
        int merged = binder == null ? i : groupOf[binder];
        for (int j = 0; j < i; j++) {
          groupOf[j] = groupOf[j] == merged ? i : groupOf[j];
        }
      }
      for (Variable bound : moves.get(i).binds()) {
        binders.put(bound, i);
      }
    }
    Map<Integer, List<Move>> groups = new LinkedHashMap<>();
    for (int i = 0; i < groupOf.length; i++) {
      groups.computeIfAbsent(groupOf[i], unused -> new ArrayList<>()).add(moves.get(i));
    }
    return groups.values().stream()
        .sorted(Comparator.comparing(group -> !(group.size() == 1 && isTest(group))))
        .toList();
  }

  /** Tells each hop of the closing hop after it. */
  static List<Move> intersecting(List<Move> moves) {
    List<Move> result = new ArrayList<>(moves);
    for (int i = 0; i < moves.size(); i++) {
      if (moves.get(i) instanceof Nested nested) {
        result.set(i, new Nested(nested.use(), intersecting(nested.moves()), nested.key()));
      } else if (i + 1 < moves.size()
          && moves.get(i) instanceof Move.Follow open
          && !open.closes()
          && withoutNegation(moves.get(i + 1)) instanceof Move.Follow closing
          && closing.closes()
          && closing.hop().to().equals(open.hop().to())
          && !closing.hop().from().equals(open.hop().to())) {
        result.set(i, new Move.Follow(open.hop(), false, open.unlike(), closing.hop()));
      }
    }
    return result;
  }

  private static Move withoutNegation(Move move) {
    return move instanceof Nested nested
            && nested.use() == Nested.Use.NOT_EXISTS
            && !nested.moves().isEmpty()
        ? nested.moves().get(0)
        : move;
  }
}
