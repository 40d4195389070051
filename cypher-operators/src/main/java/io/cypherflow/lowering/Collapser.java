package io.cypherflow.lowering;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.plan.Operator.Collapse;
import io.cypherflow.values.Counts;
import io.cypherflow.values.Thresholds;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.util.Collector;

/**
 * Replaces equal rows with one that says how many they were, as far as a bounded table sees them.
 */
final class Collapser implements RowHandler {
  private static final long MAX_BYTES = Thresholds.lowered(16 << 20);

  /** About what the objects of one entry take on the heap. */
  private static final int OVERHEAD = 120;

  private final Map<ByteKey, long[]> counts = new HashMap<>();
  private final CurrentRow current;
  private final RowWriter kept;
  private final Weights weights;
  private final CurrentRow group;
  private final Cell count;
  private final RowWriter writer;
  private long bytes;

  Collapser(Layout input, Collapse collapse, Layout output) {
    Layout columns =
        Layout.of(output.columns().stream().filter(it -> !it.equals(collapse.count())).toList());
    Inputs inputs = new Inputs();
    current = inputs.addRow(input);
    kept = inputs.writer(columns);
    weights = new Weights(inputs, collapse.weights());
    Inputs results = new Inputs();
    group = results.addRow(columns);
    count = results.addCell(collapse.count());
    writer = results.writer(output);
  }

  @Override
  public void handle(byte[] row, Collector<byte[]> out) {
    current.set(row);
    ByteKey key = new ByteKey(kept.write());
    long[] sum = counts.get(key);
    if (sum == null) {
      sum = new long[1];
      counts.put(key, sum);
      bytes += OVERHEAD + row.length;
    }
    sum[0] = Counts.add(sum[0], weights.product());
    if (bytes > MAX_BYTES) {
      finish(out);
    }
  }

  @Override
  public void finish(Collector<byte[]> out) {
    counts.forEach(
        (key, sum) -> {
          group.set(key.bytes());
          count.set(sum[0]);
          out.collect(writer.write());
        });
    counts.clear();
    bytes = 0;
  }
}
