package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of the one task that has them all, with an {@link ExternalSorter}, and hands them
 * to a kernel.
 *
 * <pre>record = the key of the order, the row, where the row starts</pre>
 */
public final class Reducer implements Kernel {
  private final UnaryOperator<byte[]> order;
  private final GroupKernel reduction;
  private final ExternalSorter sorter = new ExternalSorter(SortedGroups::lastInt);
  private final ByteSink record = new ByteSink();

  public Reducer(@Nullable UnaryOperator<byte[]> order, GroupKernel reduction) {
    this.order = order == null ? row -> new byte[0] : order;
    this.reduction = reduction;
  }

  /** Passes all rows on, sorted. */
  public static Kernel sorter(UnaryOperator<byte[]> order) {
    return new Reducer(order, (rows, out) -> rows.forEach(out::collect));
  }

  @Override
  public void handle(byte[] row, Output out) {
    // All rows are one group, whose key is empty.
    int start = record.clear().writeByte(0).write(order.apply(row)).size();
    record.write(row).writeInt(start);
    sorter.add(record.array(), 0, record.size());
  }

  @Override
  public void finish(Output out) {
    try (sorter) {
      new SortedGroups<>(
              sorter,
              0,
              (bytes, start) -> Arrays.copyOfRange(bytes, start, bytes.length - Integer.BYTES))
          .forEach(rows -> reduction.handle(() -> rows, out));
    }
  }
}
