package io.cypherflow.values;

import io.cypherflow.ElementId;

/** Derives numbers that look random from a seed and some bytes, the same on every machine. */
public final class Seeds {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private Seeds() {}

  public static long derive(long seed, long number) {
    long mixed = seed + (number + 1) * GOLDEN_RATIO;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }

  public static long derive(long seed, byte[] bytes) {
    long hash = derive(seed, bytes.length);
    int at = 0;
    for (; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
      hash = derive(hash, (long) ByteSink.LONGS.get(bytes, at));
    }
    long rest = 0;
    for (; at < bytes.length; at++) {
      rest = rest << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return derive(hash, rest);
  }

  /** Two of a billion different inputs share one with a chance of one in 10^11. */
  public static ElementId id(long seed, byte[] bytes) {
    return new ElementId(derive(seed, bytes), (int) derive(~seed, bytes));
  }
}
