package io.cypherflow.path;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.Morphism;
import io.cypherflow.aggregate.PerKeyLimiter;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.Feed;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.physical.Expansion;
import io.cypherflow.physical.Layout;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The kernels that list every path, by extending each {@link Walks walk} with each step that starts
 * where it ends.
 */
public final class PathEnumeration {
  private final Expansion expansion;
  private final Expand expand;
  private final boolean closed;

  public PathEnumeration(Expansion expansion) {
    this.expansion = expansion;
    this.expand = expansion.expand();
    this.closed = expansion.isClosed();
  }

  public Kernel start() {
    int start = expansion.input().entry(expand.from());
    int anchor = closed ? expansion.input().entry(expand.to()) : start;
    return (row, out) -> out.collect(Walks.start(row, start, anchor, row));
  }

  public static Kernel keepActive() {
    return (walk, out) -> {
      if (Walks.isActive(walk)) {
        out.collect(walk);
      }
    };
  }

  /** Extends a walk by a step, if its guard and the morphisms allow it. */
  public PairKernel step() {
    PairKernel extender = expand.beam() == 0 ? extender() : withinBeam(extender());
    if (expand.guard().equals(Guard.NONE)) {
      return extender;
    }
    Inputs inputs = new Inputs();
    CurrentRow origin = inputs.addRow(expansion.input());
    CurrentRow current = inputs.addRow(expansion.steps());
    BooleanSupplier filter = inputs.compileTest(expand.guard().filter());
    GuardCheck guard = GuardCheck.of(expand.guard(), inputs);
    return (walk, step, out) -> {
      origin.set(Walks.origin(walk));
      current.set(requireNonNull(step));
      if (!filter.getAsBoolean()) {
        return;
      } else if (guard == null) {
        extender.handle(walk, step, out);
        return;
      }
      @Nullable Object[] carried = guard.after(Walks.carried(walk));
      if (carried != null) {
        extender.handle(Walks.carrying(walk, carried), step, out);
      }
    };
  }

  private PairKernel withinBeam(PairKernel extender) {
    Feed limited = new Feed(new PerKeyLimiter(Walks::anchorAndSteps, expand.beam()));
    return (walk, step, out) -> extender.handle(walk, step, limited.into(out));
  }

  private PairKernel extender() {
    int[] added = expand.chain().stream().skip(1).mapToInt(expansion.steps()::entry).toArray();
    boolean distinctVertices = expand.morphisms().vertices() == Morphism.ISO;
    boolean distinctEdges = expand.morphisms().edges() == Morphism.ISO;
    BinaryOperator<byte[]> withFailure =
        Walks.takingOnFailures(expansion.steps(), expand.failure());
    long[] left = {expansion.budget()};
    return (walk, step, out) -> {
      int known = Walks.count(walk);
      byte[] next = Walks.extend(walk, 0, known, requireNonNull(step), added);
      // The start may come again as the end. Whether it may elsewhere is a predicate's job.
      if (!(distinctEdges && repeats(next, 1, known))
          && !(distinctVertices && repeats(next, 2, known + 1))) {
        if (--left[0] < 0) {
          throw overBudget(expand.bounds(), expand.from(), expansion.budget());
        }
        out.collect(withFailure.apply(next, step));
      }
    };
  }

  public static CypherException overBudget(Bounds bounds, Variable from, long budget) {
    return new CypherException(
        ErrorKind.EXECUTION_ERROR,
        "The path of length *"
            + bounds
            + " from `"
            + from
            + "` has more than the budget of "
            + budget
            + " walks in one task. Lower its upper bound, narrow its start, ask only for shortest paths or DISTINCT ends, or raise the budget (--path-budget).");
  }

  /** Whether one of every second id from {@code firstNew} on is among those from {@code first}. */
  private static boolean repeats(byte[] walk, int first, int firstNew) {
    for (int added = firstNew; added < Walks.count(walk); added += 2) {
      for (int earlier = first; earlier < added; earlier += 2) {
        if (Embeddings.sameId(walk, Walks.id(added), walk, Walks.id(earlier))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isResult(byte[] walk) {
    return Walks.steps(walk) >= expand.bounds().min() && (!closed || Walks.endsAtAnchor(walk));
  }

  /** Carries the walks that are results through the remaining rounds. */
  public Kernel keepResults() {
    return (walk, out) -> {
      if (isResult(walk)) {
        out.collect(Walks.settled(walk));
      }
    };
  }

  /** Turns the walks that are results into rows. */
  public Kernel finish() {
    Inputs inputs = new Inputs();
    CurrentRow origin = inputs.addRow(expansion.input());
    CurrentRow end = inputs.addRow(Layout.of(List.of(expand.to())));
    Cell path = inputs.addCell(expand.path());
    Consumer<byte[]> failure = Walks.supplyFailure(inputs, expand.failure());
    boolean wantsPath = expansion.output().has(expand.path());
    RowWriter writer = inputs.writer(expansion.output());
    return (walk, out) -> {
      if (isResult(walk)) {
        origin.set(Walks.origin(walk));
        failure.accept(walk);
        end.set(Arrays.copyOfRange(walk, Walks.END, Walks.END + ID_ENTRY));
        path.set(wantsPath ? Walks.path(walk, expand.backwards()) : null);
        out.collect(writer.write());
      }
    };
  }
}
