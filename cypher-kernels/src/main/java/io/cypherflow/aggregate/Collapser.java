package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.plan.LogicalOperator.Collapse;
import io.cypherflow.table.BoundedTable;
import io.cypherflow.values.Counts;

/**
 * Replaces equal rows with one that says how many they were, as far as a bounded table sees them.
 */
public final class Collapser implements Kernel {

  /** About what the objects of one entry take on the heap. */
  private static final int OVERHEAD = 120;

  private final BoundedTable<ByteKey, long[]> counts = new BoundedTable<>(16 << 20);
  private final CurrentRow current;
  private final RowWriter kept;
  private final Weights weights;
  private final CurrentRow group;
  private final Cell count;
  private final RowWriter writer;

  public Collapser(Layout input, Collapse collapse, Layout output) {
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
  public void handle(byte[] row, Output out) {
    current.set(row);
    ByteKey key = new ByteKey(kept.write());
    long[] sum = counts.get(key);
    if (sum == null) {
      sum = new long[1];
      counts.put(key, sum, OVERHEAD + row.length);
    }
    sum[0] = Counts.add(sum[0], weights.product());
    if (counts.isFull()) {
      finish(out);
    }
  }

  @Override
  public void finish(Output out) {
    counts.drain(
        (key, sum) -> {
          group.set(key.bytes());
          count.set(sum[0]);
          out.collect(writer.write());
        });
  }
}
