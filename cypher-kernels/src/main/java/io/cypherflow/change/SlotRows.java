package io.cypherflow.change;

import io.cypherflow.eval.Cell;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a driver does with the rows of a slot while it runs them in order. */
public final class SlotRows {
  private SlotRows() {}

  /** Gives a row's serial. */
  public static UnaryOperator<byte[]> serials(Slot slot) {
    SlotRow current = new SlotRow(slot);
    return row -> {
      current.set(row);
      return current.serial();
    };
  }

  /**
   * Gives what turns a row into one of another slot, and takes the value of one further variable.
   * All others that the row lacks are null.
   */
  public static BiFunction<byte[], Object, byte[]> widening(
      Slot from, Slot to, @Nullable Variable further) {
    SlotRow current = new SlotRow(from);
    Map<Variable, Cell> added = new HashMap<>();
    to.variables().stream()
        .filter(it -> !from.variables().contains(it))
        .forEach(it -> added.put(it, current.inputs.addCell(it)));
    Cell given = added.getOrDefault(further, new Cell());
    UnaryOperator<byte[]> writer = current.writer(to);
    return (row, value) -> {
      current.set(row);
      given.set(value);
      return writer.apply(current.serial());
    };
  }
}
