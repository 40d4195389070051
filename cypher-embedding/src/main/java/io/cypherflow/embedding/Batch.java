package io.cypherflow.embedding;

import io.cypherflow.values.ByteSink;
import java.util.function.Consumer;

/**
 * Rows as columns, on their way from one kernel to the next in a task. The receiver must copy what
 * it keeps, since the sender fills the same vectors again.
 *
 * @param ids how many of the first columns a row has as {@link Embeddings id entries}
 * @param columns each may have more rows than the batch
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Batch(int ids, ColumnVector[] columns, int size) {
  /** The columns of so many rows stay in the processor's cache. */
  public static final int ROWS = 1024;

  /** A batch is cut short once one of its columns takes this much. */
  public static final int BYTES = 1 << 20;

  public byte[] row(int row, ByteSink buffer) {
    buffer.clear();
    for (int i = 0; i < columns.length; i++) {
      if (i < ids) {
        VectorCodec.writeId(columns[i], row, buffer);
      } else {
        VectorCodec.writeSized(columns[i], row, buffer);
      }
    }
    return buffer.toArray();
  }

  public void forEachRow(Consumer<byte[]> consumer) {
    ByteSink buffer = new ByteSink();
    for (int row = 0; row < size; row++) {
      consumer.accept(row(row, buffer));
    }
  }
}
