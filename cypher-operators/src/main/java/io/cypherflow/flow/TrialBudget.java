package io.cypherflow.flow;

import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Timers;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives up a job on Flink's collection executor once it has outgrown a budget, so that the caller
 * can run it on a cluster. That executor has one thread, and keeps all rows of all operators on the
 * heap.
 */
public final class TrialBudget {
  private static final ThreadLocal<@Nullable TrialBudget> CURRENT = new ThreadLocal<>();

  /** About what an array and its place in a list take. */
  private static final int OVERHEAD = 24;

  private long left;
  private boolean ended;

  private TrialBudget(long bytes) {
    left = bytes;
  }

  /**
   * Runs such a job. Gives null if its operators have given more than so many bytes, or if it has
   * taken longer than any time that is given.
   */
  public static <T> @Nullable T within(
      long bytes, @Nullable Duration time, Supplier<@Nullable T> job) {
    TrialBudget budget = new TrialBudget(bytes);
    Thread runner = Thread.currentThread();
    Future<?> timer = time == null ? null : Timers.after(time, () -> budget.stop(runner));
    CURRENT.set(budget);
    try {
      return job.get();
    } catch (RuntimeException e) {
      if (budget.end() || budget.left < 0) {
        return null;
      }
      throw e;
    } finally {
      budget.end();
      CURRENT.remove();
      if (timer != null) {
        timer.cancel(false);
      }
    }
  }

  /** Lifts the bound on time, before a job's result takes effect. */
  public static void commit() {
    TrialBudget budget = CURRENT.get();
    if (budget != null) {
      budget.end();
    }
  }

  private synchronized void stop(Thread runner) {
    if (!ended) {
      Cancellation.stop(runner);
    }
  }

  private synchronized boolean end() {
    ended = true;
    return Cancellation.resume();
  }

  static @Nullable TrialBudget current() {
    return CURRENT.get();
  }

  void spend(byte[] row) {
    left -= row.length + OVERHEAD;
    if (left < 0) {
      throw new CancellationException();
    }
    Cancellation.check();
  }
}
