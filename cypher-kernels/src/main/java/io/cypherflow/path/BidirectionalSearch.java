package io.cypherflow.path;

import io.cypherflow.Morphism;
import io.cypherflow.memory.PageArena;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.PathSpec;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds shortest paths by a breadth-first search from both ends, which grows the cheaper {@link
 * BfsFrontier} until the two touch.
 *
 * <p>The side of the start is kept for the next row, and grows whenever the targets' sides have
 * cost as much as it has. So many targets of one start cost about one search.
 */
final class BidirectionalSearch {
  private final PathSpec spec;
  private final Trail trail;
  private final BfsFrontier around;
  private final BfsFrontier back;
  private final Stepper forwards;
  private final List<Stepper> backwards = new ArrayList<>();

  /** For each vertex on the target's side, whether it is on a shortest path. */
  private final SparseInts onPath;

  /** What the targets' sides have cost since the start's side last grew. */
  private long spent;

  BidirectionalSearch(
      PathSpec spec, Stepper forwards, Stepper backwards, Trail trail, PageArena memory) {
    this.spec = spec;
    this.trail = trail;
    this.forwards = forwards.copy();
    this.backwards.add(backwards.copy());
    around = new BfsFrontier(forwards.copy(), memory);
    back = new BfsFrontier(backwards.copy(), memory);
    onPath = new SparseInts(memory);
  }

  /** For when the steps that pass have changed. */
  void forget() {
    around.clear();
  }

  void search(int start, int target, PathVisitor visitor) {
    if (!around.isAround(start)) {
      around.startAt(start);
      spent = 0;
    }
    if (target == PathFinder.ANYWHERE) {
      reachAll(start, visitor);
    } else if (spec.goal() != Goal.REACHABILITY) {
      int distance = distanceTo(target);
      if (distance >= spec.bounds().min()) {
        walkBack(target, distance, visitor);
      }
    } else if (start == target ? reachesItself(start) : distanceTo(target) >= 0) {
      visitor.arriveAt(target);
    }
  }

  /** The search grows only as far as its members are wanted. */
  private void reachAll(int start, PathVisitor visitor) {
    for (int i = 1; ; i++) {
      if (i == around.size() && around.canGrow() && around.radius() < spec.bounds().max()) {
        around.grow(null);
      }
      if (i == around.size()) {
        break;
      } else if (!visitor.arriveAt(around.member(i))) {
        return;
      }
    }
    if (reachesItself(start)) {
      visitor.arriveAt(start);
    }
  }

  /** Tries each first step. Going back over the same edge is no cycle, where edges must differ. */
  private boolean reachesItself(int start) {
    int max = spec.bounds().max();
    boolean mindsEdge = !spec.directed() && spec.morphisms().edges() == Morphism.ISO;
    Predicate<Stepper> firstEdge = step -> Stepper.isSameEdge(step.hops, 0, forwards.hops, 0);
    boolean found = spec.bounds().min() == 0;
    back.startAt(start);
    for (forwards.open(start); !found && forwards.next(); ) {
      if (mindsEdge) {
        back.startAt(start);
      }
      while (back.distance(forwards.to) < 0 && back.canGrow() && back.radius() < max - 1) {
        back.grow(mindsEdge ? firstEdge : null);
      }
      found = back.distance(forwards.to) >= 0;
    }
    return found;
  }

  /** Negative if the target is not within the upper bound. */
  private int distanceTo(int target) {
    back.startAt(target);
    if (around.distance(target) >= 0) {
      return around.distance(target);
    }
    while (around.canGrow()
        && back.canGrow()
        && around.radius() + back.radius() < spec.bounds().max()) {
      if (around.frontierEdges() <= spent + back.frontierEdges()) {
        around.grow(null);
        spent = 0;
      } else {
        spent += back.frontierEdges();
        back.grow(null);
      }
      if (around.frontierSize() < back.frontierSize()
          ? around.touches(back)
          : back.touches(around)) {
        return around.radius() + back.radius();
      }
    }
    return -1;
  }

  /**
   * Lists the shortest paths from their end, in the order of the lists. So the first does not
   * depend on how far each side has grown.
   */
  private void walkBack(int target, int distance, PathVisitor visitor) {
    markShortestPaths();
    trail.reversed = !spec.backwards();
    trail.startAt(target);
    if (distance == 0) {
      visitor.arriveAt(target);
      return;
    }
    stepper(0).open(target);
    for (int depth = 0; depth >= 0; ) {
      Cancellation.check();
      Stepper step = stepper(depth);
      int left = distance - depth - 1;
      if (!step.next()) {
        if (depth-- > 0) {
          trail.pop(step);
        }
      } else if (left <= around.radius()
          ? around.distance(step.to) == left
          : isOnPath(step.to, depth + 1)) {
        trail.push(step);
        if (left > 0) {
          stepper(++depth).open(step.to);
        } else if (visitor.arriveAt(target) && spec.goal() == Goal.ALL_SHORTEST_PATHS) {
          trail.pop(step);
        } else {
          return;
        }
      }
    }
  }

  /** From where the two sides touch, back to the target. */
  private void markShortestPaths() {
    Stepper steps = stepper(0);
    for (int i = back.size() - 1; i > 0; i--) {
      int vertex = back.member(i);
      int distance = back.distance(vertex);
      boolean found = around.distance(vertex) >= 0;
      for (steps.open(vertex); !found && distance < back.radius() && steps.next(); ) {
        found = isOnPath(steps.to, distance + 1);
      }
      onPath.set(vertex, found ? 1 : 0);
    }
  }

  private boolean isOnPath(int vertex, int distanceFromTarget) {
    return back.distance(vertex) == distanceFromTarget && onPath.get(vertex) != 0;
  }

  private Stepper stepper(int depth) {
    if (depth == backwards.size()) {
      backwards.add(backwards.get(0).copy());
    }
    return backwards.get(depth);
  }
}
