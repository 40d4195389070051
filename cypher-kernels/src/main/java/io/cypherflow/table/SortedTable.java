package io.cypherflow.table;

import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A broadcast input whose keys are sorted, so that those in a range can be looked up. */
public final class SortedTable {
  private final LookupTable table;

  /** The first entry of each key. */
  private final Longs entries;

  private long size;

  public SortedTable(LookupTable table, PageArena pages) {
    this.table = table;
    entries = new Longs(table.size(), pages);
    try (ExternalSorter sorter = new ExternalSorter((bytes, from, length) -> length - Long.BYTES)) {
      ByteSink record = new ByteSink();
      table.forEachKey(
          first -> {
            record.clear().write(table.key(first)).writeLong(first);
            sorter.add(record.array(), 0, record.size());
          });
      Supplier<byte @Nullable []> sorted = sorter.drain();
      for (byte[] next = sorted.get(); next != null; next = sorted.get()) {
        entries.set(size++, (long) ByteSink.LONGS.get(next, next.length - Long.BYTES));
      }
    }
  }

  private byte[] keyAt(long position) {
    return table.key(entries.get(position));
  }

  /**
   * Visits the rows whose keys lie between two, or equal one. Null is no bound. The visitor says
   * whether to go on.
   */
  public void forEachBetween(
      byte @Nullable [] least,
      byte @Nullable [] most,
      boolean firstOfEachKey,
      Predicate<byte[]> visitor) {
    long end = most == null ? size : firstAbove(most, 0);
    for (long at = least == null ? 0 : firstAbove(least, -1); at < end; at++) {
      for (long entry = entries.get(at);
          entry != 0;
          entry = firstOfEachKey ? 0 : table.next(entry)) {
        if (!visitor.test(table.row(entry))) {
          return;
        }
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
