package io.cypherflow.flow;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives up a job in the collection environment once it has outgrown a budget, so that the caller
 * can run it on a cluster. That environment keeps all rows of all operators on the caller's heap.
 */
public final class TrialBudget {
  private static final ThreadLocal<@Nullable TrialBudget> CURRENT = new ThreadLocal<>();

  /** About what an array and its place in a list take. */
  private static final int OVERHEAD = 24;

  private long left;

  private TrialBudget(long bytes) {
    left = bytes;
  }

  /** Runs such a job, and gives null if its operators have given more than so many bytes. */
  public static <T> @Nullable T within(long bytes, Supplier<@Nullable T> job) {
    TrialBudget budget = new TrialBudget(bytes);
    CURRENT.set(budget);
    try {
      return job.get();
    } catch (RuntimeException e) {
      if (budget.left < 0) {
        return null;
      }
      throw e;
    } finally {
      CURRENT.remove();
    }
  }

  static @Nullable TrialBudget current() {
    return CURRENT.get();
  }

  void spend(byte[] row) {
    left -= row.length + OVERHEAD;
    if (left < 0) {
      throw new CancellationException();
    }
  }
}
