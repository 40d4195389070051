package io.cypherflow.cli;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Storage;
import io.cypherflow.minicluster.Jobs;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one piece of work at a time, and interrupts it when its time is up or another thread asks.
 */
final class Watchdog {
  private final @Nullable Double seconds;
  private final Runnable cleanUp;

  // Both are guarded by this object, so that no interrupt comes after its work has ended.
  private @Nullable Thread runner;
  private @Nullable String cancelled;

  /** Takes the {@code --timeout}, and what to do after work has been cancelled. */
  Watchdog(@Nullable Double seconds, Runnable cleanUp) {
    this.seconds = seconds;
    this.cleanUp = cleanUp;
  }

  /** The name and the advice are for the message of a timeout. */
  <T> T run(String name, Storage.Access<T> work, Supplier<String> advice) throws IOException {
    begin();
    Future<?> timer = seconds == null ? null : cancelAfter(seconds, name, advice);
    try {
      return work.run();
    } catch (RuntimeException | IOException e) {
      String reason = end();
      if (reason == null) {
        throw e;
      }
      cleanUp.run();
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

  private Future<?> cancelAfter(double limit, String name, Supplier<String> advice) {
    String reason =
        name
            + " took longer than the --timeout of "
            + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString()
            + " s. ";
    return CompletableFuture.runAsync(
        () -> cancel(reason + advice.get()),
        CompletableFuture.delayedExecutor(1 + (long) (limit * 1000), TimeUnit.MILLISECONDS));
  }

  synchronized void cancel(String reason) {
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
