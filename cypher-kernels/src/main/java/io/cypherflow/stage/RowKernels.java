package io.cypherflow.stage;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.functions.Copies;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Stage;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Records;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The kernels that look at one row at a time. */
public final class RowKernels {
  private RowKernels() {}

  static Kernel compute(Stage.Compute stage) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(stage.input());
    Evaluator test = inputs.compile(stage.predicate());
    stage.bindings().forEach((variable, value) -> inputs.define(variable, inputs.compile(value)));
    List<Column> columns =
        stage.output().columns().stream().map(column -> beforeRenaming(column, stage)).toList();
    RowWriter writer = inputs.keyWriter(columns, List.of());
    boolean unchanged = stage.input().columns().equals(columns);
    return (row, out) -> {
      current.set(row);
      if (test.holds()) {
        out.collect(unchanged ? row : writer.write());
      }
    };
  }

  /** A value that only gets a new name is copied, unless its elements must lose their data. */
  private static Column beforeRenaming(Column column, Stage.Compute stage) {
    return column instanceof Variable name
            && !name.type().isElement()
            && stage.bindings().get(name) instanceof Column old
            && stage.input().has(old)
            && !old.type().mayHoldElements()
        ? old
        : column;
  }

  static Kernel unwind(Stage.Unwind stage) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(stage.input());
    Evaluator list = inputs.compile(stage.unwind().list());
    Cell item = inputs.addCell(stage.unwind().item());
    Cell index = inputs.addCell(stage.unwind().index());
    stage.bindings().forEach((variable, value) -> inputs.define(variable, inputs.compile(value)));
    RowWriter writer = inputs.writer(stage.output());
    return (row, out) -> {
      current.set(row);
      Object value = list.evaluate();
      long[] position = {0};
      Consumer<@Nullable Object> emit =
          next -> {
            Cancellation.check();
            item.set(next);
            index.set(position[0]++);
            out.collect(writer.write());
          };
      if (value instanceof List<?> items) {
        items.forEach(emit);
      } else if (value instanceof Records records) {
        records.forEach(emit);
      } else if (value != null) {
        emit.accept(value);
      }
    };
  }

  /** Makes a row of each element's id, as a string. */
  public static ElementHandler idsAs(Variable id, Layout output) {
    Inputs inputs = new Inputs();
    Cell cell = inputs.addCell(id);
    RowWriter writer = inputs.writer(output);
    return (element, out) -> {
      cell.set(element.id(ElementCursor.Id.OWN).toString());
      out.collect(writer.write());
    };
  }

  static Kernel restoreIds(Stage.RestoreIds stage) {
    Inputs copies = new Inputs();
    CurrentRow current = copies.addRow(stage.layout());
    Inputs originals = new Inputs();
    for (Column column : stage.layout().columns()) {
      originals.define(
          column, copies.compile(Expressions.call(Copies.ORIGINAL, column, stage.graph())));
    }
    RowWriter writer = originals.writer(stage.layout());
    return (row, out) -> {
      current.set(row);
      out.collect(writer.write());
    };
  }

  /**
   * Gradoop's own ids count up, and its hash of those collides so often that a set of a million
   * takes far too long.
   */
  static Kernel nameMatches() {
    UUID seed = UUID.randomUUID();
    // It repeats no value, and the task's part tells two tasks apart.
    SplittableRandom numbers = new SplittableRandom(seed.getMostSignificantBits());
    int task = (int) seed.getLeastSignificantBits();
    ByteSink named = new ByteSink();
    return (row, out) ->
        out.collect(
            named.clear().write(row).writeLong(numbers.nextLong()).writeInt(task).toArray());
  }

  /** The id that {@link Stage.NameMatches} has given a row. */
  public static ElementId graphOf(byte[] row) {
    return Embeddings.readId(row, row.length - ID_BYTES);
  }
}
