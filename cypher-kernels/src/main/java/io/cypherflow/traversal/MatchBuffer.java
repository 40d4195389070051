package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.query.Column;
import java.util.Arrays;

/**
 * Matches that wait to be handled as a batch. Only their numbers are copied. Their columns are then
 * read from the store one after the other, so that the cache misses of one column overlap.
 */
final class MatchBuffer {
  /** Reads one column for some of the matches, and gives for how many it has. */
  interface Loader {
    int load(int from, int count, ColumnVector out);
  }

  private final Frame frame;
  private final int width;
  private int[] matches = {};
  private long[] counts = {};
  private int size;

  MatchBuffer(Frame frame) {
    this.frame = frame;
    width = frame.numbers.length;
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Adds the frame's match, which stands for so many. */
  void add(long count) {
    makeRoom(1);
    copy(frame.numbers, 0, matches, size * width);
    counts[size++] = count;
  }

  /**
   * Adds a match for each of so many vertices from one on. They bind nothing else, and each stands
   * for itself.
   */
  void addVertices(int slot, int first, int count) {
    makeRoom(count);
    for (int i = 0; i < count; i++) {
      matches[(size + i) * width + slot] = first + i;
    }
    Arrays.fill(counts, size, size + count, 1);
    size += count;
  }

  void addAll(MatchBuffer other) {
    makeRoom(other.size);
    System.arraycopy(other.matches, 0, matches, size * width, other.size * width);
    System.arraycopy(other.counts, 0, counts, size, other.size);
    size += other.size;
  }

  private void makeRoom(int more) {
    if (size + more > counts.length) {
      counts = Arrays.copyOf(counts, 2 * (size + more));
      matches = Arrays.copyOf(matches, counts.length * width);
    }
  }

  private void copy(int[] from, int at, int[] to, int target) {
    if (width == 1) {
      to[target] = from[at];
    } else {
      System.arraycopy(from, at, to, target, width);
    }
  }

  /** Makes one of them the frame's match again. */
  void restore(int match) {
    copy(matches, match * width, frame.numbers, 0);
    frame.weight = counts[match];
  }

  /** Puts one match in the place of an earlier one. */
  void move(int from, int to) {
    copy(matches, from * width, matches, to * width);
    counts[to] = counts[from];
  }

  /** Whether each stands only for itself. */
  boolean areSingle() {
    long others = 0;
    for (int i = 0; i < size; i++) {
      others |= counts[i] ^ 1;
    }
    return others == 0;
  }

  void truncate(int newSize) {
    size = newSize;
  }

  Loader counts() {
    return (from, count, out) -> {
      System.arraycopy(counts, from, out.fill(ColumnVector.INTEGER, count), 0, count);
      return count;
    };
  }

  /** Takes a column that {@link Frame#isStored follows from the numbers}. */
  Loader stored(Column column) {
    StoredColumn reader = new StoredColumn(column, frame.store, frame.lossy);
    int slot = frame.slot(column.variable());
    return (from, count, out) -> reader.load(matches, from * width + slot, width, count, out);
  }

  /** The matches from one on, as far as their values fit one batch. */
  Batch load(int from, Loader[] loaders, int ids, ColumnVector[] vectors) {
    int count = Math.min(Batch.ROWS, size - from);
    for (int i = 0; i < loaders.length; i++) {
      count = loaders[i].load(from, count, vectors[i].clear());
    }
    return new Batch(ids, vectors, count);
  }
}
