package io.cypherflow.aggregate;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.LimitReached;
import io.cypherflow.kernel.Output;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** {@code SKIP} and {@code LIMIT}. */
public final class TopRows {
  private TopRows() {}

  /** Keeps the first so many of one task's rows, and then stops the kernels before it. */
  public static Kernel first(long count) {
    return new First(count);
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
}
