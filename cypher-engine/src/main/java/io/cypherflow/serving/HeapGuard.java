package io.cypherflow.serving;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.management.ListenerNotFoundException;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;

/**
 * Ends a statement when the heap is nearly full, before its lack fails the others too. The JVM does
 * not tell who holds memory, so it takes the statement that has been running longest.
 */
final class HeapGuard implements AutoCloseable {
  private static final double FULL = 0.9;

  private final Set<Transaction> running = new LinkedHashSet<>();
  private final NotificationEmitter memory =
      (NotificationEmitter) ManagementFactory.getMemoryMXBean();
  private final NotificationListener listener = (notification, unused) -> endOne();

  HeapGuard() {
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      // Of the heap's pools, only that of the old objects has both kinds of threshold.
      if (pool.getType() == MemoryType.HEAP
          && pool.isUsageThresholdSupported()
          && pool.isCollectionUsageThresholdSupported()) {
        pool.setCollectionUsageThreshold((long) (FULL * Math.max(0, pool.getUsage().getMax())));
      }
    }
    memory.addNotificationListener(listener, null, null);
  }

  synchronized void enter(Transaction transaction) {
    running.add(transaction);
  }

  synchronized void leave(Transaction transaction) {
    running.remove(transaction);
  }

  /** One that has been told to stop stays first until it has freed its memory. */
  private synchronized void endOne() {
    running.stream().findFirst().ifPresent(longest -> longest.cancel(outOfMemory()));
  }

  static TransactionFailure outOfMemory() {
    return new TransactionFailure(
        TransactionFailure.Reason.OUT_OF_MEMORY,
        "The server's heap is nearly full, so this statement was ended. Make its lists smaller, or give the JVM more (-Xmx).");
  }

  @Override
  public void close() {
    try {
      memory.removeNotificationListener(listener);
    } catch (ListenerNotFoundException e) {
      throw new IllegalStateException("It has been closed before", e);
    }
  }
}
