package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.RowBlock;

/** Where a kernel's rows go: to the next kernel in its task, or out of the task. */
public interface Output {
  void collect(byte[] row);

  default void collect(RowBlock rows) {
    rows.forEach(this::collect);
  }

  default void collect(Batch rows) {
    rows.forEachRow(this::collect);
  }

  /** See {@link Kernel#prefersBatches}. */
  default boolean prefersBatches() {
    return false;
  }

  /**
   * Whether no limit in this task can end the rows early, so that holding some back is harmless.
   */
  default boolean takesAllRows() {
    return false;
  }

  /** See {@link Kernel#mayKeep}. */
  default boolean mayKeep(byte[] ids) {
    return true;
  }
}
