package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.table.HeldRows;
import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Groups and sorts the rows of the one task that has them all. Flink's sorter would first take its
 * whole share of memory and start three threads, which costs more than a small query's own work.
 * Rows beyond a bound are set aside in sorted runs, which can spill.
 */
public final class Reducer implements Kernel {
  private static final long MAX_RUN = Thresholds.lowered(16 << 20);

  /** About what the objects of one entry take on the heap. */
  private static final int OVERHEAD = 80;

  private static final byte[] NONE = {};

  private final UnaryOperator<byte[]> key;
  private final UnaryOperator<byte[]> order;
  private final GroupKernel reduction;
  private final boolean evenIfEmpty;
  private final List<Keyed> open = new ArrayList<>();
  private final List<HeldRows> runs = new ArrayList<>();
  private final PriorityQueue<Run> merging =
      new PriorityQueue<>((a, b) -> a.first.compareTo(b.first));
  private long bytes;

  @SuppressWarnings("ArrayRecordComponent") // Only ordered, never tested for equality.
  private record Keyed(byte[] key, byte[] order, byte[] row) implements Comparable<Keyed> {
    @Override
    public int compareTo(Keyed other) {
      int byKey = Arrays.compareUnsigned(key, other.key);
      return byKey != 0 ? byKey : Arrays.compareUnsigned(order, other.order);
    }
  }

  private record Run(Keyed first, Supplier<@Nullable Keyed> rest) {}

  /** Without a key, all rows are one group. */
  public Reducer(
      @Nullable UnaryOperator<byte[]> key,
      @Nullable UnaryOperator<byte[]> order,
      GroupKernel reduction,
      boolean evenIfEmpty) {
    this.key = key == null ? row -> NONE : key;
    this.order = order == null ? row -> NONE : order;
    this.reduction = reduction;
    this.evenIfEmpty = evenIfEmpty;
  }

  /** Passes all rows on, sorted. */
  public static Kernel sorter(UnaryOperator<byte[]> order) {
    return new Reducer(null, order, (rows, out) -> rows.forEach(out::collect), false);
  }

  private Keyed keyed(byte[] row) {
    return new Keyed(key.apply(row), order.apply(row), row);
  }

  @Override
  public void handle(byte[] row, Output out) {
    Keyed entry = keyed(row);
    open.add(entry);
    bytes += OVERHEAD + row.length + entry.key.length + entry.order.length;
    if (bytes > MAX_RUN) {
      Collections.sort(open);
      HeldRows run = new HeldRows();
      open.forEach(it -> run.add(it.row));
      runs.add(run);
      open.clear();
      bytes = 0;
    }
  }

  @Override
  public void finish(Output out) {
    Collections.sort(open);
    Iterator<Keyed> last = open.iterator();
    resume(() -> last.hasNext() ? last.next() : null);
    for (HeldRows run : runs) {
      Iterator<byte[]> rows = run.drain().iterator();
      resume(() -> rows.hasNext() ? keyed(rows.next()) : null);
    }
    if (merging.isEmpty() && evenIfEmpty) {
      reduction.handle(List.of(), out);
    }
    while (!merging.isEmpty()) {
      Iterator<byte[]> group = group(merging.element().first.key);
      reduction.handle(() -> group, out);
      group.forEachRemaining(unread -> {});
    }
  }

  private void resume(Supplier<@Nullable Keyed> run) {
    Keyed first = run.get();
    if (first != null) {
      merging.add(new Run(first, run));
    }
  }

  private Iterator<byte[]> group(byte[] wanted) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !merging.isEmpty() && Arrays.equals(merging.element().first.key, wanted);
      }

      @Override
      public byte[] next() {
        Run least = merging.remove();
        resume(least.rest);
        return least.first.row;
      }
    };
  }
}
