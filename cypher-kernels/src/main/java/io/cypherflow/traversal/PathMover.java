package io.cypherflow.traversal;

import io.cypherflow.eval.Cell;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.path.PathFinder;
import io.cypherflow.path.PathVisitor;
import io.cypherflow.path.Trail;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.PathChoice;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.stored.LabelFilter;
import io.cypherflow.values.Counts;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the moves after it for each path that a {@link PathFinder} finds of a variable-length edge.
 */
final class PathMover implements Mover, PathVisitor {
  private final Frame frame;
  private final boolean closes;
  private final boolean resumes;
  private final @Nullable Sender away;
  private final Mover next;
  private final boolean stopsAtFirst;
  private final StoreStepper steps;
  private final PathFinder finder;
  private final LabelFilter endLabels;
  private final int from;
  private final int to;
  private long count;

  PathMover(Move.Walk move, Frame frame, @Nullable Sender away, Mover next, boolean stopsAtFirst) {
    VarLengthEdge varLength = move.varLength();
    this.frame = frame;
    this.closes = move.closes();
    this.resumes = move.resumes();
    this.away = away;
    this.next = next;
    this.stopsAtFirst = stopsAtFirst;
    endLabels = frame.store.vertices().filter(move.toLabels());
    from = resumes ? Frame.NULL : frame.slot(varLength.from());
    to = frame.slot(varLength.to());
    Guard guard = varLength.guard();
    Trail trail = frame.trail(varLength.path());
    PathChoice choice = varLength.choice();
    steps = StoreStepper.of(varLength.step(), guard.filter(), frame);
    PathFinder.Ground ground =
        new PathFinder.Ground(
            steps,
            move.isPartitioned()
                ? null
                : StoreStepper.of(varLength.step().reversed(), guard.filter(), frame),
            frame.reading(guard.columns()),
            choice == null ? () -> true : accepting(choice, trail),
            frame.memory);
    finder = new PathFinder(varLength, closes, ground, trail, move.budget());
  }

  private BooleanSupplier accepting(PathChoice choice, Trail trail) {
    Inputs inputs = frame.reading(choice.outerColumns());
    Cell candidate = inputs.addCell(choice.candidate());
    Evaluator test = inputs.compile(choice.predicate());
    Trail.Elements elements =
        NumberedElement.loading(frame.store, choice.vertices(), choice.edges(), frame.lossy);
    return () -> {
      candidate.set(trail.toPath(elements));
      return test.holds();
    };
  }

  @Override
  public long run() {
    count = 0;
    int target = closes ? frame.numbers[to] : PathFinder.ANYWHERE;
    if (resumes) {
      finder.resume(target, this);
    } else {
      finder.find(frame.numbers[from], target, this);
    }
    return count;
  }

  @Override
  public boolean arriveAt(int end) {
    if (closes || endLabels.test(end)) {
      frame.numbers[to] = end;
      count = Counts.add(count, next.run());
    }
    return !stopsAtFirst || count == 0;
  }

  /** A path is sent to the task that owns its end. */
  @Override
  public boolean goesOnFrom(int end) {
    if (away == null) {
      return true;
    } else if (!steps.mayLeave(frame.store.vertices().tableOf(end))) {
      return false;
    } else if (away.isOwner()) {
      return true;
    }
    away.send(frame.weight);
    return false;
  }
}
