package io.cypherflow.build;

import io.cypherflow.memory.PageArena;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Thresholds;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Sorts one task's rows by their first bytes, on disk if they are many. It takes them in the blocks
 * that they were shuffled in, and sorts them where they lie, so that Flink handles no single row.
 */
final class RowSorter implements Closeable {

  /** Rows that are fetched together, so that their cache misses overlap. */
  private static final int BATCH = 32;

  private static final int MAX_MERGED = (int) Math.max(2, Thresholds.lowered(500));
  private static final int READ_BUFFER = 32 << 10;

  private final int keyWidth;
  private final int runBytes;
  private final ByteSink rows = new ByteSink();
  private final Deque<FileChannel> runs = new ArrayDeque<>();

  /**
   * For each row, four bytes of its key and then where it starts: one long, which the JDK sorts
   * quickly.
   */
  private long[] order = new long[BATCH];

  private int count;

  /** Takes a key of 8 to 16 bytes. */
  RowSorter(int keyWidth, int runBytes) {
    this.keyWidth = keyWidth;
    this.runBytes = runBytes;
  }

  /** Takes rows that each follow their length, as a four-byte number. */
  void add(byte[] block, int from) throws IOException {
    if (count > 0 && rows.size() + block.length > runBytes) {
      spill(this::drain);
    }
    int at = rows.size();
    rows.write(block, from, block.length - from);
    while (at < rows.size()) {
      order = count < order.length ? order : Arrays.copyOf(order, 2 * count);
      order[count++] = (long) at + Integer.BYTES;
      at += Integer.BYTES + (int) ByteSink.INTS.get(rows.array(), at);
    }
  }

  /** Passes all rows on, in order. */
  void finish(Consumer<byte[]> consumer) throws IOException {
    if (runs.isEmpty()) {
      drain(consumer);
      return;
    }
    spill(this::drain);
    while (runs.size() > MAX_MERGED) {
      spill(merged -> merge(MAX_MERGED, merged));
    }
    merge(runs.size(), consumer);
  }

  private interface Producer {
    void feed(Consumer<byte[]> consumer) throws IOException;
  }

  private void spill(Producer sorted) throws IOException {
    FileChannel run = PageArena.temporaryFile();
    runs.addLast(run);
    OutputStream out = Channels.newOutputStream(run);
    ByteSink buffer = new ByteSink();
    sorted.feed(
        row -> {
          if (buffer.writeInt(row.length).write(row).size() >= READ_BUFFER) {
            write(buffer, out);
          }
        });
    write(buffer.writeInt(-1), out);
  }

  private static void write(ByteSink buffer, OutputStream out) {
    try {
      out.write(buffer.array(), 0, buffer.size());
      buffer.clear();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void drain(Consumer<byte[]> consumer) {
    sort(0, count, 0);
    byte[] bytes = rows.array();
    int[] lengths = new int[BATCH];
    for (int first = 0; first < count; first += BATCH) {
      int size = Math.min(BATCH, count - first);
      for (int i = 0; i < size; i++) {
        lengths[i] = (int) ByteSink.INTS.get(bytes, (int) order[first + i] - Integer.BYTES);
      }
      for (int i = 0; i < size; i++) {
        int start = (int) order[first + i];
        consumer.accept(Arrays.copyOfRange(bytes, start, start + lengths[i]));
      }
    }
    rows.clear();
    count = 0;
  }

  /** Sorts rows whose keys agree before the offset. */
  private void sort(int from, int to, int offset) {
    byte[] bytes = rows.array();
    int at = Math.min(offset, keyWidth - Integer.BYTES);
    for (int i = from; i < to; i++) {
      int start = (int) order[i];
      order[i] =
          (long) ((int) ByteSink.INTS.get(bytes, start + at) ^ Integer.MIN_VALUE) << Integer.SIZE
              | start;
    }
    Arrays.sort(order, from, to);
    for (int start = from, end = from + 1;
        offset + Integer.BYTES < keyWidth && start < to;
        start = end++) {
      while (end < to && order[end] >>> Integer.SIZE == order[start] >>> Integer.SIZE) {
        end++;
      }
      if (end - start > 1) {
        sort(start, end, offset + Integer.BYTES);
      }
    }
  }

  private void merge(int oldest, Consumer<byte[]> consumer) throws IOException {
    PriorityQueue<Run> queue = new PriorityQueue<>();
    for (FileChannel file : List.copyOf(runs).subList(0, oldest)) {
      Run run = new Run(file, keyWidth);
      if (run.advance()) {
        queue.add(run);
      }
    }
    while (!queue.isEmpty()) {
      Run least = queue.remove();
      Run next = queue.peek();
      boolean more;
      do {
        consumer.accept(least.row);
        more = least.advance();
      } while (more && (next == null || least.compareTo(next) <= 0));
      if (more) {
        queue.add(least);
      }
    }
    for (int i = 0; i < oldest; i++) {
      runs.removeFirst().close();
    }
  }

  @Override
  public void close() throws IOException {
    for (FileChannel run : runs) {
      run.close();
    }
  }

  private static final class Run implements Comparable<Run> {
    private final FileChannel file;
    private final int keyWidth;
    private final ByteBuffer buffer = ByteBuffer.allocate(READ_BUFFER).limit(0);
    private byte[] row = {};
    private long keyStart;
    private long keyEnd;

    Run(FileChannel file, int keyWidth) throws IOException {
      this.file = file.position(0);
      this.keyWidth = keyWidth;
    }

    boolean advance() throws IOException {
      while (buffer.remaining() < Integer.BYTES) {
        fill();
      }
      int length = buffer.getInt();
      if (length < 0) {
        return false;
      }
      row = new byte[length];
      for (int at = 0; at < length; ) {
        if (!buffer.hasRemaining()) {
          fill();
        }
        int part = Math.min(length - at, buffer.remaining());
        buffer.get(row, at, part);
        at += part;
      }
      keyStart = (long) ByteSink.LONGS.get(row, 0);
      keyEnd = (long) ByteSink.LONGS.get(row, keyWidth - Long.BYTES);
      return true;
    }

    private void fill() throws IOException {
      if (file.read(buffer.compact()) < 0) {
        throw new EOFException("A temporary file has been cut short");
      }
      buffer.flip();
    }

    @Override
    public int compareTo(Run other) {
      return keyStart != other.keyStart
          ? Long.compareUnsigned(keyStart, other.keyStart)
          : Long.compareUnsigned(keyEnd, other.keyEnd);
    }
  }
}
