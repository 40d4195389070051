package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Storage;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.values.Timers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one piece of work at a time, and interrupts it when its time is up or another thread asks.
 */
public final class Watchdog {
  // Both are guarded by this object, so that no interrupt comes after its work has ended.
  private @Nullable Thread runner;
  private @Nullable String cancelled;

  /** Takes any limit on the work's time, and the message for when that is passed. */
  public <T> T run(@Nullable Duration limit, Supplier<String> tooLong, Storage.Access<T> work)
      throws IOException {
    begin();
    Future<?> timer = limit == null ? null : Timers.after(limit, () -> cancel(tooLong.get()));
    try {
      return work.run();
    } catch (RuntimeException | IOException e) {
      String reason = end();
      if (reason == null) {
        throw e;
      }
      throw new CypherException(ErrorKind.EXECUTION_ERROR, reason, null, e);
    } catch (OutOfMemoryError | StackOverflowError e) {
      throw Jobs.failure(e);
    } finally {
      if (timer != null) {
        timer.cancel(false);
      }
      end();
    }
  }

  /** For a program's call, which has the timeout of its options. */
  public static <T> T within(@Nullable Duration limit, Supplier<T> work) {
    try {
      return limit == null
          ? work.get()
          : new Watchdog()
              .run(
                  limit,
                  () -> "The statement took longer than its timeout of " + seconds(limit) + " s",
                  work::get);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString();
  }

  public synchronized void cancel(String reason) {
    if (runner != null) {
      cancelled = reason;
      runner.interrupt();
    }
  }

  private synchronized void begin() {
    runner = Thread.currentThread();
    cancelled = null;
  }

  /** Gives the reason, if the work was cancelled. */
  private synchronized @Nullable String end() {
    if (runner != null && cancelled != null) {
      Thread.interrupted();
    }
    runner = null;
    return cancelled;
  }
}
