package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.change.WriteLimits;
import io.cypherflow.flow.Chain;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.StepLowering;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.update.ConstraintChecks;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Constraint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * Drives one statement that writes: it takes the steps in turn, and hands each the rows of those
 * before it. A {@link JobRun} runs each step at once, and a {@link LazyRun} adds it to one
 * dataflow.
 */
abstract sealed class StatementRun permits JobRun, LazyRun {
  final UpdatePlan plan;
  final WritePlanning planning;
  final Map<Slot, StepOutput> slots = new HashMap<>();
  private final Map<Slot, Double> sizes = new HashMap<>();
  private final Home home;

  /** Whether the sizes of slots are counts, and not only estimates. */
  private final boolean counted;

  StatementRun(UpdatePlan plan, WritePlanning planning, Home home, boolean counted) {
    this.plan = plan;
    this.planning = planning;
    this.home = home;
    this.counted = counted;
  }

  /** Lays the step's images over the graph, and {@link #fill}s its slot. */
  abstract void runStep(WriteStep step);

  abstract void runLoop(WriteStep.InOrder loop);

  final void run(List<WriteStep> steps) {
    for (WriteStep step : steps) {
      Cancellation.check();
      if (step instanceof WriteStep.InOrder loop) {
        runLoop(loop);
      } else {
        runStep(step);
      }
    }
  }

  /** Takes what gives the values that may break a constraint, or null if any may. */
  final void checkConstraints(
      Function<Constraint, @Nullable List<List<@Nullable Object>>> suspects) {
    for (Constraint constraint : plan.checked()) {
      ConstraintChecks.steps(constraint, suspects.apply(constraint), plan.variables())
          .forEach(this::runStep);
    }
  }

  final void fill(@Nullable Slot slot, StepOutput rows, double size) {
    if (slot != null) {
      slots.put(slot, rows);
      sizes.put(slot, size);
    }
  }

  final double sizeOf(Slot slot) {
    return requireNonNull(sizes.get(slot));
  }

  final Clause.Resume sized(Clause.Resume resume) {
    return new Clause.Resume(
        resume.slot(), resume.vertices(), resume.edges(), sizeOf(resume.slot()), counted);
  }

  final DataSet<byte[]> lower(
      WriteStep step,
      FlinkGraph graph,
      Function<WriteStep.Read, TablePlan> reads,
      WriteLimits limits) {
    return new StepLowering(graph, slots, home, planning.planning().lossy(), limits)
        .lower(step, reads);
  }

  final Chain lower(TablePlan result, FlinkGraph graph) {
    return result.root().accept(new Lowering(graph, false, slots));
  }
}
