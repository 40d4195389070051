package io.cypherflow.change;

import io.cypherflow.aggregate.SortedShuffle;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Seeds;
import io.cypherflow.values.Type;
import java.util.function.UnaryOperator;

/**
 * Gives each row a serial of its own that does not depend on which task has made it, or when: its
 * place in the order, a hash of it, and how many rows with that hash came before.
 */
public final class RowNumbers {
  private RowNumbers() {}

  public static Kernel sender(int tasks) {
    SortedShuffle messages = new SortedShuffle(tasks);
    return messages.sender(
        (row, out) -> {
          messages.to(new ByteSink().writeLong(Seeds.derive(0, row)).toArray());
          messages.content().writeSized(row);
          messages.send(out);
        });
  }

  public static Kernel receiver(Slot slot) {
    Slot numbered = new Slot(slot.id(), slot.variables(), new Variable(-21, "serial", Type.BYTES));
    SlotRow current = new SlotRow(slot);
    UnaryOperator<byte[]> withSerial = current.writer(numbered);
    StepWriter writer = new StepWriter();
    ByteSink serial = new ByteSink();
    return SortedShuffle.receiver(
        writer,
        (rows, out) -> {
          for (long number = 0; rows.hasNext(); number++) {
            byte[] row = rows.next().readSized();
            current.set(row);
            serial
                .clear()
                .write(current.serial())
                .writeLong(Seeds.derive(0, row))
                .writeVarLong(number);
            writer.handle(withSerial.apply(serial.toArray()), out);
          }
        });
  }
}
