package io.cypherflow.flow;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a job in the collection environment, which runs in its caller's thread and keeps all rows
 * of all operators on the heap.
 */
public final class Allowance {
  private static final ThreadLocal<@Nullable Allowance> CURRENT = new ThreadLocal<>();

  /** About what an array and its place in a list take. */
  private static final int OVERHEAD = 24;

  private long left;

  private Allowance(long bytes) {
    left = bytes;
  }

  /** Runs such a job, and gives null if its operators have given more than so many bytes. */
  public static <T> @Nullable T within(long bytes, Supplier<T> job) {
    Allowance allowance = new Allowance(bytes);
    CURRENT.set(allowance);
    try {
      return job.get();
    } catch (RuntimeException e) {
      if (allowance.left < 0) {
        return null;
      }
      throw e;
    } finally {
      CURRENT.remove();
    }
  }

  static @Nullable Allowance current() {
    return CURRENT.get();
  }

  void spend(byte[] row) {
    left -= row.length + OVERHEAD;
    if (left < 0) {
      throw new CancellationException();
    }
  }
}
