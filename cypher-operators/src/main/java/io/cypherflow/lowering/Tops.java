package io.cypherflow.lowering;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Layout;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.flow.RowKey;
import io.cypherflow.plan.Operator.Top;
import io.cypherflow.values.Thresholds;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** {@code SKIP} and {@code LIMIT}. Each task keeps only its best rows before they meet. */
final class Tops {
  /** The most rows that a task holds on the heap. Beyond that, all rows are sorted, on disk. */
  private static final long MAX_HELD = Thresholds.lowered(50_000);

  private Tops() {}

  static DataSet<byte[]> lower(Rows input, Top top, Layout output, String name) {
    Layout layout = input.layout();
    RowKey order = top.order() == null ? null : RowKey.order(layout, top.order());
    long end =
        top.limit() > Long.MAX_VALUE - top.skip() ? Long.MAX_VALUE : top.skip() + top.limit();
    DataSet<byte[]> candidates = input.data();
    if (top.partition().isEmpty() && order == null) {
      candidates = Flows.flatMap(candidates, "First rows", () -> new First(end));
    } else if (top.partition().isEmpty() && order != null && end <= MAX_HELD && !top.withTies()) {
      candidates = Flows.flatMap(candidates, "Best rows", () -> new Best(order.open(), end));
    }
    RowKey partition =
        top.partition().isEmpty()
            ? new RowKey(1, () -> row -> new byte[1])
            : RowKey.of(layout, top.partition(), List.of());
    DataSet<byte[]> kept =
        Flows.group(
            new Flows.Keyed(candidates, partition),
            order,
            name,
            () -> range(top.skip(), end, top.withTies() ? requireNonNull(order).open() : null));
    return RowOperators.arrange(new Rows(kept, layout), output);
  }

  private static Flows.GroupHandler range(
      long skip, long end, @Nullable UnaryOperator<byte[]> ties) {
    return (rows, out) -> {
      long index = 0;
      byte[] last = null;
      for (byte[] row : rows) {
        if (index >= end
            && (ties == null
                || last == null
                || !Arrays.equals(ties.apply(row), ties.apply(last)))) {
          return;
        } else if (index++ >= skip) {
          out.collect(row);
          last = row;
        }
      }
    };
  }

  private static final class First implements RowHandler {
    private long left;

    First(long count) {
      left = count;
    }

    @Override
    public void handle(byte[] row, Collector<byte[]> out) {
      if (left > 0) {
        left--;
        out.collect(row);
      }
    }
  }

  private static final class Best implements RowHandler {
    private final UnaryOperator<byte[]> order;
    private final long count;
    private final PriorityQueue<Map.Entry<byte[], byte[]>> worstFirst =
        new PriorityQueue<>((a, b) -> Arrays.compareUnsigned(b.getKey(), a.getKey()));

    Best(UnaryOperator<byte[]> order, long count) {
      this.order = order;
      this.count = count;
    }

    @Override
    public void handle(byte[] row, Collector<byte[]> out) {
      byte[] key = order.apply(row);
      if (worstFirst.size() < count) {
        worstFirst.add(Map.entry(key, row));
      } else if (count > 0 && Arrays.compareUnsigned(key, worstFirst.element().getKey()) < 0) {
        worstFirst.remove();
        worstFirst.add(Map.entry(key, row));
      }
    }

    @Override
    public void finish(Collector<byte[]> out) {
      worstFirst.forEach(entry -> out.collect(entry.getValue()));
    }
  }
}
