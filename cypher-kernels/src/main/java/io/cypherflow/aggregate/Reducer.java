package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Groups and sorts the rows of the one task that has them all, with an {@link ExternalSorter}.
 *
 * <pre>
 * record = the group's key with its length, the key of the order, the row, where the row starts
 * </pre>
 */
public final class Reducer implements Kernel {
  private static final byte[] NONE = {};

  private final UnaryOperator<byte[]> key;
  private final UnaryOperator<byte[]> order;
  private final GroupKernel reduction;
  private final boolean evenIfEmpty;
  private final ExternalSorter sorter = new ExternalSorter(SortedGroups::lastInt);
  private final ByteSink record = new ByteSink();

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

  @Override
  public void handle(byte[] row, Output out) {
    int start = record.clear().writeSized(key.apply(row)).write(order.apply(row)).size();
    record.write(row).writeInt(start);
    sorter.add(record.array(), 0, record.size());
  }

  @Override
  public void finish(Output out) {
    try (sorter) {
      SortedGroups<byte[]> groups =
          new SortedGroups<>(
              sorter,
              0,
              (bytes, start) -> Arrays.copyOfRange(bytes, start, bytes.length - Integer.BYTES));
      if (!groups.forEach(rows -> reduction.handle(() -> rows, out)) && evenIfEmpty) {
        reduction.handle(List.of(), out);
      }
    }
  }
}
