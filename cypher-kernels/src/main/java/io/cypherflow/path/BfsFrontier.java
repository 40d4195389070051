package io.cypherflow.path;

import io.cypherflow.memory.PageArena;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.Cancellation;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One side of a breadth-first search: the vertices up to some distance from a centre, of which the
 * farthest are the frontier. It is reused for many searches, so growing and clearing it cost only
 * as much as the vertices that it has visited.
 */
final class BfsFrontier {
  private final Stepper steps;

  /** One more than each member's distance. */
  private final SparseInts distances;

  /** In the order of their distances. */
  private final SparseInts members;

  private int size;
  private int frontier;
  private int radius;
  private long frontierEdges;

  BfsFrontier(Stepper steps, PageArena memory) {
    this.steps = steps;
    distances = new SparseInts(memory);
    members = new SparseInts(memory);
  }

  boolean isAround(int centre) {
    return size > 0 && members.get(0) == centre;
  }

  void clear() {
    for (int i = 0; i < size; i++) {
      distances.set(members.get(i), 0);
    }
    size = 0;
  }

  void startAt(int centre) {
    clear();
    frontier = 0;
    radius = 0;
    frontierEdges = -1;
    add(centre);
  }

  private void add(int vertex) {
    distances.set(vertex, radius + 1);
    members.set(size++, vertex);
  }

  /** Adds the next distance, by all steps but those that are barred. */
  void grow(@Nullable Predicate<Stepper> barred) {
    radius++;
    for (int end = size; frontier < end; frontier++) {
      Cancellation.check();
      for (steps.open(members.get(frontier)); steps.next(); ) {
        if (distances.get(steps.to) == 0 && (barred == null || !barred.test(steps))) {
          add(steps.to);
        }
      }
    }
    frontierEdges = -1;
  }

  /** What it costs to {@link #grow}. */
  long frontierEdges() {
    if (frontierEdges < 0) {
      frontierEdges = 0;
      for (int i = frontier; i < size; i++) {
        frontierEdges += 1 + steps.degree(members.get(i));
      }
    }
    return frontierEdges;
  }

  /** Whether a vertex at its greatest distance is in another search. */
  boolean touches(BfsFrontier other) {
    for (int i = frontier; i < size; i++) {
      if (other.distance(members.get(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Negative for a vertex outside. */
  int distance(int vertex) {
    return distances.get(vertex) - 1;
  }

  boolean canGrow() {
    return frontier < size;
  }

  int frontierSize() {
    return size - frontier;
  }

  int radius() {
    return radius;
  }

  int size() {
    return size;
  }

  int member(int index) {
    return members.get(index);
  }
}
