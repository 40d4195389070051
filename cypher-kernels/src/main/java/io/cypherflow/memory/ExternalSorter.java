package io.cypherflow.memory;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.RowBlock;
import io.cypherflow.embedding.RowFile;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one task's records by a key at their start, on disk if they are many. Flink's own sorter
 * would first take its whole share of memory and start three threads, and would handle each record
 * singly.
 *
 * <p>Records lie in one buffer, and only an array of longs is sorted: four bytes of the key, and
 * where the record is. Those that tie are sorted again by their next four bytes. A full buffer
 * becomes a sorted run in a temporary file, and the runs are merged at the end. Equal keys keep
 * their order.
 */
public final class ExternalSorter implements AutoCloseable {
  /** A longer run is sorted more slowly, since it leaves the processor's cache. */
  private static final long USUAL_RUN = 8 << 20;

  /** A run takes at most this share of the heap, for each core. */
  private static final int HEAP_SHARE = 16;

  /** Each run is an open file, so this many are merged into one. */
  private static final int MAX_RUNS = 500;

  /** Keys that agree in so many bytes are compared whole. */
  private static final int MAX_DEPTH = 48;

  /** Records that are fetched together, so that their cache misses overlap. */
  private static final int BATCH = 32;

  private final KeyLength keyLength;
  private final long runBytes;
  private final ByteSink buffer = new ByteSink();
  private final List<FileChannel> runs = new ArrayList<>();

  /** The runs, those that are being merged, and one that is being written. */
  private final List<FileChannel> files = new ArrayList<>();

  private long[] order = new long[BATCH];
  private int count;

  /** Tells how many of a record's first bytes are its key. */
  public interface KeyLength {
    int of(byte[] bytes, int from, int length);
  }

  public ExternalSorter(KeyLength keyLength) {
    this(keyLength, usualRun());
  }

  ExternalSorter(KeyLength keyLength, long runBytes) {
    this.keyLength = keyLength;
    this.runBytes = runBytes;
  }

  private static long usualRun() {
    Runtime jvm = Runtime.getRuntime();
    return Thresholds.lowered(
        Math.min(USUAL_RUN, jvm.maxMemory() / HEAP_SHARE / jvm.availableProcessors()));
  }

  public void add(byte[] bytes, int from, int length) {
    if (count > 0 && buffer.size() + length > runBytes) {
      spill(sortedBuffer());
      if (runs.size() == MAX_RUNS) {
        spill(merged(List.of()));
      }
    }
    order = count < order.length ? order : Arrays.copyOf(order, 2 * count);
    order[count++] = buffer.writeInt(length).size();
    buffer.write(bytes, from, length);
  }

  public void addAll(RowBlock block) {
    for (ByteSource in = new ByteSource(block.bytes(), block.from()); in.hasMore(); ) {
      int length = in.readCount();
      add(block.bytes(), in.position(), length);
      in.skip(length);
    }
  }

  /** Gives all records in order, and then null. After that it is empty, and can be filled again. */
  public Supplier<byte @Nullable []> drain() {
    return runs.isEmpty() ? sortedBuffer() : merged(List.of(sortedBuffer()));
  }

  private Supplier<byte @Nullable []> sortedBuffer() {
    sort(0, count, 0);
    int[] lengths = new int[BATCH];
    return new Supplier<>() {
      private int next;

      @Override
      public byte @Nullable [] get() {
        if (next >= count) {
          buffer.clear();
          count = 0;
          return null;
        }
        for (int i = 0; next % BATCH == 0 && i < BATCH && next + i < count; i++) {
          lengths[i] = lengthAt((int) order[next + i]);
        }
        int start = (int) order[next];
        return Arrays.copyOfRange(buffer.array(), start, start + lengths[next++ % BATCH]);
      }
    };
  }

  private int lengthAt(int start) {
    return (int) ByteSink.INTS.get(buffer.array(), start - Integer.BYTES);
  }

  private int keyLengthAt(int start) {
    return keyLength.of(buffer.array(), start, lengthAt(start));
  }

  /**
   * Sorts records whose keys agree before the offset, where a key that has ended counts as zeros.
   */
  private void sort(int from, int to, int offset) {
    int shortest = Integer.MAX_VALUE;
    int longest = 0;
    for (int i = from; i < to; i++) {
      int start = (int) order[i];
      int length = keyLengthAt(start);
      shortest = Math.min(shortest, length);
      longest = Math.max(longest, length);
      order[i] =
          (long) (digit(start + offset, length - offset) ^ Integer.MIN_VALUE) << Integer.SIZE
              | start;
    }
    Arrays.sort(order, from, to);
    int done = offset + Integer.BYTES;
    for (int start = from, end = from + 1;
        (done < longest || shortest < longest) && start < to;
        start = end++) {
      while (end < to && order[end] >>> Integer.SIZE == order[start] >>> Integer.SIZE) {
        end++;
      }
      if (end - start > 1 && done < Math.min(longest, MAX_DEPTH)) {
        sort(start, end, done);
      } else if (end - start > 1) {
        sortByWholeKeys(start, end);
      }
    }
  }

  private int digit(int at, int left) {
    if (left >= Integer.BYTES) {
      return (int) ByteSink.INTS.get(buffer.array(), at);
    }
    int digit = 0;
    for (int i = 0; i < Integer.BYTES; i++) {
      digit = digit << Byte.SIZE | (i < left ? buffer.array()[at + i] & 0xFF : 0);
    }
    return digit;
  }

  private void sortByWholeKeys(int from, int to) {
    byte[] bytes = buffer.array();
    Integer[] starts = new Integer[to - from];
    Arrays.setAll(starts, i -> (int) order[from + i]);
    Arrays.sort(
        starts,
        (a, b) ->
            Arrays.compareUnsigned(bytes, a, a + keyLengthAt(a), bytes, b, b + keyLengthAt(b)));
    for (int i = 0; i < starts.length; i++) {
      order[from + i] = starts[i];
    }
  }

  private void spill(Supplier<byte @Nullable []> records) {
    try {
      FileChannel file = PageArena.temporaryFile();
      files.removeIf(earlier -> !earlier.isOpen());
      files.add(file);
      RowFile.Writer run = new RowFile.Writer(Channels.newOutputStream(file));
      for (byte[] record = records.get(); record != null; record = records.get()) {
        run.write(record);
      }
      run.finish();
      runs.add(file.position(0));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Merges all runs, and then some later records. */
  private Supplier<byte @Nullable []> merged(List<Supplier<byte @Nullable []>> later) {
    PriorityQueue<Head> heads = new PriorityQueue<>();
    int rank = 0;
    for (Supplier<byte @Nullable []> run :
        Stream.concat(runs.stream().map(ExternalSorter::read), later.stream()).toList()) {
      Head head = new Head(run, rank++);
      if (head.advance()) {
        heads.add(head);
      }
    }
    runs.clear();
    return new Supplier<>() {
      private @Nullable Head least = heads.poll();

      @Override
      public byte @Nullable [] get() {
        Head head = least;
        if (head == null) {
          return null;
        }
        byte[] record = head.record;
        if (!head.advance()) {
          least = heads.poll();
        } else if (!heads.isEmpty() && head.compareTo(heads.element()) > 0) {
          least = heads.remove();
          heads.add(head);
        }
        return record;
      }
    };
  }

  private static Supplier<byte @Nullable []> read(FileChannel file) {
    RowFile.Reader run = new RowFile.Reader(Channels.newInputStream(file));
    return () -> {
      try {
        byte[] record = run.next();
        if (record == null) {
          run.close();
        }
        return record;
      } catch (IOException e) {
        throw failure(e);
      }
    };
  }

  /** Frees the disk at once where a task ends before it has read all records. */
  @Override
  public void close() {
    runs.clear();
    try {
      for (FileChannel file : files) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException("Cannot sort rows in a temporary file", cause);
  }

  /** The least record that a run has left. */
  private final class Head implements Comparable<Head> {
    private final Supplier<byte @Nullable []> run;
    private final int rank;
    private byte[] record = {};
    private int keyBytes;
    private long prefix;

    Head(Supplier<byte @Nullable []> run, int rank) {
      this.run = run;
      this.rank = rank;
    }

    boolean advance() {
      byte[] next = run.get();
      if (next != null) {
        record = next;
        keyBytes = keyLength.of(next, 0, next.length);
        prefix =
            (long)
                ByteSink.LONGS.get(
                    keyBytes < Long.BYTES
                        ? Arrays.copyOf(Arrays.copyOf(next, keyBytes), Long.BYTES)
                        : next,
                    0);
      }
      return next != null;
    }

    @Override
    public int compareTo(Head other) {
      int byKey =
          prefix != other.prefix
              ? Long.compareUnsigned(prefix, other.prefix)
              : Arrays.compareUnsigned(record, 0, keyBytes, other.record, 0, other.keyBytes);
      return byKey != 0 ? byKey : Integer.compare(rank, other.rank);
    }
  }
}
