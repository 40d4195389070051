package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.LimitReached;
import io.cypherflow.kernel.Output;
import java.util.Arrays;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** {@code SKIP} and {@code LIMIT}. */
public final class TopRows {
  private TopRows() {}

  /** Keeps so many of one task's rows: those with the least keys, or without an order the first. */
  public static Kernel ofTask(@Nullable UnaryOperator<byte[]> order, long count) {
    return order == null ? new First(count) : new Best(order, count);
  }

  /** Keeps a range of sorted rows. With {@code ties}, rows of one key count as one. */
  public static GroupKernel range(long skip, long end, @Nullable UnaryOperator<byte[]> ties) {
    return (rows, out) -> {
      long index = -1;
      byte[] last = null;
      for (byte[] row : rows) {
        byte[] key = ties == null ? null : ties.apply(row);
        index += key != null && Arrays.equals(key, last) ? 0 : 1;
        last = key;
        if (index >= end) {
          return;
        } else if (index >= skip) {
          out.collect(row);
        }
      }
    };
  }

  private static final class First implements Kernel {
    private long left;

    First(long count) {
      left = count;
    }

    @Override
    public void handle(byte[] row, Output out) {
      if (left > 0) {
        out.collect(row);
      }
      if (--left <= 0) {
        throw new LimitReached();
      }
    }

    @Override
    public boolean mayHaveEnough() {
      return true;
    }
  }

  private static final class Best implements Kernel {
    private final UnaryOperator<byte[]> order;
    private final long count;
    private final PriorityQueue<Map.Entry<byte[], byte[]>> worstFirst =
        new PriorityQueue<>((a, b) -> Arrays.compareUnsigned(b.getKey(), a.getKey()));

    Best(UnaryOperator<byte[]> order, long count) {
      this.order = order;
      this.count = count;
    }

    @Override
    public void handle(byte[] row, Output out) {
      byte[] key = order.apply(row);
      if (worstFirst.size() < count) {
        worstFirst.add(Map.entry(key, row));
      } else if (count > 0 && Arrays.compareUnsigned(key, worstFirst.element().getKey()) < 0) {
        worstFirst.remove();
        worstFirst.add(Map.entry(key, row));
      }
    }

    @Override
    public void finish(Output out) {
      worstFirst.forEach(entry -> out.collect(entry.getValue()));
    }
  }
}
