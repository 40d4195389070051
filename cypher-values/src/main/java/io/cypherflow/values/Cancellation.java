package io.cypherflow.values;

import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Flink cancels a task by interrupting it, which a loop that never blocks must look out for. A job
 * in the caller's thread is told to stop in another way, since an interrupt would close its files.
 */
public final class Cancellation {
  private static final Set<Thread> STOPPED = ConcurrentHashMap.newKeySet();

  private Cancellation() {}

  public static void check() {
    if (Thread.currentThread().isInterrupted()
        || (!STOPPED.isEmpty() && STOPPED.contains(Thread.currentThread()))) {
      throw new CancellationException();
    }
  }

  /** Has each {@link #check} of a thread fail until it {@link #resume}s. */
  public static void stop(Thread thread) {
    STOPPED.add(thread);
  }

  /** Tells whether this thread had been stopped. */
  public static boolean resume() {
    return STOPPED.remove(Thread.currentThread());
  }
}
