package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.table.BoundedTable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.OrderKey;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Aggregates one task's rows in a bounded hash table, which it empties whenever it is full. */
public final class Combiner implements Kernel {

  /** About what the objects of one entry take on the heap. */
  private static final int OVERHEAD = 150;

  private static final class Group {
    final byte[] key;
    final byte[] carried;
    final Accumulator[] accumulators;

    /** The values of {@code DISTINCT} aggregates that have been sent. */
    final Set<ByteKey> sent;

    Group(byte[] key, byte[] carried, Accumulator[] accumulators, Set<ByteKey> sent) {
      this.key = key;
      this.carried = carried;
      this.accumulators = accumulators;
      this.sent = sent;
    }
  }

  private final List<Aggregation> aggregations;
  private final Evaluator[] values;
  private final Evaluator[] extras;
  private final CurrentRow current;
  private final Weights weights;
  private final RowWriter keyWriter;
  private final RowWriter carriedWriter;
  private final boolean hasKeys;
  private final boolean hasDistinct;
  private final BoundedTable<ByteKey, Group> groups = new BoundedTable<>(16 << 20);
  private final ByteSink buffer = new ByteSink();
  private @Nullable Group last;

  public Combiner(Layout layout, Aggregate aggregate, Layout carried) {
    Inputs inputs = new Inputs();
    current = inputs.addRow(layout);
    weights = new Weights(inputs, aggregate.weights());
    aggregations = List.copyOf(aggregate.aggregations().values());
    values =
        aggregations.stream()
            .map(it -> inputs.compile(it.children().get(0)))
            .toArray(Evaluator[]::new);
    extras =
        aggregations.stream()
            .map(
                it ->
                    inputs.compile(
                        it.children().size() > 1 ? it.children().get(1) : Expressions.NULL))
            .toArray(Evaluator[]::new);
    // Equivalent ids are identical, so they need not be decoded.
    Layout keys = Layout.of(aggregate.keys());
    keyWriter =
        inputs.keyWriter(
            Stream.concat(aggregate.partition().stream(), keys.ids().stream()).toList(),
            keys.values());
    carriedWriter = inputs.writer(carried);
    hasKeys = !aggregate.partition().isEmpty() || !aggregate.keys().isEmpty();
    hasDistinct = aggregations.stream().anyMatch(Aggregation::distinct);
  }

  static Accumulator[] start(List<Aggregation> aggregations) {
    Accumulator[] accumulators = new Accumulator[aggregations.size()];
    Arrays.setAll(accumulators, i -> aggregations.get(i).aggregator().start());
    return accumulators;
  }

  @Override
  public void handle(byte[] row, Output out) {
    current.set(row);
    Group group = last == null || hasKeys ? find() : last;
    last = group;
    long times = weights.product();
    for (int i = 0; i < values.length; i++) {
      Object value = values[i].evaluate();
      if (value != null && aggregations.get(i).distinct()) {
        send(group, i, value, out);
      } else if (value != null && times > 1) {
        group.accumulators[i].add(value, extras[i].evaluate(), times);
      } else if (value != null) {
        group.accumulators[i].add(value, extras[i].evaluate());
        groups.charge(aggregations.get(i).aggregator().keepsValues() ? OVERHEAD + row.length : 0);
      }
    }
    if (groups.isFull()) {
      finish(out);
    }
  }

  private Group find() {
    ByteKey key = new ByteKey(keyWriter.write());
    Group group = groups.get(key);
    if (group == null) {
      group =
          new Group(
              key.bytes(),
              carriedWriter.write(),
              start(aggregations),
              hasDistinct ? new HashSet<>() : Set.of());
      groups.put(
          key,
          group,
          (long) OVERHEAD * (1 + values.length) + group.key.length + group.carried.length);
    }
    return group;
  }

  private void send(Group group, int index, Object value, Output out) {
    OrderKey.write(value, buffer.clear().writeVarLong(index));
    byte[] valueKey = buffer.toArray();
    Object extra = extras[index].evaluate();
    // Among ordered rows a later arrival may be the earlier row, so all are sent.
    if (extra instanceof byte[] || group.sent.add(new ByteKey(valueKey))) {
      groups.charge(OVERHEAD + valueKey.length);
      out.collect(
          PartialAggregate.write(
              group.key,
              valueKey,
              group.carried,
              Arrays.asList((long) index, value, extra),
              buffer));
    }
  }

  @Override
  public void finish(Output out) {
    groups.drain(
        (key, group) ->
            out.collect(
                PartialAggregate.ofStates(group.key, group.carried, group.accumulators, buffer)));
    last = null;
  }
}
