package io.cypherflow.traversal;

import io.cypherflow.values.Counts;
import java.nio.IntBuffer;

/** The kernel of one {@link Move}, with those of all moves after it. */
interface Mover {
  /** What follows the last move. */
  Mover END = () -> 1;

  /** Goes through all ways to extend the {@link Frame}'s match, and gives their number. */
  long run();

  /**
   * Hints that it will soon run for some vertices in one slot. A hop then reads the starts of their
   * lists in one short loop, so that the cache misses overlap.
   */
  default void prefetch(int slot, IntBuffer vertices, int from, int to) {}

  /**
   * Runs for each of a range of vertices in one slot. A move that only gathers matches takes them
   * at once.
   */
  default long runEach(int[] numbers, int slot, int from, int to) {
    long count = 0;
    for (int vertex = from; vertex < to; vertex++) {
      numbers[slot] = vertex;
      count = Counts.add(count, run());
    }
    return count;
  }

  /** Runs for each of the matches in a buffer. */
  default long runEach(MatchBuffer matches) {
    long count = 0;
    for (int match = 0; match < matches.size(); match++) {
      matches.restore(match);
      count = Counts.add(count, run());
    }
    return count;
  }
}
