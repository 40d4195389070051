package io.cypherflow.algorithms;

import java.util.Arrays;

/**
 * Sums the weight that one vertex's neighbours give to each label. It is used again for the next
 * vertex.
 */
final class Votes {
  private long[] labels = new long[4];
  private long[] weights = new long[4];

  /** A hash table of one more than each label's place. */
  private int[] slots = new int[8];

  private int mask;
  private int size;

  /** Starts anew, for at most so many labels. */
  void reset(int most) {
    mask = Integer.highestOneBit(Math.max(1, most)) * 4 - 1;
    if (labels.length < most || slots.length <= mask) {
      labels = new long[mask / 2 + 1];
      weights = new long[mask / 2 + 1];
      slots = new int[mask + 1];
    }
    Arrays.fill(slots, 0, mask + 1, 0);
    size = 0;
  }

  void add(long label, long weight) {
    int slot = (int) (label * 0x9E3779B97F4A7C15L >>> Integer.SIZE) & mask;
    while (slots[slot] != 0 && labels[slots[slot] - 1] != label) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] == 0) {
      labels[size] = label;
      weights[size] = 0;
      slots[slot] = ++size;
    }
    weights[slots[slot] - 1] += weight;
  }

  int size() {
    return size;
  }

  long label(int place) {
    return labels[place];
  }

  long weight(int place) {
    return weights[place];
  }
}
