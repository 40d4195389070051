package io.cypherflow.stored;

import io.cypherflow.ElementId;
import java.math.BigInteger;

/**
 * Spreads ids evenly, however they were made. The directory is sorted by it, so it is a part of the
 * store's format. With an id's last four bytes it gives the id back.
 */
public final class IdHash {
  private static final long MIX = 0x9E3779B97F4A7C15L;
  private static final long SPREAD = 0xD6E8FEB86659FD93L;
  private static final long UNSPREAD =
      BigInteger.valueOf(SPREAD).modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();

  private IdHash() {}

  public static long of(long high, int low) {
    return (high + low * MIX) * SPREAD;
  }

  public static ElementId idOf(long hash, int low) {
    return new ElementId(hash * UNSPREAD - low * MIX, low);
  }

  /** A hash's first 31 bits. */
  public static int prefix(long hash) {
    return (int) (hash >>> 33);
  }

  /** Which of so many equal ranges a hash is in. */
  public static int share(long hash, int ranges) {
    return (int) ((long) prefix(hash) * ranges >>> (Integer.SIZE - 1));
  }
}
