package io.cypherflow.minicluster;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * Notices a JVM that only collects garbage. It can go on so for hours before it gives up by itself.
 * Asking allocates nothing, since by then every allocation takes a full collection.
 */
public final class HeapWatch {
  private static final double MOST_COLLECTING = 0.95;
  private static final double FULL = 0.75;

  /** Concurrent collectors also count the cycles that stop nothing. */
  private final GarbageCollectorMXBean[] collectors =
      ManagementFactory.getGarbageCollectorMXBeans().stream()
          .filter(it -> !it.getName().matches(".*(Cycles|Concurrent).*"))
          .toArray(GarbageCollectorMXBean[]::new);

  private final long windowMillis;
  private long start = now();
  private long collecting = collecting();

  /** Takes how long the heap must have been full. */
  public HeapWatch(Duration window) {
    windowMillis = window.toMillis();
  }

  private static long now() {
    return System.nanoTime() / 1_000_000;
  }

  private long collecting() {
    long millis = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      millis += collector.getCollectionTime();
    }
    return millis;
  }

  /** Call it every second or so. */
  public boolean isStuck() {
    long passed = now() - start;
    if (passed < windowMillis) {
      return false;
    }
    long spent = collecting() - collecting;
    start += passed;
    collecting += spent;
    Runtime jvm = Runtime.getRuntime();
    return spent > MOST_COLLECTING * passed
        && jvm.totalMemory() - jvm.freeMemory() > FULL * jvm.maxMemory();
  }
}
