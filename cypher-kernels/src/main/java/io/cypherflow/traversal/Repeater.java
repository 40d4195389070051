package io.cypherflow.traversal;

import io.cypherflow.Morphism;
import io.cypherflow.path.PathEnumeration;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.Stretch;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks every path of a stretch, depth first. The stack is its own, so a path may be of any length.
 */
final class Repeater implements Mover {
  private final Move.Repeat move;
  private final Frame frame;
  private final @Nullable Sender away;
  private final Mover next;
  private final boolean stopsAtFirst;
  private final Trail trail;
  private final boolean[] endTables;
  private final int from;
  private final int to;
  private final int min;
  private final int max;
  private final boolean distinctVertices;
  private final boolean distinctEdges;

  /** For each vertex of the path that this task has walked, the steps that it has not tried. */
  private final List<Stepper> stack = new ArrayList<>();

  private long budget;

  Repeater(Move.Repeat move, Frame frame, @Nullable Sender away, Mover next, boolean stopsAtFirst) {
    Stretch stretch = move.stretch();
    this.move = move;
    this.frame = frame;
    this.away = away;
    this.next = next;
    this.stopsAtFirst = stopsAtFirst;
    trail = frame.trail(stretch.path());
    endTables = frame.store.tablesWith(move.toLabels());
    from = move.resumes() ? Frame.NULL : frame.slot(stretch.from());
    to = frame.slot(stretch.to());
    min = stretch.bounds().min();
    max = stretch.bounds().max();
    distinctVertices = stretch.morphisms().vertices() == Morphism.ISO;
    distinctEdges = stretch.morphisms().edges() == Morphism.ISO;
    stack.add(Stepper.of(stretch, frame));
    budget = move.budget();
  }

  @Override
  public long run() {
    long count = 0;
    if (!move.resumes()) {
      trail.reversed = move.stretch().backwards();
      trail.startAt(frame.numbers[from]);
      count = arrive(frame.store.tableOf(trail.end()));
    }
    stack.get(0).open(trail.end());
    for (int depth = max > 0 ? 0 : -1; depth >= 0 && !(stopsAtFirst && count > 0); ) {
      Stepper step = stack.get(depth);
      if (!step.next()) {
        Cancellation.check();
        if (depth-- > 0) {
          trail.pop();
        }
      } else if (!(distinctEdges && trail.hasEdge(step.edge))
          && !(distinctVertices && trail.leadsTo(step.to))) {
        if (--budget < 0) {
          throw PathEnumeration.overBudget(
              move.stretch().bounds(), move.stretch().from(), move.budget());
        }
        trail.push(step);
        int table = frame.store.tableOf(step.to);
        count = Counts.add(count, arrive(table));
        if (trail.length() < max && step.mayLeave(table) && staysHere()) {
          Cancellation.check();
          stepper(++depth).open(trail.end());
        } else {
          trail.pop();
        }
      }
    }
    return count;
  }

  private long arrive(int table) {
    if (trail.length() < min
        || (move.closes() ? trail.end() != frame.numbers[to] : !endTables[table])) {
      return 0;
    }
    frame.numbers[to] = trail.end();
    return next.run();
  }

  /** Otherwise the path has been sent to the task that owns its end. */
  private boolean staysHere() {
    if (away == null || away.isOwner()) {
      return true;
    }
    away.send(frame.weight);
    return false;
  }

  private Stepper stepper(int depth) {
    if (depth == stack.size()) {
      stack.add(stack.get(0).copy());
    }
    return stack.get(depth);
  }
}
