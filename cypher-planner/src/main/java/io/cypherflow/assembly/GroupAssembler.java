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

/**
 * Aggregates and limits. Each task makes its rows fewer before they meet, and few rows meet in one
 * task.
 */
record GroupAssembler(Assembler assembler) {
  /**
   * The most rows that a task holds on the heap for a limit. Beyond that, all are sorted, on disk.
   */
  private static final long MAX_HELD = Thresholds.lowered(50_000);

  /** One row for each combination of identical keys. */
  Physical distinct(Rows input, List<Variable> keys, Layout output, Caption caption) {
    return aggregate(input, null, new Aggregate(keys, List.of(), Map.of()), false, output, caption);
  }

  /**
   * The values of a {@code DISTINCT} aggregate travel one by one and lose their duplicates in a
   * shuffle of their own, so that no set of them has to fit in memory.
   *
   * @param seeds the partitions that have a row even without input
   * @param few whether one task should take all that the combiners give
   */
  Physical aggregate(
      Rows input,
      @Nullable Rows seeds,
      Aggregate aggregate,
      boolean few,
      Layout output,
      Caption caption) {
    Layout carried =
        Layout.of(
            output.columns().stream()
                .filter(column -> !aggregate.aggregations().containsKey(column))
                .toList());
    boolean global = aggregate.partition().isEmpty() && aggregate.keys().isEmpty();
    Physical partials = combine(input, aggregate, carried);
    if (aggregate.aggregations().values().stream().anyMatch(Expr.Aggregation::distinct)) {
      partials =
          group(
              partials,
              few,
              Key.Part.GROUP_AND_VALUE,
              null,
              new Reduction.DropDuplicates(),
              assembler.caption("Distinct values"));
      if (global
          && !partials.isInOneTask()
          && aggregate.aggregations().values().stream()
              .noneMatch(it -> it.aggregator().keepsValues())) {
        partials =
            assembler.then(partials, new Stage.FoldValues(aggregate), "Combine distinct values");
      }
    }
    Reduction merge = new Reduction.MergeGroups(aggregate, carried, output);
    if (global && (seeds == null || seeds.node() instanceof Physical.Unit)) {
      return Assembler.then(
          inOneTask(partials), new Stage.Reduce(null, null, merge, seeds != null), caption);
    } else if (seeds != null) {
      partials =
          assembler.union(
              List.of(
                  partials,
                  combine(
                      seeds, new Aggregate(aggregate.partition(), List.of(), Map.of()), carried)));
    }
    return group(partials, few || global, Key.Part.GROUP, null, merge, caption);
  }

  private Physical combine(Rows input, Aggregate aggregate, Layout carried) {
    return assembler.then(
        input.node(), new Stage.Combine(aggregate, input.layout(), carried), "Combine");
  }

  private static Physical inOneTask(Physical rows) {
    return rows.isInOneTask() ? rows : new Physical.Gather(rows);
  }

  /** Takes whether the rows should meet in one task. */
  private static Physical group(
      Physical rows,
      boolean few,
      Key key,
      @Nullable Key order,
      Reduction reduction,
      Caption caption) {
    return few
        ? Assembler.then(inOneTask(rows), new Stage.Reduce(key, order, reduction, false), caption)
        : new Group(new Exchange(rows, key, order, false), reduction, caption);
  }

  Physical top(Rows input, Top top, Layout output, Caption caption) {
    Key order = top.order() == null ? null : new Key.Order(input.layout(), top.order());
    long end =
        top.limit() > Long.MAX_VALUE - top.skip() ? Long.MAX_VALUE : top.skip() + top.limit();
    Caption kept = new Caption(caption.id(), caption.text(), input.layout(), caption.rows());
    Reduction range = new Reduction.Range(top.skip(), end, top.withTies() ? order : null);
    Physical rows = input.node();
    if (!top.partition().isEmpty() || top.withTies()) {
      Key partition =
          top.partition().isEmpty() ? Key.Part.NOTHING : input.by(top.partition(), List.of());
      rows = group(rows, false, partition, order, range, kept);
    } else {
      if (order == null || end <= MAX_HELD) {
        rows =
            assembler.then(
                rows, new Stage.KeepBest(order, end), order == null ? "First rows" : "Best rows");
      }
      rows =
          end <= MAX_HELD || rows.isInOneTask()
              ? group(rows, true, Key.Part.NOTHING, order, range, kept)
              : slice(
                  order == null ? rows : new Physical.SortedRanges(rows, order),
                  top.skip(),
                  end,
                  kept);
    }
    return assembler.arrange(new Rows(rows, input.layout()), output);
  }

  private Physical slice(Physical rows, long skip, long end, Caption caption) {
    Physical numbered =
        new Physical.Branch(
            assembler.newId(),
            assembler.then(
                rows,
                new Stage.Slice(Stage.Slice.Duty.NUMBER_ROWS, skip, end),
                "Number each task's rows"));
    return Assembler.then(
        numbered,
        new Stage.Slice(Stage.Slice.Duty.KEEP_RANGE, skip, end),
        caption,
        new Physical.Broadcast(
            numbered,
            new Stage.Slice(Stage.Slice.Duty.COUNT_ROWS, skip, end),
            assembler.caption("Broadcast each task's count")));
  }
}
