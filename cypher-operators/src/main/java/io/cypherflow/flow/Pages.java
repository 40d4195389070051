package io.cypherflow.flow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory of one lookup table. All tables of a JVM share a quarter of its heap. What does not
 * fit goes to a mapped temporary file, which the operating system pages, so a wrong estimate costs
 * time.
 */
final class Pages {
  private static final int MAPPING = 64 << 20;
  private static final AtomicLong FREE_HEAP = new AtomicLong(Runtime.getRuntime().maxMemory() / 4);

  private final AtomicLong budget;
  private long taken;
  private ByteBuffer mapped = ByteBuffer.allocate(0);

  Pages() {
    this(FREE_HEAP);
  }

  Pages(AtomicLong budget) {
    this.budget = budget;
  }

  /** A page with these bytes. The array may become the page. */
  ByteBuffer keep(byte[] bytes) {
    if (budget.addAndGet(-bytes.length) >= 0) {
      taken += bytes.length;
      return ByteBuffer.wrap(bytes);
    }
    budget.addAndGet(bytes.length);
    if (mapped.remaining() < bytes.length) {
      mapped = map(Math.max(MAPPING, bytes.length));
    }
    int start = mapped.position();
    return mapped.put(bytes).slice(start, bytes.length);
  }

  /** The file has no name once this returns, and its space is freed with the mapping. */
  private static ByteBuffer map(int size) {
    try (FileChannel file =
        FileChannel.open(
            Files.createTempFile("cypherflow-table", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      return file.map(FileChannel.MapMode.READ_WRITE, 0, size);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot spill a join's table to a temporary file", e);
    }
  }

  void release() {
    budget.addAndGet(taken);
    taken = 0;
  }
}
