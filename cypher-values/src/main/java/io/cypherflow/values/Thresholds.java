package io.cypherflow.values;

/**
 * Lets a test reach, on a small graph, the sizes at which tables are emptied and rows go to disk.
 */
public final class Thresholds {
  /** A system property that divides them all. */
  public static final String DIVISOR = "cypherflow.internal.thresholdDivisor";

  private Thresholds() {}

  public static long lowered(long usual) {
    return Math.max(1, usual / Long.getLong(DIVISOR, 1));
  }
}
