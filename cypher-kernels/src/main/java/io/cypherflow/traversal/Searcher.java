package io.cypherflow.traversal;

import io.cypherflow.Morphism;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.Stretch;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import java.util.ArrayList;
import java.util.List;

/**
 * Searches breadth first. Between two vertices it grows a {@link Ball} around each, the cheaper one
 * first, until they touch. The ball around the start is kept for the next row, and grows whenever
 * the others have cost as much. So many targets of one start cost one search.
 */
final class Searcher implements Mover {
  private final Stretch stretch;
  private final boolean closes;
  private final Frame frame;
  private final Mover next;
  private final boolean stopsAtFirst;
  private final int from;
  private final int to;
  private final boolean[] endTables;
  private final Trail trail;
  private final Ball around;
  private final Ball back;
  private final Stepper forwards;
  private final List<Stepper> backwards = new ArrayList<>();

  /** For each member of the ball around the target, whether it is on a shortest path. */
  private final SparseInts onPath;

  /** What the balls around targets have cost since the other has grown. */
  private long spent;

  Searcher(Move.Search move, Frame frame, Mover next, boolean stopsAtFirst) {
    this.stretch = move.stretch();
    this.closes = move.closes();
    this.frame = frame;
    this.next = next;
    this.stopsAtFirst = stopsAtFirst;
    from = frame.slot(stretch.from());
    to = frame.slot(stretch.to());
    endTables = frame.store.tablesWith(move.toLabels());
    trail = frame.trail(stretch.path());
    forwards = Stepper.of(stretch, frame);
    backwards.add(Stepper.of(stretch.reversed(), frame));
    around = new Ball(forwards.copy(), frame.memory);
    back = new Ball(backwards.get(0).copy(), frame.memory);
    onPath = new SparseInts(frame.memory);
  }

  @Override
  public long run() {
    int start = frame.numbers[from];
    if (!around.isAround(start)) {
      around.startAt(start);
      spent = 0;
    }
    if (!closes) {
      return reachAll(start);
    }
    int target = frame.numbers[to];
    if (stretch.goal() == Goal.REACHABILITY) {
      return (start == target ? reachesItself(start) : distanceTo(target) >= 0) ? next.run() : 0;
    }
    int distance = distanceTo(target);
    return distance < stretch.bounds().min() ? 0 : walkBack(target, distance);
  }

  private long reachAll(int start) {
    while (around.canGrow() && around.radius() < stretch.bounds().max()) {
      around.grow(null);
    }
    long count = 0;
    for (int i = 0; i < around.size() && !(stopsAtFirst && count > 0); i++) {
      int end = around.member(i);
      if (endTables[frame.store.tableOf(end)] && (i > 0 || reachesItself(start))) {
        frame.numbers[to] = end;
        count = Counts.add(count, next.run());
      }
    }
    return count;
  }

  /** Tries each first step. Going back over the same edge is no cycle, where edges must differ. */
  private boolean reachesItself(int start) {
    int max = stretch.bounds().max();
    boolean mindsEdge =
        !stretch.step().edge().directed() && stretch.morphisms().edges() == Morphism.ISO;
    boolean found = stretch.bounds().min() == 0;
    back.startAt(start);
    for (forwards.open(start); !found && forwards.next(); ) {
      if (mindsEdge) {
        back.startAt(start);
      }
      while (back.distance(forwards.to) < 0 && back.canGrow() && back.radius() < max - 1) {
        back.grow(mindsEdge ? forwards.edge : null);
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
        && around.radius() + back.radius() < stretch.bounds().max()) {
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
   * depend on the balls.
   */
  private long walkBack(int target, int distance) {
    markShortestPaths();
    trail.reversed = !stretch.backwards();
    trail.startAt(target);
    if (distance == 0) {
      return next.run();
    }
    long count = 0;
    stepper(0).open(target);
    for (int depth = 0; depth >= 0 && !(stopsAtFirst && count > 0); ) {
      Cancellation.check();
      Stepper step = stepper(depth);
      int left = distance - depth - 1;
      if (!step.next()) {
        if (depth-- > 0) {
          trail.pop();
        }
      } else if (left <= around.radius()
          ? around.distance(step.to) == left
          : isOnPath(step.to, depth + 1)) {
        trail.push(step);
        if (left > 0) {
          stepper(++depth).open(step.to);
        } else if (stretch.goal() == Goal.SHORTEST_PATH) {
          return next.run();
        } else {
          count = Counts.add(count, next.run());
          trail.pop();
        }
      }
    }
    return count;
  }

  /** From where the balls touch, back to the target. */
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
