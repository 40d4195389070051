package io.cypherflow.assembly;

import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Group;
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Thresholds;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates and limits. Each task makes its rows fewer before they meet, and few rows meet in one
 * task.
 */
record GroupAssembler(Assembler assembler) {
  /**
   * For a limit, each task selects its best rows, and one task sorts those. Beyond this many, all
   * tasks sort.
   */
  private static final long MAX_GATHERED = Thresholds.lowered(2_000_000);

  /** So many partitions keep the tables of millions of groups in the processor's cache. */
  private static final int PARTITIONS = 128;

  /** One row for each combination of identical keys. */
  Physical distinct(Rows input, List<Variable> keys, Layout output, Caption caption) {
    return aggregate(input, null, new Aggregate(keys, List.of(), Map.of()), false, output, caption);
  }

  /**
   * Aggregates in one phase where each group's rows are together already, and else on both sides of
   * an exchange. The values of a {@code DISTINCT} aggregate lose their duplicates in an exchange of
   * their own.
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
    boolean global = aggregate.partition().isEmpty() && aggregate.keys().isEmpty();
    boolean needsNoSeeds = seeds == null || (global && seeds.node() instanceof Physical.Unit);
    boolean evenIfEmpty = needsNoSeeds && seeds != null;
    // Partitions are dealt out to the tasks in turn, so each must get as many.
    int partitions =
        few ? 1 : (PARTITIONS + assembler.tasks - 1) / assembler.tasks * assembler.tasks;
    Column runKey = runKey(input.node(), aggregate);
    Function<Stage.Aggregate.Phase, Stage> stage =
        phase ->
            new Stage.Aggregate(
                phase, aggregate, input.layout(), output, partitions, runKey, evenIfEmpty);
    if (needsNoSeeds && (runKey != null || (few && input.node().isInOneTask() && !evenIfEmpty))) {
      return Assembler.then(input.node(), stage.apply(Stage.Aggregate.Phase.WHOLE), caption);
    }
    Physical blocks =
        assembler.then(input.node(), stage.apply(Stage.Aggregate.Phase.PARTIAL), "Combine");
    if (!few && aggregate.aggregations().values().stream().anyMatch(Expr.Aggregation::distinct)) {
      blocks =
          assembler.then(
              new Physical.Delivery(blocks),
              stage.apply(Stage.Aggregate.Phase.DISTINCT),
              "Distinct values");
    }
    if (seeds != null && !needsNoSeeds) {
      Aggregate keys = new Aggregate(aggregate.partition(), List.of(), Map.of());
      Layout carried =
          Layout.of(
              output.columns().stream()
                  .filter(it -> !aggregate.aggregations().containsKey(it))
                  .toList());
      Stage seeding =
          new Stage.Aggregate(
              Stage.Aggregate.Phase.PARTIAL,
              keys,
              seeds.layout(),
              carried,
              partitions,
              null,
              false);
      blocks = assembler.union(List.of(blocks, assembler.then(seeds.node(), seeding, "Combine")));
    }
    return Assembler.then(
        few || global ? inOneTask(blocks) : new Physical.Delivery(blocks),
        stage.apply(Stage.Aggregate.Phase.FINAL),
        caption);
  }

  /**
   * A traversal gives all matches of its start one after another. Gives the key that is that start,
   * if one is.
   */
  private static @Nullable Column runKey(Physical rows, Aggregate aggregate) {
    if (rows instanceof Physical.Pipeline pipeline
        && pipeline.input() instanceof Physical.Work
        && pipeline.stages().get(0).stage() instanceof Stage.Traverse traverse
        && traverse.moves().get(0) instanceof Move.Start start
        && pipeline.stages().stream()
            .map(Physical.Fused::stage)
            .allMatch(
                it ->
                    it instanceof Stage.Compute
                        || it instanceof Stage.Unwind
                        || it instanceof Stage.Traverse)) {
      Column number = new Attribute(start.vertex(), new Field.StoreNumber());
      return aggregate.keyColumns().contains(number) ? number : null;
    }
    return null;
  }

  private static boolean endsInTraversal(Physical rows) {
    return rows instanceof Physical.Pipeline pipeline
        && pipeline.stages().stream().anyMatch(it -> it.stage() instanceof Stage.Traverse);
  }

  private static Physical inOneTask(Physical rows) {
    return rows.isInOneTask() ? rows : new Physical.Gather(rows);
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
      // A traversal gives the rows of one input row together, so most never reach the sort.
      if (order != null && !top.withTies() && endsInTraversal(rows)) {
        rows = assembler.then(rows, new Stage.KeepBest(order, top.partition(), end), "Best rows");
      }
      rows = new Group(new Exchange(rows, partition, order, false), range, kept);
    } else {
      boolean few = end <= Math.max(MAX_GATHERED / 40, MAX_GATHERED / assembler.tasks);
      if (order == null || few) {
        rows =
            assembler.then(
                rows,
                new Stage.KeepBest(order, List.of(), end),
                order == null ? "First rows" : "Best rows");
      }
      rows =
          few || rows.isInOneTask()
              ? Assembler.then(inOneTask(rows), new Stage.Reduce(order, range), kept)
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
