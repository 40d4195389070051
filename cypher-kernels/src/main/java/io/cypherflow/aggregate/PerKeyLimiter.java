package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.table.BoundedTable;
import java.util.function.UnaryOperator;

/**
 * Passes on only the first rows of each key, which bounds the work of the joins above it.
 *
 * <p>The limit is approximate: to bound its memory, it forgets all keys whenever it has seen too
 * many.
 */
public final class PerKeyLimiter implements Kernel {
  private static final long MAX_BYTES = 16 << 20;
  private static final int ENTRY_BYTES = 100;

  private final UnaryOperator<byte[]> keys;
  private final long rows;
  private final BoundedTable<ByteKey, long[]> passed = new BoundedTable<>(MAX_BYTES);

  public PerKeyLimiter(UnaryOperator<byte[]> keys, long rows) {
    this.keys = keys;
    this.rows = rows;
  }

  @Override
  public void handle(byte[] row, Output out) {
    ByteKey key = new ByteKey(keys.apply(row));
    long[] count = passed.get(key);
    if (count == null) {
      if (passed.isFull()) {
        passed.drain((forgotten, times) -> {});
      }
      count = new long[1];
      passed.put(key, count, ENTRY_BYTES + key.bytes().length);
    }
    if (count[0]++ < rows) {
      out.collect(row);
    }
  }
}
