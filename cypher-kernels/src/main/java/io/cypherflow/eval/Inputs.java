package io.cypherflow.eval;

import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What an operator's expressions can read: its current rows, and the columns that it computes. */
public final class Inputs {
  private final List<CurrentRow> rows = new ArrayList<>();
  private final Map<Column, Evaluator> computed = new HashMap<>();
  private final Set<Column> withData = new HashSet<>();

  public CurrentRow addRow(Layout layout) {
    CurrentRow row = new CurrentRow(layout);
    rows.add(row);
    return row;
  }

  /** Other inputs, which share just one row with these. */
  public Inputs withOnly(CurrentRow row) {
    Inputs others = new Inputs();
    others.rows.add(row);
    return others;
  }

  public Cell addCell(Column column) {
    Cell cell = new Cell();
    define(column, cell);
    return cell;
  }

  public void define(Column column, Evaluator value) {
    computed.put(column, value);
  }

  /** Like {@link #define}, but a row keeps the data of the elements in it, not only their ids. */
  public void defineLoaded(Column column, Evaluator value) {
    define(column, value);
    withData.add(column);
  }

  public Evaluator compile(Expr expr) {
    return new ExpressionCompiler(this).compile(expr);
  }

  /** Compiles a predicate that raises no error, so its first conjunct that fails can end it. */
  public BooleanSupplier compileTest(Expr predicate) {
    Evaluator[] conjuncts =
        Expressions.conjuncts(predicate).stream().map(this::compile).toArray(Evaluator[]::new);
    return () -> {
      for (Evaluator conjunct : conjuncts) {
        if (!conjunct.holds()) {
          return false;
        }
      }
      return true;
    };
  }

  /** Builds rows of the layout. */
  public RowWriter writer(Layout layout) {
    return new RowWriter(this, layout.columns(), List.of());
  }

  /** Builds keys that are equal when the columns are identical and the values equivalent. */
  public RowWriter keyWriter(List<? extends Column> identical, List<? extends Expr> equivalent) {
    return new RowWriter(this, identical, equivalent);
  }

  /** The row that holds the column, if one does. */
  @Nullable CurrentRow rowWith(Column column) {
    for (CurrentRow row : rows) {
      if (row.layout().has(column)) {
        return row;
      }
    }
    return null;
  }

  @Nullable Evaluator reader(Column column) {
    CurrentRow row = rowWith(column);
    return row == null ? computed.get(column) : row.reader(column);
  }

  ValueCodec codec(Column column) {
    return withData.contains(column) ? ValueCodec.WITH_DATA : ValueCodec.REFERENCES;
  }
}
