package io.cypherflow.group;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.kernel.BatchKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Stage;
import io.cypherflow.query.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The kernels of the {@link Stage.Aggregate phases of an aggregation}. */
public final class HashAggregation {
  private final Stage.Aggregate stage;
  private final AggregateLayout layout;

  private HashAggregation(Stage.Aggregate stage) {
    this.stage = stage;
    layout = new AggregateLayout(stage.aggregate(), stage.output(), stage.runKey() != null);
  }

  public static Kernel of(Stage.Aggregate stage) {
    HashAggregation kernels = new HashAggregation(stage);
    return switch (stage.phase()) {
      case PARTIAL -> kernels.new Partial();
      case DISTINCT -> kernels.new Deduplicating();
      case FINAL -> kernels.new Final();
      case WHOLE -> kernels.new Whole();
    };
  }

  private Grouping partial(GroupShape shape) {
    return new Grouping(
        shape, new GroupBlocks(shape, stage.partitions(), 0), SpillingGrouping.maxBytes(1), true);
  }

  private <T> Map<Integer, T> forEachDistinct(Function<GroupShape, T> maker) {
    Map<Integer, T> all = new TreeMap<>();
    layout.distinct.forEach((aggregate, shape) -> all.put(aggregate, maker.apply(shape)));
    return all;
  }

  private SpillingGrouping spilling(GroupShape shape) {
    return new SpillingGrouping(shape, stage.partitions());
  }

  private static GroupBlocks.Reader into(Grouping grouping, Output out) {
    return (stream, columns, rows) -> grouping.add(stream, columns, rows, out);
  }

  private final class Partial extends BatchKernel {
    private final AggregateInput input =
        new AggregateInput(stage.input(), stage.aggregate(), layout);
    private final Grouping main = partial(layout.main);
    private final Map<Integer, Grouping> distinct = forEachDistinct(HashAggregation.this::partial);

    Partial() {
      super(stage.input());
    }

    @Override
    protected void process(Batch rows, Output out) {
      input.distribute(rows, into(main, out), i -> into(requireNonNull(distinct.get(i)), out));
    }

    @Override
    protected void end(Output out) {
      main.flush(out);
      distinct.values().forEach(it -> it.flush(out));
    }
  }

  private final class Deduplicating implements Kernel {
    private final Map<Integer, SpillingGrouping> distinct =
        forEachDistinct(HashAggregation.this::spilling);

    @Override
    public void handle(byte[] block, Output out) {
      SpillingGrouping values = distinct.get(GroupBlocks.groupingOf(block) - 1);
      if (values == null) {
        out.collect(block);
      } else {
        values.hold(block);
      }
    }

    @Override
    public void finish(Output out) {
      Grouping main = partial(layout.main);
      distinct.forEach((i, values) -> values.finish(layout.asValues(i, into(main, out))));
      main.flush(out);
    }
  }

  private final class Final implements Kernel {
    private final SpillingGrouping main = spilling(layout.main);
    private final Map<Integer, SpillingGrouping> distinct =
        forEachDistinct(HashAggregation.this::spilling);

    private final Map<Integer, Grouping.Results> intoMain = new TreeMap<>();

    /** For each column of the output, its place among a group's. */
    private final int[] places;

    Final() {
      distinct.keySet().forEach(i -> intoMain.put(i, layout.asValues(i, main::add)));
      List<Column> given = new ArrayList<>(layout.columns);
      given.addAll(stage.aggregate().aggregations().keySet());
      places = stage.output().columns().stream().mapToInt(given::indexOf).toArray();
    }

    @Override
    public void handle(byte[] block, Output out) {
      distinct.getOrDefault(GroupBlocks.groupingOf(block) - 1, main).hold(block);
    }

    @Override
    public void finish(Output out) {
      if (stage.evenIfEmpty()) {
        main.add(GroupShape.KEYS, new ColumnVector[0], 1);
      }
      distinct.forEach((i, values) -> values.finish(requireNonNull(intoMain.get(i))));
      main.finish(
          (columns, rows) -> {
            ColumnVector[] output = new ColumnVector[places.length];
            Arrays.setAll(output, i -> columns[places[i]]);
            out.collect(new Batch(stage.output().ids().size(), output, rows));
          });
    }
  }

  private final class Whole extends BatchKernel {
    private final AggregateInput input =
        new AggregateInput(stage.input(), stage.aggregate(), layout);
    private final Final groups = new Final();
    private final int runKey =
        stage.runKey() == null ? -1 : stage.input().columns().indexOf(stage.runKey());

    private final ColumnVector[] lastRows = ColumnVector.many(stage.input().columns().size());
    private long lastRun = -1;

    Whole() {
      super(stage.input());
    }

    @Override
    protected void process(Batch rows, Output out) {
      if (runKey < 0) {
        add(rows);
        return;
      }
      // No later row is in a group of an earlier run. So those are finished, and the table stays
      // small.
      long[] runs = rows.columns()[runKey].words();
      long last = runs[rows.size() - 1];
      int start = rows.size() - 1;
      while (start > 0 && runs[start - 1] == last) {
        start--;
      }
      if (start > 0) {
        add(new Batch(rows.ids(), rows.columns(), start));
      }
      if (last != lastRun) {
        groups.finish(out);
      }
      lastRun = last;
      add(rows.slice(start, rows.size(), lastRows));
    }

    private void add(Batch rows) {
      input.distribute(rows, groups.main::add, i -> requireNonNull(groups.distinct.get(i))::add);
    }

    @Override
    protected void end(Output out) {
      groups.finish(out);
    }
  }
}
