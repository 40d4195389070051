package io.cypherflow.embedding;

import io.cypherflow.values.ByteSink;
import java.util.function.Consumer;
import java.util.function.Function;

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

  /**
   * Rows may share the bytes of a value only up to this length, since each may get a copy later.
   */
  public static final int SHARED_BYTES = BYTES / ROWS;

  /** Says that the values computed for a batch are too large to hold together. */
  public static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooLarge() {
      super(null, null, false, false);
    }
  }

  /**
   * Handles the batch whole, or in halves as far as its computed values are {@link TooLarge}.
   *
   * @param evaluation changes nothing, and gives what uses its results
   */
  public void inSlices(Function<Batch, Runnable> evaluation) {
    Runnable use;
    try {
      use = evaluation.apply(this);
    } catch (TooLarge e) {
      slice(0, size / 2).inSlices(evaluation);
      slice(size / 2, size).inSlices(evaluation);
      return;
    }
    use.run();
  }

  public Batch slice(int from, int to) {
    return slice(from, to, ColumnVector.many(columns.length));
  }

  /** The same in vectors that the caller uses again. */
  public Batch slice(int from, int to, ColumnVector[] views) {
    for (int i = 0; i < views.length; i++) {
      views[i].view(columns[i], from, to);
    }
    return new Batch(ids, views, to - from);
  }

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
