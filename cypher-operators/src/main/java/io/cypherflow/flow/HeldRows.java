package io.cypherflow.flow;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.apache.flink.core.memory.MemorySegment;

/** A queue of rows that may be longer than the heap. Short rows share a page. */
public final class HeldRows {
  private static final int PAGE = 30_000;

  private final Pages pages = new Pages();
  private final Deque<MemorySegment> held = new ArrayDeque<>();
  private final ByteSink open = new ByteSink();

  public void add(byte[] row) {
    if (open.writeSized(row).size() >= PAGE) {
      held.add(pages.keep(open.toArray()));
      open.clear();
    }
  }

  /** Passes all rows on, in order. None can be added afterwards. */
  public void drain(Consumer<byte[]> consumer) {
    while (!held.isEmpty()) {
      MemorySegment page = held.remove();
      byte[] bytes = page.isOffHeap() ? new byte[page.size()] : page.getArray();
      if (page.isOffHeap()) {
        page.get(0, bytes);
      }
      unpack(bytes, consumer);
    }
    unpack(open.toArray(), consumer);
    pages.release();
  }

  private static void unpack(byte[] page, Consumer<byte[]> consumer) {
    Cancellation.check();
    for (ByteSource in = new ByteSource(page, 0); in.hasMore(); ) {
      consumer.accept(in.readSized());
    }
  }
}
