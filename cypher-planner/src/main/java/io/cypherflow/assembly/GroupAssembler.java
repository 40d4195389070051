package io.cypherflow.assembly;

import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Group;
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Thresholds;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Aggregates and limits. Each task makes its rows fewer before they meet. */
record GroupAssembler(Assembler assembler) {
  /**
   * The most rows that a task holds on the heap for a limit. Beyond that, all are sorted, on disk.
   */
  private static final long MAX_HELD = Thresholds.lowered(50_000);

  /** One row for each combination of identical keys. */
  Physical distinct(Rows input, List<Variable> keys, Layout output, Caption caption) {
    return aggregate(input, null, new Aggregate(keys, List.of(), Map.of()), output, caption);
  }

  /**
   * The values of a {@code DISTINCT} aggregate travel one by one and lose their duplicates in a
   * shuffle of their own, so that no set of them has to fit in memory.
   *
   * @param seeds the partitions that have a row even without input
   */
  Physical aggregate(
      Rows input, @Nullable Rows seeds, Aggregate aggregate, Layout output, Caption caption) {
    Layout carried =
        Layout.of(
            output.columns().stream()
                .filter(column -> !aggregate.aggregations().containsKey(column))
                .toList());
    Physical partials = combine(input, aggregate, carried);
    if (aggregate.aggregations().values().stream().anyMatch(Expr.Aggregation::distinct)) {
      partials =
          new Group(
              Exchange.by(Key.Part.GROUP_AND_VALUE, partials),
              new Reduction.DropDuplicates(),
              assembler.caption("Distinct values"));
    }
    if (seeds != null) {
      partials =
          assembler.union(
              List.of(
                  partials,
                  combine(
                      seeds, new Aggregate(aggregate.partition(), List.of(), Map.of()), carried)));
    }
    boolean global = aggregate.partition().isEmpty() && aggregate.keys().isEmpty();
    return new Group(
        new Exchange(partials, global ? null : Key.Part.GROUP, null, false),
        new Reduction.MergeGroups(aggregate, carried, output),
        caption);
  }

  private Physical combine(Rows input, Aggregate aggregate, Layout carried) {
    return assembler.then(
        input.node(), new Stage.Combine(aggregate, input.layout(), carried), "Combine");
  }

  Physical top(Rows input, Top top, Layout output, Caption caption) {
    Key order = top.order() == null ? null : new Key.Order(input.layout(), top.order());
    long end =
        top.limit() > Long.MAX_VALUE - top.skip() ? Long.MAX_VALUE : top.skip() + top.limit();
    Physical candidates = input.node();
    if (top.partition().isEmpty() && (order == null || (end <= MAX_HELD && !top.withTies()))) {
      candidates =
          assembler.then(
              candidates,
              new Stage.KeepBest(order, end),
              order == null ? "First rows" : "Best rows");
    }
    Key partition =
        top.partition().isEmpty() ? Key.Part.NOTHING : input.by(top.partition(), List.of());
    Physical kept =
        new Group(
            new Exchange(candidates, partition, order, false),
            new Reduction.Range(top.skip(), end, top.withTies() ? order : null),
            new Caption(caption.id(), caption.text(), input.layout(), caption.rows()));
    return assembler.arrange(new Rows(kept, input.layout()), output);
  }
}
