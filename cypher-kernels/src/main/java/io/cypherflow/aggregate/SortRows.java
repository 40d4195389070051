package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one task's rows with an {@link ExternalSorter}, and hands them to a kernel.
 *
 * <pre>record = the key of the order, the row, where the row starts</pre>
 */
public final class SortRows implements Kernel {
  private static final GroupKernel ALL = (rows, out) -> rows.forEach(out::collect);

  private final ExternalSorter sorter = new ExternalSorter(SortedGroups::lastInt);
  private final BiConsumer<byte[], ExternalSorter> intake;
  private final GroupKernel reduction;

  private SortRows(BiConsumer<byte[], ExternalSorter> intake, GroupKernel reduction) {
    this.intake = intake;
    this.reduction = reduction;
  }

  /** Passes all rows on. */
  public static Kernel by(UnaryOperator<byte[]> order) {
    return reducing(order, ALL);
  }

  /** Without an order, the rows stay as they have come. */
  public static Kernel reducing(@Nullable UnaryOperator<byte[]> order, GroupKernel reduction) {
    ByteSink record = new ByteSink();
    return new SortRows(
        (row, sorter) -> {
          record(order == null ? new byte[0] : order.apply(row), row, record);
          sorter.add(record.array(), 0, record.size());
        },
        reduction);
  }

  /** Takes the blocks of a {@link RangeShuffle}. */
  public static Kernel ofBlocks() {
    return new SortRows((block, sorter) -> sorter.addAll(ShuffleWriter.rowsOf(block)), ALL);
  }

  static ByteSink record(byte[] key, byte[] row, ByteSink buffer) {
    return buffer.clear().write(key).write(row).writeInt(key.length);
  }

  @Override
  public void handle(byte[] input, Output out) {
    intake.accept(input, sorter);
  }

  @Override
  @SuppressWarnings("StreamToIterable") // A group's rows are read once.
  public void finish(Output out) {
    try (sorter) {
      Supplier<byte @Nullable []> sorted = sorter.drain();
      Stream<byte[]> rows = Stream.generate(sorted).takeWhile(Objects::nonNull).map(SortRows::row);
      reduction.handle(rows::iterator, out);
    }
  }

  private static byte[] row(byte[] record) {
    Cancellation.check();
    return Arrays.copyOfRange(
        record, SortedGroups.lastInt(record, 0, record.length), record.length - Integer.BYTES);
  }
}
