package io.cypherflow.table;

import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Cancellation;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A broadcast input whose keys are sorted, so that those in a range can be looked up. */
public final class SortedTable {
  private final LookupTable table;

  /** The first entry of each key. */
  private Longs entries;

  private long size;

  public SortedTable(LookupTable table, PageArena pages) {
    this.table = table;
    entries = new Longs(table.size(), pages);
    table.forEachKey(first -> entries.set(size++, first));
    // Merging needs no array on the heap.
    Longs spare = new Longs(size, pages);
    for (long run = 1; run < size; run *= 2) {
      for (long start = 0; start < size; start += 2 * run) {
        merge(start, Math.min(size, start + run), Math.min(size, start + 2 * run), spare);
      }
      Longs merged = spare;
      spare = entries;
      entries = merged;
    }
  }

  private void merge(long start, long middle, long end, Longs target) {
    Cancellation.check();
    long first = start;
    long second = middle;
    for (long at = start; at < end; at++) {
      boolean takesFirst =
          second == end
              || (first < middle && Arrays.compareUnsigned(keyAt(first), keyAt(second)) < 0);
      target.set(at, entries.get(takesFirst ? first++ : second++));
    }
  }

  private byte[] keyAt(long position) {
    return table.key(entries.get(position));
  }

  /** Visits the rows whose keys lie between two, or equal one. Null is no bound. */
  public void forEachBetween(
      byte @Nullable [] least, byte @Nullable [] most, Consumer<byte[]> visitor) {
    long end = most == null ? size : firstAbove(most, 0);
    for (long at = least == null ? 0 : firstAbove(least, -1); at < end; at++) {
      for (long entry = entries.get(at); entry != 0; entry = table.next(entry)) {
        visitor.accept(table.row(entry));
      }
    }
  }

  /** The first position whose key, compared with this one, gives more than the threshold. */
  private long firstAbove(byte[] key, int threshold) {
    long from = 0;
    for (long to = size; from < to; ) {
      long middle = (from + to) >>> 1;
      if (Arrays.compareUnsigned(keyAt(middle), key) > threshold) {
        to = middle;
      } else {
        from = middle + 1;
      }
    }
    return from;
  }
}
