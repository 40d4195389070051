package io.cypherflow.embedded;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;

/**
 * Notices a JVM that only collects garbage. It can go on so for hours before it gives up by itself.
 */
final class HeapWatch {
  private static final long WINDOW_MILLIS = 5000;
  private static final double MOST_COLLECTING = 0.95;
  private static final double FULL = 0.75;

  private long start = now();
  private long collecting = collecting();

  private static long now() {
    return System.nanoTime() / 1_000_000;
  }

  /** Concurrent collectors also count the cycles that stop nothing. */
  private static long collecting() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .filter(it -> !it.getName().matches(".*(Cycles|Concurrent).*"))
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }

  void requireProgress() {
    long passed = now() - start;
    if (passed >= WINDOW_MILLIS) {
      long spent = collecting() - collecting;
      Runtime jvm = Runtime.getRuntime();
      if (spent > MOST_COLLECTING * passed
          && jvm.totalMemory() - jvm.freeMemory() > FULL * jvm.maxMemory()) {
        throw new OutOfMemoryError("the heap stays full");
      }
      start += passed;
      collecting += spent;
    }
  }
}
