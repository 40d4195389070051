package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.query.Column;
import io.cypherflow.query.Variable;
import io.cypherflow.stored.EdgeBatch;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;

/**
 * Matches that wait to be handled as a batch. It has an array for each of the {@link Frame}'s slots
 * that is still needed. Their columns are then read from the store one after the other, so that the
 * cache misses of one column overlap.
 */
final class MatchBuffer {
  /** Reads one column for some of the matches, and gives for how many it has. */
  interface Loader {
    int load(int from, int count, ColumnVector out);
  }

  private final Frame frame;
  private final int[] slots;

  /** By slot. Those that it does not keep stay empty. */
  private final int[][] numbers;

  private long[] counts = {};
  private int size;

  /** Takes the elements whose numbers it keeps. */
  MatchBuffer(Frame frame, Collection<Variable> elements) {
    this.frame = frame;
    slots =
        elements.stream()
            .distinct()
            .flatMapToInt(it -> IntStream.range(frame.slot(it), frame.slot(it) + Frame.width(it)))
            .toArray();
    numbers = new int[frame.numbers.length][0];
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** One slot's number in each match. The array is valid until a match is added. */
  int[] slot(int slot) {
    return numbers[slot];
  }

  /** Adds the frame's match, which stands for so many. */
  void add(long count) {
    makeRoom(1);
    for (int slot : slots) {
      numbers[slot][size] = frame.numbers[slot];
    }
    counts[size++] = count;
  }

  /**
   * Adds a match for each of so many vertices from one on. They bind nothing else, and each stands
   * for itself.
   */
  void addVertices(int slot, int first, int count) {
    makeRoom(count);
    int[] vertices = numbers[slot];
    for (int i = 0, at = size; vertices.length > 0 && i < count; i++) {
      vertices[at + i] = first + i;
    }
    Arrays.fill(counts, size, size + count, 1);
    size += count;
  }

  /** Takes a buffer that has all its slots. */
  void addAll(MatchBuffer other) {
    makeRoom(other.size);
    for (int slot : slots) {
      System.arraycopy(other.numbers[slot], 0, numbers[slot], size, other.size);
    }
    System.arraycopy(other.counts, 0, counts, size, other.size);
    size += other.size;
  }

  /**
   * Replaces all matches with those that a buffer has at the first so many places. The caller must
   * set the slots that the other lacks. If that is this buffer, the places must rise.
   */
  void select(MatchBuffer other, int[] places, int count) {
    size = 0;
    makeRoom(count);
    for (int slot : slots) {
      int[] from = other.numbers[slot];
      int[] to = numbers[slot];
      for (int i = 0; from.length > 0 && i < count; i++) {
        to[i] = from[places[i]];
      }
    }
    for (int i = 0; i < count; i++) {
      counts[i] = other.counts[places[i]];
    }
    size = count;
  }

  /** Binds an edge's slots in one match. */
  void setEdge(int slot, int match, EdgeBatch edges, int edge) {
    edges.describe(edge, numbers, slot, match);
  }

  private void makeRoom(int more) {
    if (size + more > counts.length) {
      counts = Arrays.copyOf(counts, 2 * (size + more));
      for (int slot : slots) {
        numbers[slot] = Arrays.copyOf(numbers[slot], counts.length);
      }
    }
  }

  /** Makes one of them the frame's match again. */
  void restore(int match) {
    for (int slot : slots) {
      frame.numbers[slot] = numbers[slot][match];
    }
    frame.weight = counts[match];
  }

  /** Whether each stands only for itself. */
  boolean areSingle() {
    long others = 0;
    for (int i = 0; i < size; i++) {
      others |= counts[i] ^ 1;
    }
    return others == 0;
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
    return (from, count, out) -> reader.load(numbers, slot, from, count, out);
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
