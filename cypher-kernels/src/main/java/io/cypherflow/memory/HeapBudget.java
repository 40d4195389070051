package io.cypherflow.memory;

import io.cypherflow.values.Thresholds;

/**
 * A number of bytes that all jobs in a JVM share. On a task manager each job has its own copy of
 * this class, so what is taken is counted in a system property.
 */
public record HeapBudget(String property, long limit) {
  static final HeapBudget OF_THIS_JVM =
      new HeapBudget(
          "cypherflow.internal.heapTaken",
          Thresholds.lowered(Runtime.getRuntime().maxMemory() / 4));

  /** Takes the bytes, unless there are not so many left. */
  boolean take(long bytes) {
    return add(bytes);
  }

  void giveBack(long bytes) {
    add(-bytes);
  }

  public long taken() {
    return Long.getLong(property, 0);
  }

  private boolean add(long bytes) {
    synchronized (System.getProperties()) {
      long total = taken() + bytes;
      boolean fits = bytes <= 0 || total <= limit;
      if (fits) {
        System.setProperty(property, Long.toString(total));
      }
      return fits;
    }
  }
}
