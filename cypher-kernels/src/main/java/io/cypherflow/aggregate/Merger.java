package io.cypherflow.aggregate;

import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.table.HeldRows;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Thresholds;
import java.util.List;
import java.util.stream.IntStream;

/** Makes a group's row of what each task's {@link Combiner} has found. */
public final class Merger implements GroupKernel {
  /** The rest of a longer list stays encoded until it is known to be within the limit. */
  private static final long MAX_DECODED = Thresholds.lowered(500_000);

  private final List<Aggregation> aggregations;
  private final int[] collecting;
  private final List<Cell> results;
  private final CurrentRow current;
  private final RowWriter writer;

  public Merger(Aggregate aggregate, Layout carried, Layout output) {
    Inputs inputs = new Inputs();
    aggregations = List.copyOf(aggregate.aggregations().values());
    collecting =
        IntStream.range(0, aggregations.size())
            .filter(i -> aggregations.get(i).aggregator() == Aggregator.COLLECT)
            .toArray();
    results = aggregate.aggregations().keySet().stream().map(inputs::addCell).toList();
    current = inputs.addRow(carried);
    writer = inputs.writer(output);
  }

  @Override
  public void handle(Iterable<byte[]> partials, Output out) {
    Accumulator[] accumulators = Combiner.start(aggregations);
    long[] collected = new long[accumulators.length];
    long all = 0;
    HeldRows tail = null;
    for (byte[] bytes : partials) {
      Cancellation.check();
      PartialAggregate partial = PartialAggregate.read(bytes);
      current.set(partial.carried());
      for (int i : collecting) {
        int items = partial.collected(i);
        all += items;
        collected[i] += items;
        Limits.checkList(collected[i]);
      }
      if (all <= MAX_DECODED) {
        partial.addTo(accumulators);
      } else {
        tail = tail == null ? new HeldRows() : tail;
        tail.add(bytes);
      }
    }
    if (tail != null) {
      tail.drain().forEach(bytes -> PartialAggregate.read(bytes).addTo(accumulators));
    }
    for (int i = 0; i < accumulators.length; i++) {
      results.get(i).set(accumulators[i].result());
    }
    out.collect(writer.write());
  }
}
