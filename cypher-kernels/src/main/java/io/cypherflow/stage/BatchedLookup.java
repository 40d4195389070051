package io.cypherflow.stage;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.functions.Operators;
import io.cypherflow.kernel.BatchKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.RowGatherer;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Pairing;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.table.LookupTable;
import io.cypherflow.table.Probe;
import io.cypherflow.values.Cancellation;
import io.cypherflow.vector.VectorCompiler;
import io.cypherflow.vector.VectorEvaluator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An inner join on values, a batch at a time. The keys are made from typed columns, the pairs are
 * gathered as columns, and the predicate runs over those. Where the next kernel may stop early, it
 * leaves the rows to a {@link Probe}.
 */
final class BatchedLookup extends BatchKernel {
  private final LookupTable table;
  private final Probe rowByRow;
  private final VectorEvaluator keys;
  private final VectorEvaluator test;
  private final RowGatherer matches;
  private final ColumnVector[] pairs;
  private final int[] outputPlaces;
  private final ColumnVector[] outputs;
  private final int ids;
  private final int[] leftRows = new int[Batch.ROWS];
  private final int[] selection = new int[Batch.ROWS];
  private @Nullable Boolean batches;

  BatchedLookup(Key.Columns key, Pairing.Merge merge, LookupTable table, Probe rowByRow) {
    super(merge.left());
    this.table = table;
    this.rowByRow = rowByRow;
    List<Expr> parts = new ArrayList<>(key.equivalent());
    parts.add(0, Expressions.constant(Collections.nCopies(parts.size(), false)));
    keys =
        new VectorCompiler(merge.left().columns())
            .compile(Expressions.call(Operators.ORDER_KEY, parts));
    List<Column> columns = new ArrayList<>(merge.left().columns());
    columns.addAll(merge.right().columns());
    test = new VectorCompiler(columns).compile(merge.join().predicate());
    matches = new RowGatherer(merge.right());
    pairs = ColumnVector.many(columns.size());
    System.arraycopy(
        matches.columns(), 0, pairs, merge.left().columns().size(), matches.columns().length);
    outputPlaces = merge.output().columns().stream().mapToInt(columns::indexOf).toArray();
    outputs = ColumnVector.many(outputPlaces.length);
    ids = merge.output().ids().size();
  }

  static boolean suits(Key.Columns key, Pairing.Merge merge) {
    return key.identical().isEmpty()
        && !key.equivalent().isEmpty()
        && merge.join().kind() == LogicalOperator.JoinKind.INNER
        && !Expressions.isRandom(merge.join().predicate());
  }

  @Override
  public boolean prefersBatches(Output out) {
    batches = batches != null ? batches : out.prefersBatches() || out.takesAllRows();
    return batches;
  }

  @Override
  public void handle(byte[] row, Output out) {
    if (prefersBatches(out)) {
      super.handle(row, out);
    } else {
      rowByRow.handle(row, out);
    }
  }

  @Override
  protected void process(Batch all, Output out) {
    all.inSlices(
        rows -> {
          ColumnVector found = keys.evaluate(rows);
          return () -> probe(rows, found, out);
        });
  }

  private void probe(Batch rows, ColumnVector found, Output out) {
    long leftBytes = 0;
    for (int row = 0; row < rows.size(); row++) {
      long width = 0;
      for (ColumnVector column : rows.columns()) {
        width += column.tag(row) >= ColumnVector.STRING ? column.length(row) : 0;
      }
      for (long entry = table.first(found.heap(), found.start(row), found.end(row));
          entry != 0;
          entry = table.next(entry)) {
        leftRows[matches.size()] = row;
        leftBytes += width;
        if (matches.add(table.row(entry)) || leftBytes > Batch.BYTES) {
          emit(rows, out);
          leftBytes = 0;
        }
      }
    }
    emit(rows, out);
  }

  private void emit(Batch left, Output out) {
    Cancellation.check();
    for (int i = 0; i < left.columns().length; i++) {
      pairs[i].select(left.columns()[i], leftRows, matches.size());
    }
    new Batch(0, pairs, matches.size())
        .inSlices(
            slice -> {
              int passed = test.select(slice, selection);
              for (int i = 0; i < outputs.length; i++) {
                outputs[i].select(slice.columns()[outputPlaces[i]], selection, passed);
              }
              return () -> out.collect(new Batch(ids, outputs, passed));
            });
    matches.clear();
  }

  @Override
  protected void end(Output out) {
    rowByRow.finish(out);
  }
}
