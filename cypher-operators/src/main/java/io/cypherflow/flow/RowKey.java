package io.cypherflow.flow;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.embedding.EmbeddingType;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.operators.Keys;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.jspecify.annotations.Nullable;

/** Cuts a key from a row. */
public final class RowKey implements KeySelector<byte[], byte[]>, ResultTypeQueryable<byte[]> {
  private static final long serialVersionUID = 1;

  private final int start;
  private final int width;
  private final PerTask<UnaryOperator<byte[]>> factory;

  /** The columns that it stands for in every layout, if that is known. */
  private final List<? extends Column> meaning;

  private transient @Nullable UnaryOperator<byte[]> selector;

  public RowKey(int width, PerTask<UnaryOperator<byte[]>> factory) {
    this(-1, width, factory, List.of());
  }

  private RowKey(
      int start,
      int width,
      PerTask<UnaryOperator<byte[]>> factory,
      List<? extends Column> meaning) {
    this.start = start;
    this.width = width;
    this.factory = factory;
    this.meaning = meaning;
  }

  public static RowKey range(int from, int length) {
    return new RowKey(
        from, length, () -> row -> Arrays.copyOfRange(row, from, from + length), List.of());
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
        onlyIds ? identical.size() * Embeddings.ID_ENTRY : EmbeddingType.ANY_WIDTH,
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
        EmbeddingType.ANY_WIDTH,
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

  /** The same key, which a join may find the rows already partitioned by. */
  public RowKey standingFor(List<? extends Column> columns) {
    return new RowKey(start, width, factory, columns);
  }

  boolean hasSameMeaningAs(RowKey other) {
    return !meaning.isEmpty() && meaning.equals(other.meaning);
  }

  /** Where the key starts if it is one range of the row, or else -1. */
  int start() {
    return start;
  }

  int width() {
    return width;
  }

  /** Such a key reads no values. */
  boolean hasFixedWidth() {
    return width != EmbeddingType.ANY_WIDTH;
  }

  /** A selector for one task. It keeps buffers, so tasks must not share it. */
  public UnaryOperator<byte[]> open() {
    return factory.create();
  }

  @Override
  public byte[] getKey(byte[] row) {
    if (selector == null) {
      selector = open();
    }
    try {
      return selector.apply(row);
    } catch (CypherException e) {
      throw Restarts.forbid(e);
    }
  }

  @Override
  public TypeInformation<byte[]> getProducedType() {
    return new EmbeddingType(width);
  }

  public Keys.SelectorFunctionKeys<byte[], byte[]> keys() {
    return new Keys.SelectorFunctionKeys<>(this, EmbeddingType.ROWS, getProducedType());
  }
}
