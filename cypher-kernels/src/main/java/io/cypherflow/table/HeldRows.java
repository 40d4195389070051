package io.cypherflow.table;

import io.cypherflow.embedding.RowBlock;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** A queue of rows that may be longer than the heap. Short rows share a page. */
public final class HeldRows {

  private final PageArena pages = new PageArena();
  private final Deque<Page> held = new ArrayDeque<>();
  private final ByteSink open = new ByteSink();

  public void add(byte[] row) {
    if (open.writeSized(row).size() >= RowBlock.USUAL_BYTES) {
      held.add(pages.keep(open.toArray()));
      open.clear();
    }
  }

  /** Passes all rows on, in order. None can be added afterwards. */
  public void drain(Consumer<byte[]> consumer) {
    while (!held.isEmpty()) {
      Cancellation.check();
      new RowBlock(held.remove().bytes(), 0).forEach(consumer);
    }
    new RowBlock(open.toArray(), 0).forEach(consumer);
    pages.release();
  }
}
