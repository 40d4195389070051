package io.cypherflow.stage;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.kernel.BatchKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Stage;
import io.cypherflow.query.Expressions;
import io.cypherflow.vector.VectorCompiler;
import io.cypherflow.vector.VectorEvaluator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Filters rows and computes their columns. It works on batches where the next kernel wants those.
 * Else each row is passed on at once, so that a limit can stop the work before it.
 */
final class FilterAndProject extends BatchKernel {
  private final Stage.Compute stage;
  private final Kernel rowByRow;
  private final boolean mayBatch;
  private @Nullable Columns columns;
  private @Nullable Boolean batches;

  FilterAndProject(Stage.Compute stage) {
    super(stage.input());
    this.stage = stage;
    rowByRow = RowKernels.compute(stage);
    mayBatch =
        Stream.concat(Stream.of(stage.predicate()), stage.bindings().values().stream())
            .noneMatch(Expressions::isRandom);
  }

  @Override
  public boolean prefersBatches(Output out) {
    batches = batches != null ? batches : mayBatch && out.prefersBatches();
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

  /**
   * A batch that comes unasked, as from an aggregation, is filtered before any row is made of it.
   */
  @Override
  protected void process(Batch rows, Output out) {
    if (mayBatch) {
      Columns compiled = columns != null ? columns : new Columns(stage);
      columns = compiled;
      rows.inSlices(
          slice -> {
            Batch computed = compiled.of(slice);
            return () -> out.collect(computed);
          });
    } else {
      rows.forEachRow(row -> rowByRow.handle(row, out));
    }
  }

  private static final class Columns {
    private final @Nullable VectorEvaluator test;
    private final VectorEvaluator[] outputs;
    private final int ids;
    private final int[] selection;
    private final ColumnVector[] selected;

    Columns(Stage.Compute stage) {
      VectorCompiler compiler = new VectorCompiler(stage.input().columns());
      test =
          stage.predicate().equals(Expressions.TRUE) ? null : compiler.compile(stage.predicate());
      stage.bindings().forEach(compiler::define);
      outputs =
          stage.output().columns().stream()
              .map(
                  it ->
                      stage.input().has(it)
                          ? compiler.column(it)
                          : compiler.compile(stage.bindings().getOrDefault(it, it)))
              .toArray(VectorEvaluator[]::new);
      ids = stage.output().ids().size();
      selection = new int[test == null ? 0 : Batch.ROWS];
      selected = ColumnVector.many(stage.input().columns().size());
    }

    Batch of(Batch all) {
      int size = test == null ? all.size() : test.select(all, selection);
      Batch rows = all;
      if (size < all.size()) {
        for (int i = 0; i < selected.length; i++) {
          selected[i].select(all.columns()[i], selection, size);
        }
        rows = new Batch(all.ids(), selected, size);
      }
      ColumnVector[] values = new ColumnVector[outputs.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = outputs[i].evaluate(rows);
      }
      return new Batch(ids, values, size);
    }
  }
}
