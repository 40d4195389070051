package io.cypherflow.path;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.plan.Guard;
import org.jspecify.annotations.Nullable;

/** Runs the tests of a {@link Guard}, though not its filter, on the step that its inputs hold. */
public final class GuardCheck {
  /** What a walk carries once a test has raised an error. No step is tested after that. */
  private static final @Nullable Object[] UNSURE = {};

  private final Cell[] cells;
  private final Evaluator[] starts;
  private final Evaluator[] nexts;
  private final Evaluator first;
  private final Evaluator later;

  /** Null if the guard has no tests. */
  public static @Nullable GuardCheck of(Guard guard, Inputs inputs) {
    return guard.isOnlyFilter() ? null : new GuardCheck(guard, inputs);
  }

  private GuardCheck(Guard guard, Inputs inputs) {
    cells = guard.carried().stream().map(it -> inputs.addCell(it.variable())).toArray(Cell[]::new);
    starts =
        guard.carried().stream().map(it -> inputs.compile(it.start())).toArray(Evaluator[]::new);
    nexts = guard.carried().stream().map(it -> inputs.compile(it.next())).toArray(Evaluator[]::new);
    first = inputs.compile(guard.first());
    later = inputs.compile(guard.later());
  }

  /** Takes what the walk carries, or null for its first step. Gives null if the step is refused. */
  @Nullable Object @Nullable [] after(@Nullable Object @Nullable [] carried) {
    if (carried != null && carried.length == 0) {
      return UNSURE;
    }
    try {
      for (int i = 0; i < cells.length; i++) {
        cells[i].set(carried == null ? starts[i].evaluate() : carried[i]);
      }
      if (!(carried == null ? first : later).holds()) {
        return null;
      }
      // Never empty, so that it differs from what an unsure walk has.
      @Nullable Object[] next = new Object[Math.max(1, cells.length)];
      for (int i = 0; i < cells.length; i++) {
        next[i] = nexts[i].evaluate();
      }
      return next;
    } catch (CypherException e) {
      if (e.kind() == ErrorKind.DATA_ERROR) {
        throw e;
      }
      return UNSURE;
    }
  }
}
