package io.cypherflow.stored;

import java.nio.IntBuffer;
import java.util.BitSet;

/** A fixed set of small numbers, which can also tell each one's place among them. */
public final class RankedBits {
  private final long[] words;

  /** How many bits are set before each word. */
  private final int[] before;

  public RankedBits(BitSet bits) {
    words = bits.toLongArray();
    before = new int[words.length + 1];
    for (int word = 0; word < words.length; word++) {
      before[word + 1] = before[word] + Long.bitCount(words[word]);
    }
  }

  public int size() {
    return before[words.length];
  }

  boolean has(int number) {
    return number >>> 6 < words.length && (words[number >>> 6] >>> number & 1) != 0;
  }

  /** How many are below a number that it has, and -1 for any other. */
  public int rankOf(int number) {
    return has(number)
        ? before[number >>> 6] + Long.bitCount(words[number >>> 6] & ~(-1L << number))
        : -1;
  }

  /** The number that has a rank. */
  public int select(int rank) {
    int word = Runs.lowerBound(IntBuffer.wrap(before), 0, before.length, rank + 1) - 1;
    long bits = words[word];
    for (int skipped = before[word]; skipped < rank; skipped++) {
      bits &= bits - 1;
    }
    return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
  }

  /** The least that it has in a range, or else the end of that range. */
  int firstIn(int from, int to) {
    long mask = -1L << from;
    for (int word = from >>> 6; word < words.length && word * Long.SIZE < to; word++, mask = -1) {
      if ((words[word] & mask) != 0) {
        return Math.min(to, word * Long.SIZE + Long.numberOfTrailingZeros(words[word] & mask));
      }
    }
    return to;
  }
}
