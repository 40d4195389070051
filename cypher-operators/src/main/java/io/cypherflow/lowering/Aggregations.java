package io.cypherflow.lowering;

import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.HeldRows;
import io.cypherflow.flow.PerTask;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.plan.Operator.Aggregate;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Limits;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Thresholds;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Grouping. Each task combines its rows into {@link Partial}s, which are shuffled and merged. The
 * values of a {@code DISTINCT} aggregate travel one by one and lose their duplicates in a shuffle
 * of their own, so that no set of them has to fit in memory.
 */
final class Aggregations {
  private Aggregations() {}

  /** One row for each combination of identical keys. */
  static DataSet<byte[]> distinct(Rows input, List<Variable> keys, Layout output, String name) {
    return lower(input, null, new Aggregate(keys, List.of(), Map.of()), output, name);
  }

  static DataSet<byte[]> lower(
      Rows input, @Nullable Rows seeds, Aggregate aggregate, Layout output, String name) {
    Layout carried =
        Layout.of(
            output.columns().stream()
                .filter(column -> !aggregate.aggregations().containsKey(column))
                .toList());
    DataSet<byte[]> partials = combine(input, aggregate, carried);
    if (aggregate.aggregations().values().stream().anyMatch(Aggregation::distinct)) {
      partials =
          Flows.group(
              new Flows.Keyed(partials, Partial.valueKey()),
              null,
              "Distinct values",
              () -> Aggregations::dropDuplicates);
    }
    if (seeds != null) {
      partials =
          partials.union(
              combine(seeds, new Aggregate(aggregate.partition(), List.of(), Map.of()), carried));
    }
    PerTask<Flows.GroupHandler> merger = () -> new Merger(aggregate, carried, output);
    return aggregate.partition().isEmpty() && aggregate.keys().isEmpty()
        ? Flows.all(partials, name, merger)
        : Flows.group(new Flows.Keyed(partials, Partial.groupKey()), null, name, merger);
  }

  private static DataSet<byte[]> combine(Rows input, Aggregate aggregate, Layout carried) {
    Layout layout = input.layout();
    return Flows.flatMap(input.data(), "Combine", () -> new Combiner(layout, aggregate, carried));
  }

  /** Of equal values, keeps the one from the earliest row. States all pass. */
  private static void dropDuplicates(Iterable<byte[]> partials, Collector<byte[]> out) {
    byte[] earliest = null;
    for (byte[] bytes : partials) {
      if (!Partial.isValue(bytes)) {
        out.collect(bytes);
      } else if (earliest == null
          || OrderKey.compare(Partial.read(bytes).extra(), Partial.read(earliest).extra()) < 0) {
        earliest = bytes;
      }
    }
    if (earliest != null) {
      out.collect(earliest);
    }
  }

  private static final class Merger implements Flows.GroupHandler {
    private static final long MAX_DECODED = Thresholds.lowered(500_000);

    private final List<Aggregation> aggregations;
    private final int[] collecting;
    private final List<Cell> results;
    private final CurrentRow current;
    private final RowWriter writer;

    Merger(Aggregate aggregate, Layout carried, Layout output) {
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
    public void handle(Iterable<byte[]> partials, Collector<byte[]> out) {
      Accumulator[] accumulators = Combiner.start(aggregations);
      long[] collected = new long[accumulators.length];
      long all = 0;
      // The rest of a long list stays encoded until it is known to be within the limit.
      HeldRows tail = null;
      for (byte[] bytes : partials) {
        Cancellation.check();
        Partial partial = Partial.read(bytes);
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
        tail.drain(bytes -> Partial.read(bytes).addTo(accumulators));
      }
      for (int i = 0; i < accumulators.length; i++) {
        results.get(i).set(accumulators[i].result());
      }
      out.collect(writer.write());
    }
  }
}
