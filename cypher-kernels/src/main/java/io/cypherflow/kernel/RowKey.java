package io.cypherflow.kernel;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Cuts a key from a row.
 *
 * @param start where the key starts if it is one range of the row, or else -1
 * @param width its length, or {@link #ANY_WIDTH}. A key of fixed width reads no values.
 */
public record RowKey(int start, int width, PerTask<UnaryOperator<byte[]>> selector)
    implements Serializable {
  public static final int ANY_WIDTH = Integer.MAX_VALUE;

  public RowKey(int width, PerTask<UnaryOperator<byte[]>> selector) {
    this(-1, width, selector);
  }

  public static RowKey range(int from, int length) {
    return new RowKey(from, length, () -> row -> Arrays.copyOfRange(row, from, from + length));
  }

  /** A key that is equal when the columns are identical and the values equivalent. */
  public static RowKey of(
      Layout layout, List<? extends Column> identical, List<? extends Expr> equivalent) {
    boolean onlyIds =
        equivalent.isEmpty() && !identical.isEmpty() && layout.ids().containsAll(identical);
    if (onlyIds && identical.size() == 1) {
      return range(layout.entry(identical.get(0)), Embeddings.ID_ENTRY);
    }
    return new RowKey(
        onlyIds ? identical.size() * Embeddings.ID_ENTRY : ANY_WIDTH,
        () -> {
          Inputs inputs = new Inputs();
          CurrentRow current = inputs.addRow(layout);
          RowWriter key = inputs.keyWriter(identical, equivalent);
          return row -> {
            current.set(row);
            return key.write();
          };
        });
  }

  /** The order key that a column holds. */
  public static RowKey order(Layout layout, Variable order) {
    return new RowKey(
        ANY_WIDTH,
        () -> {
          Inputs inputs = new Inputs();
          CurrentRow current = inputs.addRow(layout);
          Evaluator key = inputs.compile(order);
          return row -> {
            current.set(row);
            return (byte[]) requireNonNull(key.evaluate());
          };
        });
  }

  public boolean hasFixedWidth() {
    return width != ANY_WIDTH;
  }

  /** A selector for one task. It keeps buffers, so tasks must not share it. */
  public UnaryOperator<byte[]> open() {
    return selector.create();
  }
}
