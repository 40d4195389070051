package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import java.util.Arrays;

/**
 * Finds the rows that have a vertex for the first time in their run. Where a group's rows follow
 * each other, one bit for each vertex number so replaces the table of a distinct count.
 */
final class FirstInRun {
  private long[] seen = {};

  /** The words of {@link #seen} that are not zero. */
  private int[] used = new int[Long.SIZE];

  private int usedCount;
  private long run = -1;

  /** Puts the places of those rows into an array, and gives their number. A null is never one. */
  int select(long[] runs, ColumnVector numbers, int rows, int[] selection) {
    int count = 0;
    for (int row = 0; row < rows; row++) {
      if (numbers.tag(row) != ColumnVector.NULL) {
        if (runs[row] != run) {
          startRun(runs[row]);
        }
        selection[count] = row;
        count += add((int) numbers.word(row));
      }
    }
    return count;
  }

  private void startRun(long next) {
    run = next;
    while (usedCount > 0) {
      seen[used[--usedCount]] = 0;
    }
  }

  /** One if the number is new, and else zero. */
  private int add(int number) {
    int word = number >>> 6;
    if (word >= seen.length) {
      seen = Arrays.copyOf(seen, word + word / 2 + 1);
    }
    long before = seen[word];
    if (before == 0) {
      used = usedCount < used.length ? used : Arrays.copyOf(used, 2 * usedCount);
      used[usedCount++] = word;
    }
    seen[word] = before | 1L << number;
    return (int) (~before >>> number & 1);
  }
}
