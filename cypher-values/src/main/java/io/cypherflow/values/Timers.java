package io.cypherflow.values;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** One thread for all timeouts. Most never fire, so a cancelled one leaves the queue at once. */
public final class Timers {
  private static final ScheduledThreadPoolExecutor TIMER =
      new ScheduledThreadPoolExecutor(
          1,
          work -> {
            Thread thread = new Thread(work, "timer of cypherflow");
            thread.setDaemon(true);
            return thread;
          });

  static {
    TIMER.setRemoveOnCancelPolicy(true);
    TIMER.setKeepAliveTime(1, TimeUnit.MINUTES);
    TIMER.allowCoreThreadTimeOut(true);
  }

  private Timers() {}

  /** The action must not block. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task that does nothing cannot fail.
  public static Future<?> after(Duration delay, Runnable action) {
    // The thread is woken for each new head of its queue, so keep one there for a while.
    if (TIMER.getQueue().isEmpty()) {
      TIMER.schedule(() -> {}, 1, TimeUnit.SECONDS);
    }
    return TIMER.schedule(action, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
  }
}
