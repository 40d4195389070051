package io.cypherflow.traversal;

import io.cypherflow.physical.Move;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says which of a fragment's moves can take their matches in batches, and what those must keep.
 *
 * <pre>
 * Start (a), Follow (a)-->(b), Check b.age > 30, Emit b.name, Follow (b)-->()
 *            keeps a           keeps b           the last hop only counts, one match at a time
 * </pre>
 */
record Batching(List<Move> moves) {
  /** Whether a move gives many matches, which are nothing but numbers. */
  static boolean isSource(Move move) {
    return move instanceof Move.Start
        || (move instanceof Move.Receive receive
            && !receive.payload().withRow()
            && receive.payload().values().isEmpty()
            && receive.binds().stream().allMatch(it -> it.type().isElement()));
  }

  /**
   * Whether a match can wait before a move, which it can if the earlier ones only add up the counts
   * of a source.
   */
  boolean mayWaitAt(int place) {
    for (int i = place - 1; i >= 0; i--) {
      Move move = moves.get(i);
      if (isSource(move)) {
        return true;
      }
      boolean addsUp =
          move instanceof Move.Follow
              || move instanceof Move.Check
              || move instanceof Move.HasLabels
              || (move instanceof Move.Nested nested
                  && nested.use() != Move.Nested.Use.COUNT
                  && nested.use() != Move.Nested.Use.COUNT_OPTIONAL
                  && nested.binds().stream().allMatch(it -> it.type().isElement()));
      if (!addsUp) {
        return false;
      }
    }
    return false;
  }

  /** The hop of a move that is only that, or only an optional one. Null if it closes a cycle. */
  static Move.@Nullable Follow plainHop(Move move) {
    Move only =
        move instanceof Move.Nested nested
                && nested.use() == Move.Nested.Use.OPTIONAL
                && nested.moves().size() == 1
            ? nested.moves().get(0)
            : move;
    return only instanceof Move.Follow follow && !follow.closes() && follow.meets() == null
        ? follow
        : null;
  }

  /** Whether the matches stay in batches from a move on, until they are made into rows. */
  boolean listsFrom(int place) {
    for (Move move : moves.subList(place, moves.size())) {
      if (!(move instanceof Move.Check) && plainHop(move) == null) {
        // A block is written match by match, so gathering an edge's four slots first gains nothing.
        return move instanceof Move.Emit
            || (move instanceof Move.Send send
                && send.payload().numbered().stream().allMatch(it -> it.type().is(Kind.VERTEX)));
      }
    }
    return false;
  }

  /** The elements that are bound before a move, and that it or a later one needs. */
  List<Variable> neededAt(int place) {
    Set<Variable> needed = new HashSet<>();
    for (Move move : moves.subList(place, moves.size())) {
      needed.addAll(move.uses());
      move.reads().forEach(column -> needed.add(column.variable()));
    }
    return moves.subList(0, place).stream()
        .flatMap(move -> move.binds().stream())
        .filter(needed::contains)
        .toList();
  }
}
