package io.cypherflow.table;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.RowBlock;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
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

  /** Visits the rows so far, and keeps them. */
  public void forEach(Consumer<byte[]> visitor) {
    held.forEach(page -> new RowBlock(page.bytes(), 0).forEach(visitor));
    new RowBlock(open.toArray(), 0).forEach(visitor);
  }

  /** Gives all rows once, in order. None can be added afterwards. */
  public Iterable<byte[]> drain() {
    held.add(Page.of(open.toArray()));
    return () ->
        new Iterator<>() {
          private ByteSource page = new ByteSource(new byte[0], 0);

          @Override
          public boolean hasNext() {
            while (!page.hasMore() && !held.isEmpty()) {
              Cancellation.check();
              page = new ByteSource(held.remove().bytes(), 0);
            }
            if (held.isEmpty()) {
              pages.release();
            }
            return page.hasMore();
          }

          @Override
          public byte[] next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return page.readSized();
          }
        };
  }
}
