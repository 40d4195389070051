package io.cypherflow.traversal;

import io.cypherflow.stored.Runs;
import java.nio.IntBuffer;
import java.util.Arrays;

/**
 * Tells at a glance that a vertex is not among another's neighbours. Marking a list takes time, so
 * it is done only once as many vertices have been asked about.
 */
final class Marks {
  private static final int SIZE = 1 << 15;

  /** Up to here the neighbours are also kept as a list. */
  private static final int MAX_LISTED = 1 << 12;

  private final Runs runs;
  private final byte[] stamps = new byte[SIZE];
  private final int[] listed = new int[MAX_LISTED];
  private byte stamp;
  private int vertex = Frame.NULL;
  private long degree;
  private long asked;
  private boolean marked;
  private int distinct;

  Marks(Runs runs) {
    this.runs = runs;
  }

  /** Says that so many vertices will be asked about, and tells whether they can be. */
  boolean prepare(int of, int questions) {
    if (of == vertex && marked) {
      return true;
    } else if (of != vertex) {
      vertex = of;
      marked = false;
      asked = 0;
      degree = -1;
    }
    asked += questions;
    degree = degree < 0 && asked > 1 ? runs.degree(of) : degree;
    if (degree >= 0 && degree <= 8 * asked && degree < SIZE) {
      mark();
    }
    return marked;
  }

  private void mark() {
    if (++stamp == 0) {
      Arrays.fill(stamps, (byte) 0);
      stamp = 1;
    }
    for (runs.open(vertex); runs.next(); ) {
      IntBuffer neighbours = runs.neighbours();
      for (int at = runs.start; at < runs.end; at++) {
        stamps[neighbours.get(at) & (SIZE - 1)] = stamp;
      }
    }
    marked = true;
    distinct = -1;
  }

  boolean mayHave(int neighbour) {
    return stamps[neighbour & (SIZE - 1)] == stamp;
  }

  /**
   * Whether it costs less to search a list of this length for each neighbour than to go through it.
   */
  boolean areFewerThan(int length) {
    return degree <= MAX_LISTED && 16 * degree < length;
  }

  /** Lists the neighbours, each once, and gives their number. */
  int list() {
    if (distinct < 0) {
      int count = 0;
      for (runs.open(vertex); runs.next(); count += runs.end - runs.start) {
        runs.neighbours().get(runs.start, listed, count, runs.end - runs.start);
      }
      Arrays.sort(listed, 0, count);
      distinct = 0;
      for (int i = 0; i < count; i++) {
        if (i == 0 || listed[i] != listed[i - 1]) {
          listed[distinct++] = listed[i];
        }
      }
    }
    return distinct;
  }

  int listed(int index) {
    return listed[index];
  }
}
