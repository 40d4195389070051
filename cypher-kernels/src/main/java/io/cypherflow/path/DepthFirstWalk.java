package io.cypherflow.path;

import io.cypherflow.Morphism;
import io.cypherflow.plan.PathSpec;
import io.cypherflow.values.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks every path within some lengths, depth first. It takes no step that its guard refuses, and
 * none after which its target is too far. The stack is its own, so a path may be of any length.
 */
final class DepthFirstWalk {
  /** Is told of paths that could only arrive with more steps than the walk may take. */
  interface Overruns {
    /** The most steps that a path may need, for it to be told. */
    long horizon();

    /** The trail holds the path. */
    void note(long needed);
  }

  private final PathSpec spec;
  private final Trail trail;
  private final @Nullable GuardCheck guard;
  private final @Nullable TargetDistances distances;
  private final boolean distinctVertices;
  private final boolean distinctEdges;
  private final long budget;
  private long walked;

  /** For each vertex of the path that this task has walked, the steps that it has not tried. */
  private final List<Stepper> stack = new ArrayList<>();

  /** For each of those, what the guard carries there. */
  private final List<@Nullable Object @Nullable []> carried = new ArrayList<>();

  DepthFirstWalk(
      PathSpec spec,
      Stepper steps,
      Trail trail,
      @Nullable GuardCheck guard,
      @Nullable TargetDistances distances,
      long budget) {
    this.spec = spec;
    this.trail = trail;
    this.guard = guard;
    this.distances = distances;
    this.budget = budget;
    distinctVertices = spec.morphisms().vertices() == Morphism.ISO;
    distinctEdges = spec.morphisms().edges() == Morphism.ISO;
    stack.add(steps.copy());
    carried.add(null);
  }

  /**
   * Finds the longer paths that start with the trail. Gives false if the visitor has had enough.
   */
  boolean extend(
      int target, int least, int most, PathVisitor visitor, @Nullable Overruns overruns) {
    int before = trail.length() / (stack.get(0).hops.length / Stepper.HOP);
    stack.get(0).open(trail.end());
    for (int depth = 0; depth >= 0; ) {
      Stepper step = stack.get(depth);
      if (!step.next()) {
        Cancellation.check();
        if (depth-- > 0) {
          trail.pop(step);
        }
        continue;
      }
      int length = before + depth + 1;
      long needed = length + (distances == null ? 0L : distances.atLeast(step.to));
      long horizon = overruns == null ? most : overruns.horizon();
      if (needed > horizon || !take(step, depth)) {
        continue;
      }
      if (overruns != null && needed > most) {
        overruns.note(needed);
      } else if (length >= least
          && (target == PathFinder.ANYWHERE || step.to == target)
          && !visitor.arriveAt(step.to)) {
        return false;
      } else if (length < horizon && visitor.goesOnFrom(step.to)) {
        Cancellation.check();
        stack.get(++depth).openAfter(step);
        continue;
      }
      trail.pop(step);
    }
    return true;
  }

  private boolean take(Stepper step, int depth) {
    if (depth + 1 == stack.size()) {
      stack.add(step.copy());
      carried.add(null);
    }
    if (guard != null) {
      step.bind();
      @Nullable Object[] next = guard.after(carried.get(depth));
      if (next == null) {
        return false;
      }
      carried.set(depth + 1, next);
    }
    boolean taken = trail.tryPush(step, distinctVertices, distinctEdges);
    if (taken && ++walked > budget) {
      throw PathEnumeration.overBudget(spec.bounds(), spec.from(), budget);
    }
    return taken;
  }
}
