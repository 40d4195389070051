package io.cypherflow.stage;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.kernel.Task;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Pairing;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.table.Adjacency;
import io.cypherflow.table.LookupTable;
import io.cypherflow.table.SortedTable;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.OrderKey;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** The kernels that put rows together. A predicate is checked before its row is built. */
final class JoinKernels {
  private JoinKernels() {}

  static PairKernel merge(Pairing.Merge merge) {
    Inputs inputs = new Inputs();
    CurrentRow currentLeft = inputs.addRow(merge.left());
    CurrentRow currentRight = inputs.addRow(merge.right());
    BooleanSupplier test = inputs.compileTest(merge.join().predicate());
    boolean anti = merge.join().kind() == LogicalOperator.JoinKind.ANTI;
    boolean unchanged = merge.output().equals(merge.left());
    RowWriter writer = inputs.writer(merge.output());
    byte[] nulls = nullRow(merge.right());
    return (left, right, out) -> {
      currentLeft.set(left);
      currentRight.set(right == null ? nulls : right);
      if (anti ? right == null : test.getAsBoolean()) {
        out.collect(unchanged ? left : writer.write());
      }
    };
  }

  /** Nothing lies within a bound that is null. */
  static Kernel lookUpBand(Stage.LookupBand stage, Task task) {
    SortedTable table =
        task.broadcast(
            0, (blocks, pages) -> new SortedTable(new LookupTable(blocks, pages), pages));
    PairKernel pairs = merge(stage.pairing());
    LogicalOperator.Join join = stage.pairing().join();
    boolean stops = join.kind() == LogicalOperator.JoinKind.SEMI;
    // If all that is tested is the sorted value, one row with each value tells as much as all.
    boolean firstOfEachKey =
        stops
            && join.predicate() instanceof Expr.Call test
            && test.function().name().matches("[<>]=?")
            && test.children().contains(stage.band().value())
            && test.children().containsAll(stage.band().bounds());
    boolean[] found = {false};
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(stage.pairing().left());
    LogicalOperator.Band band = stage.band();
    Evaluator least = inputs.compile(requireNonNullElse(band.least(), Expressions.TRUE));
    Evaluator most = inputs.compile(requireNonNullElse(band.most(), Expressions.TRUE));
    return (row, out) -> {
      Cancellation.check();
      current.set(row);
      Object from = least.evaluate();
      Object to = most.evaluate();
      if (from != null && to != null) {
        found[0] = false;
        Output noting =
            pair -> {
              found[0] = true;
              out.collect(pair);
            };
        table.forEachBetween(
            band.least() == null ? null : OrderKey.of(from),
            band.most() == null ? null : OrderKey.of(to),
            firstOfEachKey,
            match -> {
              pairs.handle(row, match, noting);
              return !(stops && found[0]);
            });
      }
    };
  }

  private static byte[] nullRow(Layout layout) {
    Inputs nothing = new Inputs();
    layout.columns().forEach(nothing::addCell);
    return nothing.writer(layout).write();
  }

  /** Gives each row the pairs of its matches in two tables that have the same neighbour. */
  static Kernel intersect(Stage.Intersect stage, Task task) {
    LogicalOperator.Intersect intersect = stage.intersect();
    int[] at = {
      stage.inputs().get(1).entry(intersect.shared()),
      stage.inputs().get(2).entry(intersect.shared())
    };
    Adjacency[] lists = new Adjacency[2];
    // Every second task starts with the other, so that both are built at the same time.
    for (int turn = 0; turn < 2; turn++) {
      int i = (turn + task.number()) % 2;
      lists[i] =
          task.broadcast(
              i, (blocks, pages) -> new Adjacency(new LookupTable(blocks, pages), at[i], pages));
    }
    UnaryOperator<byte[]> firstKey =
        RowKey.of(stage.inputs().get(0), intersect.firstKeys(), List.of()).open();
    UnaryOperator<byte[]> secondKey =
        RowKey.of(stage.inputs().get(0), intersect.secondKeys(), List.of()).open();
    Inputs inputs = new Inputs();
    CurrentRow[] rows = stage.inputs().stream().map(inputs::addRow).toArray(CurrentRow[]::new);
    BooleanSupplier test = inputs.compileTest(intersect.predicate());
    RowWriter writer = inputs.writer(stage.output());
    return (row, out) -> {
      Cancellation.check();
      rows[0].set(row);
      lists[0].intersect(
          lists[0].run(firstKey.apply(row)),
          lists[1],
          lists[1].run(secondKey.apply(row)),
          (first, second) -> {
            rows[1].set(first);
            rows[2].set(second);
            if (first[at[0]] == second[at[1]]
                && Embeddings.sameId(first, at[0] + 1, second, at[1] + 1)
                && test.getAsBoolean()) {
              out.collect(writer.write());
            }
          });
    };
  }
}
