package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.Page;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The kernels of a sort by all tasks. Each task samples its keys. From all samples, every task
 * finds the same bounds of some ranges, and sends its rows to those as blocks, which {@link
 * SortRows} takes.
 */
public final class RangeShuffle {
  private static final int SAMPLES = 512;

  /** The start of a key is as good a bound as all of it. */
  private static final int BOUND_BYTES = 100;

  private RangeShuffle() {}

  /**
   * Keeps every second, fourth or eighth key and so on, and gives each behind how many it stands
   * for.
   */
  public static Kernel sampler(UnaryOperator<byte[]> order) {
    return new Kernel() {
      private final List<byte[]> keys = new ArrayList<>();
      private long stride = 1;
      private long seen;

      @Override
      public void handle(byte[] row, Output out) {
        if ((seen++ & stride - 1) == 0) {
          byte[] key = order.apply(row);
          keys.add(Arrays.copyOf(key, Math.min(key.length, BOUND_BYTES)));
        }
        if (keys.size() == 2 * SAMPLES) {
          for (int i = 0; i < SAMPLES; i++) {
            keys.set(i, keys.get(2 * i));
          }
          keys.subList(SAMPLES, keys.size()).clear();
          stride *= 2;
        }
      }

      @Override
      public void finish(Output out) {
        keys.forEach(key -> out.collect(new ByteSink().writeLong(stride).write(key).toArray()));
      }
    };
  }

  /** The least key of each range but the first. */
  public static List<byte[]> bounds(List<Page> samples, int ranges) {
    List<byte[]> sorted =
        samples.stream()
            .map(Page::bytes)
            .sorted(
                (a, b) -> Arrays.compareUnsigned(a, Long.BYTES, a.length, b, Long.BYTES, b.length))
            .toList();
    double rowsPerRange =
        sorted.stream().mapToDouble(it -> new ByteSource(it, 0).readLong()).sum() / ranges;
    List<byte[]> bounds = new ArrayList<>();
    long rows = 0;
    for (byte[] sample : sorted) {
      rows += new ByteSource(sample, 0).readLong();
      while (bounds.size() < ranges - 1 && rows > (bounds.size() + 1) * rowsPerRange) {
        bounds.add(Arrays.copyOfRange(sample, Long.BYTES, sample.length));
      }
    }
    return bounds;
  }

  public static Kernel sender(UnaryOperator<byte[]> order, List<byte[]> bounds) {
    ShuffleWriter blocks = new ShuffleWriter((byte) 0, bounds.size() + 1);
    ByteSink record = new ByteSink();
    return new Kernel() {
      @Override
      public void handle(byte[] row, Output out) {
        byte[] key = order.apply(row);
        int found = Collections.binarySearch(bounds, key, Arrays::compareUnsigned);
        blocks.send(found < 0 ? -found - 1 : found + 1, SortRows.record(key, row, record), out);
      }

      @Override
      public void finish(Output out) {
        blocks.sendAll(out);
      }
    };
  }
}
