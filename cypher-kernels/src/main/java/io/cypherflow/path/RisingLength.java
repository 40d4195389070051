package io.cypherflow.path;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Morphism;
import io.cypherflow.plan.PathSpec;
import io.cypherflow.syntax.PathPattern;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Tries the paths between two vertices one length after the other, until enough are accepted.
 *
 * <p>Each length is a {@link DepthFirstWalk} of its own. A longer one follows only if some path was
 * cut short that can still arrive, by edges that it has not used. So a target with few trails to it
 * is given up, however many trails lead elsewhere.
 */
final class RisingLength implements DepthFirstWalk.Overruns {
  private final PathSpec spec;
  private final PathPattern.Choice wanted;
  private final BooleanSupplier accepts;
  private final DepthFirstWalk walk;
  private final TargetDistances distances;
  private final Trail trail;
  private final BfsFrontier ahead;
  private final BfsFrontier behind;
  private int target;

  /** The least length that a path which was cut short can arrive with. */
  private long next;

  private long accepted;

  RisingLength(
      PathSpec spec,
      BooleanSupplier accepts,
      DepthFirstWalk walk,
      TargetDistances distances,
      Trail trail,
      BfsFrontier ahead,
      BfsFrontier behind) {
    this.spec = spec;
    this.wanted = requireNonNull(spec.choice()).wanted();
    this.accepts = accepts;
    this.walk = walk;
    this.distances = distances;
    this.trail = trail;
    this.ahead = ahead;
    this.behind = behind;
  }

  /** Starts from a trail of no steps. */
  void search(int end, PathVisitor visitor) {
    target = end;
    accepted = 0;
    PathVisitor chooser =
        vertex -> {
          if (!accepts.getAsBoolean()) {
            return true;
          }
          accepted++;
          return visitor.arriveAt(vertex) && (accepted < wanted.count() || wanted.groups());
        };
    long lengths = 0;
    // No distance is that of a vertex which cannot arrive, so no path needs as many steps.
    long beyond = Math.min(spec.bounds().max() + 1L, TargetDistances.UNREACHABLE);
    for (int length = spec.bounds().min(); length < beyond; length = (int) next) {
      long before = accepted;
      next = beyond;
      if ((length == 0 && trail.end() == target && !chooser.arriveAt(target))
          || !walk.extend(target, length, length, chooser, this)
          || (accepted > before && ++lengths == wanted.count())) {
        return;
      }
    }
  }

  @Override
  public long horizon() {
    return next - 1;
  }

  @Override
  public void note(long needed) {
    // Once one path is known to go on, it does no harm to try a length in vain.
    if (next <= spec.bounds().max() && next < TargetDistances.UNREACHABLE || canArrive()) {
      next = needed;
    }
  }

  private boolean canArrive() {
    Predicate<Stepper> used =
        spec.morphisms().edges() == Morphism.ISO ? trail::sharesEdgeWith : null;
    ahead.startAt(trail.end());
    behind.startAt(target);
    boolean met = trail.end() == target;
    long spent = 0;
    while (!met && ahead.canGrow() && behind.canGrow()) {
      boolean forwards = ahead.frontierEdges() <= behind.frontierEdges();
      BfsFrontier cheaper = forwards ? ahead : behind;
      spent += cheaper.frontierEdges();
      cheaper.grow(used);
      met = cheaper.touches(forwards ? behind : ahead);
    }
    distances.spend(spent);
    return met;
  }
}
