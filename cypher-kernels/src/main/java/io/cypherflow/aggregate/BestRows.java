package io.cypherflow.aggregate;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.kernel.BatchKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Key;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Thresholds;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Passes on at least those of one task's rows that have the least order keys, and few others.
 *
 * <p>It holds up to twice as many as are wanted, and then selects the better half. The worst key of
 * that half is a bar, which most later rows fail on their first eight bytes, before any row is made
 * of them.
 */
public final class BestRows extends BatchKernel {
  /** Beyond this the rows are passed on as they are, for a sort that can spill. */
  private static final long MAX_BYTES =
      Thresholds.lowered(
          Math.min(
              128 << 20,
              Runtime.getRuntime().maxMemory() / 16 / Runtime.getRuntime().availableProcessors()));

  private final int keyColumn;
  private final int count;
  private final SplittableRandom pivots = new SplittableRandom(0);
  private final ByteSink buffer = new ByteSink();
  private final ColumnVector bar = new ColumnVector();
  private long barPrefix = Long.MAX_VALUE;
  private ColumnVector[] held;
  private ColumnVector[] spare;
  private int ids;

  private final int[] partitionColumns;

  /** The partition of the rows that it holds. */
  private final ColumnVector partition = new ColumnVector();

  /** Takes the columns whose change ends one selection and starts the next. */
  public BestRows(Key.Order order, List<Variable> partitionedBy, long count) {
    super(order.layout());
    partitionColumns = partitionedBy.stream().mapToInt(order.layout().columns()::indexOf).toArray();
    this.count = (int) Math.min(count, Integer.MAX_VALUE / 4);
    keyColumn = order.layout().columns().indexOf(order.column());
    held = ColumnVector.many(order.layout().columns().size());
    spare = ColumnVector.many(held.length);
  }

  /** The first bytes of a key, as a number in the same order. */
  private static long prefix(ColumnVector keys, int row) {
    byte[] heap = keys.heap();
    long prefix = 0;
    if (keys.length(row) >= Long.BYTES) {
      prefix = (long) ByteSink.LONGS.get(heap, keys.start(row));
    } else {
      for (int i = 0; i < keys.length(row); i++) {
        prefix |= (heap[keys.start(row) + i] & 0xFFL) << Long.SIZE - Byte.SIZE * (i + 1);
      }
    }
    return prefix ^ Long.MIN_VALUE;
  }

  @Override
  protected void process(Batch rows, Output out) {
    ids = rows.ids();
    ColumnVector keys = rows.columns()[keyColumn];
    for (int row = 0; count > 0 && row < rows.size(); row++) {
      for (int i = 0; i < partitionColumns.length; i++) {
        if (partition.size() == 0
            || !partition.isIdentical(i, rows.columns()[partitionColumns[i]], row)) {
          startPartition(rows, row, out);
        }
      }
      long prefix = prefix(keys, row);
      if (prefix < barPrefix
          || (prefix == barPrefix && (bar.size() == 0 || keys.compareBytes(row, bar, 0) < 0))) {
        for (int i = 0; i < held.length; i++) {
          held[i].addFrom(rows.columns()[i], row);
        }
      }
    }
    if (held[0].size() >= 2 * count) {
      keepBest();
    }
    if (Arrays.stream(held).mapToLong(ColumnVector::bytes).sum() > MAX_BYTES) {
      end(out);
    }
  }

  private void startPartition(Batch rows, int row, Output out) {
    end(out);
    bar.clear();
    barPrefix = Long.MAX_VALUE;
    partition.clear();
    for (int column : partitionColumns) {
      partition.addFrom(rows.columns()[column], row);
    }
  }

  private void keepBest() {
    ColumnVector keys = held[keyColumn];
    int size = keys.size();
    if (size <= count) {
      return;
    }
    long[] prefixes = new long[size];
    int[] places = new int[size];
    Arrays.setAll(prefixes, row -> prefix(keys, row));
    Arrays.setAll(places, row -> row);
    select(keys, prefixes, places);
    bar.clear().addFrom(keys, places[count - 1]);
    barPrefix = prefixes[count - 1];
    for (int i = 0; i < held.length; i++) {
      spare[i].clear().addAll(held[i], places, count);
    }
    ColumnVector[] best = spare;
    spare = held;
    held = best;
  }

  /** Hoare's selection. Afterwards the wanted rows come first, and the worst of them last. */
  private void select(ColumnVector keys, long[] prefixes, int[] places) {
    for (int low = 0, high = places.length - 1; low < high; ) {
      int pivot = pivots.nextInt(low, high + 1);
      long prefix = prefixes[pivot];
      int place = places[pivot];
      int left = low;
      int right = high;
      while (left <= right) {
        while (prefixes[left] < prefix
            || (prefixes[left] == prefix && compare(keys, places[left], place) < 0)) {
          left++;
        }
        while (prefixes[right] > prefix
            || (prefixes[right] == prefix && compare(keys, places[right], place) > 0)) {
          right--;
        }
        if (left <= right) {
          long swappedPrefix = prefixes[left];
          int swappedPlace = places[left];
          prefixes[left] = prefixes[right];
          places[left++] = places[right];
          prefixes[right] = swappedPrefix;
          places[right--] = swappedPlace;
        }
      }
      if (count - 1 <= right) {
        high = right;
      } else {
        low = count - 1 >= left ? left : high;
      }
    }
  }

  /** Of two rows with one key, the earlier is the better. */
  private static int compare(ColumnVector keys, int first, int second) {
    int order = keys.compareBytes(first, keys, second);
    return order != 0 ? order : Integer.compare(first, second);
  }

  @Override
  protected void end(Output out) {
    keepBest();
    Batch rows = new Batch(ids, held, held[0].size());
    for (int row = 0; row < rows.size(); row++) {
      out.collect(rows.row(row, buffer));
    }
    for (ColumnVector column : held) {
      column.clear();
    }
  }
}
