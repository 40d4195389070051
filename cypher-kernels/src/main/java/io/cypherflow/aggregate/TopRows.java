package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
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

  /** Keeps a range of sorted rows, and with {@code ties} those that have the last one's key. */
  public static GroupKernel range(long skip, long end, @Nullable UnaryOperator<byte[]> ties) {
    return (rows, out) -> {
      long index = 0;
      byte[] last = null;
      for (byte[] row : rows) {
        if (index >= end
            && (ties == null
                || last == null
                || !Arrays.equals(ties.apply(row), ties.apply(last)))) {
          return;
        } else if (index++ >= skip) {
          out.collect(row);
          last = row;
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
        left--;
        out.collect(row);
      }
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
