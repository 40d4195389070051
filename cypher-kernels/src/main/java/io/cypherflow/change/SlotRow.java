package io.cypherflow.change;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Slot;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The row of a slot that a kernel is at. Without a slot there is one row, which is empty. */
final class SlotRow {
  final Inputs inputs = new Inputs();
  private final CurrentRow current;
  private final Evaluator serial;

  SlotRow(@Nullable Slot slot) {
    current = inputs.addRow(Layout.of(slot == null ? List.of() : slot.columns()));
    serial = slot == null ? () -> new byte[0] : inputs.compile(slot.serial());
  }

  void set(byte[] row) {
    current.set(row);
  }

  byte[] serial() {
    return (byte[]) requireNonNull(serial.evaluate());
  }

  /** Gives what builds the row of another slot from this one, and takes its serial. */
  UnaryOperator<byte[]> writer(Slot output) {
    Cell next = inputs.addCell(output.serial());
    RowWriter writer = inputs.writer(Layout.of(output.columns()));
    return given -> {
      next.set(given);
      return writer.write();
    };
  }
}
