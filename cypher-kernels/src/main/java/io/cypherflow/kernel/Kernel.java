package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.RowBlock;

/** What one stage of a pipeline does in one task: it turns each row into any number of rows. */
public interface Kernel {
  void handle(byte[] row, Output out);

  /** A kernel that gains from having many rows at once overrides this. */
  default void handle(RowBlock rows, Output out) {
    rows.forEach(row -> handle(row, out));
  }

  default void handle(Batch rows, Output out) {
    rows.forEachRow(row -> handle(row, out));
  }

  /**
   * Whether it works on columns, and wants all rows. Only then may the kernel before it hold rows
   * back to fill a batch, since that would delay a limit.
   */
  default boolean prefersBatches(Output out) {
    return false;
  }

  /** Emits what was held back. Called after the last row, if its task has had one. */
  default void finish(Output out) {}

  /**
   * False if a row that starts with these id entries would be dropped, so that a scan need not
   * decode its values.
   */
  default boolean mayKeep(byte[] ids) {
    return true;
  }

  /** Whether it may throw {@link LimitReached}, though it is not the first in its task. */
  default boolean mayHaveEnough() {
    return false;
  }
}
