package io.cypherflow.path;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Inputs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.PathSpec;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the paths of a spec among numbered steps, all in one task, in the way that suits its goal.
 */
public final class PathFinder {
  /** In place of a target. */
  public static final int ANYWHERE = -1;

  /**
   * The steps of a spec, and what reads them.
   *
   * @param backwards the same steps from their other end; null if this task cannot see those
   * @param inputs hold the step that is bound, and the row
   * @param accepts tests the trail for a choice
   */
  public record Ground(
      Stepper forwards,
      @Nullable Stepper backwards,
      Inputs inputs,
      BooleanSupplier accepts,
      PageArena memory) {}

  private final PathSpec spec;
  private final Trail trail;
  private final boolean filtersByRow;
  private final DepthFirstWalk walk;
  private @Nullable TargetDistances distances;
  private @Nullable BidirectionalSearch search;
  private @Nullable RisingLength rising;

  /** With {@code closes}, each start has its target. */
  public PathFinder(PathSpec spec, boolean closes, Ground ground, Trail trail, long budget) {
    this.spec = spec;
    this.trail = trail;
    filtersByRow = !Guard.filtering(spec.guard().filter()).outerColumns(spec.chain()).isEmpty();
    Stepper backwards = ground.backwards;
    if (spec.goal() != Goal.EVERY_PATH && spec.goal() != Goal.RISING_LENGTH) {
      search =
          new BidirectionalSearch(
              spec, ground.forwards, requireNonNull(backwards), trail, ground.memory);
    } else if (closes && backwards != null) {
      distances = new TargetDistances(backwards, spec.bounds().max(), ground.memory);
    }
    Guard.Trend trend = filtersByRow ? null : spec.guard().trend().orElse(null);
    Stepper steps =
        trend == null ? ground.forwards : new TrendStepper(ground.forwards, trend, ground.inputs);
    GuardCheck guard = trend == null ? GuardCheck.of(spec.guard(), ground.inputs) : null;
    walk = new DepthFirstWalk(spec, steps, trail, guard, distances, budget);
    if (spec.goal() == Goal.RISING_LENGTH) {
      rising =
          new RisingLength(
              spec,
              ground.accepts,
              walk,
              requireNonNull(distances),
              trail,
              new BfsFrontier(ground.forwards.copy(), ground.memory),
              new BfsFrontier(requireNonNull(backwards).copy(), ground.memory));
    }
  }

  public void find(int start, int target, PathVisitor visitor) {
    if (search != null) {
      if (filtersByRow) {
        search.forget();
      }
      search.search(start, target, visitor);
      return;
    } else if (distances != null) {
      if (filtersByRow) {
        distances.forget();
      }
      distances.aimAt(target);
    }
    trail.reversed = spec.backwards();
    trail.startAt(start);
    boolean arrived = spec.bounds().min() == 0 && (target == ANYWHERE || target == start);
    if (rising != null) {
      rising.search(target, visitor);
    } else if (!arrived || visitor.arriveAt(start)) {
      resume(target, visitor);
    }
  }

  /** Goes on with the path that the trail holds. */
  public void resume(int target, PathVisitor visitor) {
    walk.extend(target, spec.bounds().min(), spec.bounds().max(), visitor, null);
  }
}
