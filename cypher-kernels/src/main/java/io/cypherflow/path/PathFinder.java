package io.cypherflow.path;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Inputs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.PathQuest;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the paths of a quest among numbered steps, all in one task, in the way that suits its goal.
 */
public final class PathFinder {
  /** In place of a target. */
  public static final int ANYWHERE = -1;

  /**
   * The steps of a quest, and what reads them.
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

  private final PathQuest quest;
  private final Trail trail;
  private final boolean filtersByRow;
  private final DepthFirstWalk walk;
  private @Nullable TargetDistances distances;
  private @Nullable BallSearch search;
  private @Nullable RisingLength rising;

  /** With {@code closes}, each start has its target. */
  public PathFinder(PathQuest quest, boolean closes, Ground ground, Trail trail, long budget) {
    this.quest = quest;
    this.trail = trail;
    filtersByRow = !Guard.filtering(quest.guard().filter()).outerColumns(quest.chain()).isEmpty();
    Stepper backwards = ground.backwards;
    if (quest.goal() != Goal.EVERY_PATH && quest.goal() != Goal.RISING_LENGTH) {
      search =
          new BallSearch(quest, ground.forwards, requireNonNull(backwards), trail, ground.memory);
    } else if (closes && backwards != null) {
      distances = new TargetDistances(backwards, quest.bounds().max(), ground.memory);
    }
    Guard.Trend trend = filtersByRow ? null : quest.guard().trend().orElse(null);
    Stepper steps =
        trend == null ? ground.forwards : new TrendStepper(ground.forwards, trend, ground.inputs);
    GuardCheck guard = trend == null ? GuardCheck.of(quest.guard(), ground.inputs) : null;
    walk = new DepthFirstWalk(quest, steps, trail, guard, distances, budget);
    if (quest.goal() == Goal.RISING_LENGTH) {
      rising =
          new RisingLength(
              quest,
              ground.accepts,
              walk,
              requireNonNull(distances),
              trail,
              new Ball(ground.forwards.copy(), ground.memory),
              new Ball(requireNonNull(backwards).copy(), ground.memory));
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
    trail.reversed = quest.backwards();
    trail.startAt(start);
    boolean arrived = quest.bounds().min() == 0 && (target == ANYWHERE || target == start);
    if (rising != null) {
      rising.search(target, visitor);
    } else if (!arrived || visitor.arriveAt(start)) {
      resume(target, visitor);
    }
  }

  /** Goes on with the path that the trail holds. */
  public void resume(int target, PathVisitor visitor) {
    walk.extend(target, quest.bounds().min(), quest.bounds().max(), visitor, null);
  }
}
