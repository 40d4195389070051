package io.cypherflow.route;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Variable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The order in which some of a pattern's edges are taken.
 *
 * @param bound the variables after the last
 * @param home the vertex whose lists were looked up last
 * @param cost in about nanoseconds, with all that has come before
 */
record Itinerary(
    List<Turn> turns, Set<Variable> bound, Estimate rows, @Nullable Variable home, double cost) {
  /**
   * A start, a hop or a variable-length edge.
   *
   * @param rows how many there are after it
   * @param cost that of the itinerary up to here
   */
  record Turn(Move move, double rows, double cost) {
    Turn with(Move other) {
      return new Turn(other, rows, cost);
    }
  }

  boolean hasTaken(Variable edgeOrPath) {
    return bound.contains(edgeOrPath);
  }

  Itinerary then(Move move, Estimate after, double work) {
    Set<Variable> all = new LinkedHashSet<>(bound);
    all.addAll(move.binds());
    List<Turn> longer = new ArrayList<>(turns);
    longer.add(new Turn(move, after.rows(), cost + work));
    return new Itinerary(
        longer,
        all,
        after,
        move instanceof Move.Start start ? start.vertex() : move.home(),
        cost + work);
  }
}
