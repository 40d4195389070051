package io.cypherflow.eval;

import io.cypherflow.Element;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.OrderKey;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a row or a key from the current inputs. A column that a row has is copied, not decoded.
 */
public final class RowWriter {
  private interface Part {
    void write(ByteSink out);
  }

  private final Part[] parts;

  /** Where each column comes from, if all are ids that a row has. Most rows between joins are. */
  private final CurrentRow @Nullable [] idRows;

  private final int[] idEntries;
  private final ByteSink buffer = new ByteSink();
  private final ByteSink scratch = new ByteSink();

  RowWriter(Inputs inputs, List<? extends Column> columns, List<? extends Expr> equivalent) {
    List<Part> all = new ArrayList<>();
    columns.forEach(column -> all.add(column(inputs, column)));
    for (Expr expr : equivalent) {
      Evaluator value = inputs.compile(expr);
      all.add(out -> OrderKey.write(value.evaluate(), out));
    }
    parts = all.toArray(new Part[0]);

    CurrentRow[] rows = new CurrentRow[parts.length];
    idEntries = new int[parts.length];
    boolean onlyIds = equivalent.isEmpty();
    for (int i = 0; onlyIds && i < parts.length; i++) {
      CurrentRow row = inputs.rowWith(columns.get(i));
      onlyIds = row != null && row.layout().ids().contains(columns.get(i));
      if (row != null && onlyIds) {
        rows[i] = row;
        idEntries[i] = row.layout().entry(columns.get(i));
      }
    }
    idRows = onlyIds ? rows : null;
  }

  public byte[] write() {
    if (idRows != null) {
      byte[] row = new byte[idRows.length * Embeddings.ID_ENTRY];
      for (int i = 0; i < idRows.length; i++) {
        System.arraycopy(
            idRows[i].bytes(), idEntries[i], row, i * Embeddings.ID_ENTRY, Embeddings.ID_ENTRY);
      }
      return row;
    }
    buffer.clear();
    for (Part part : parts) {
      part.write(buffer);
    }
    return buffer.toArray();
  }

  private Part column(Inputs inputs, Column column) {
    CurrentRow row = inputs.rowWith(column);
    if (row != null) {
      return copy(row, column);
    }
    Evaluator value = inputs.compile(column);
    if (column instanceof Variable && column.type().isElement()) {
      return out -> Embeddings.writeEntry(out, (Element) value.evaluate());
    }
    ValueCodec codec = inputs.codec(column);
    return out -> {
      codec.write(value.evaluate(), scratch.clear());
      out.writeVarLong(scratch.size()).write(scratch.array(), 0, scratch.size());
    };
  }

  private static Part copy(CurrentRow row, Column column) {
    int index = row.layout().values().indexOf(column);
    if (index < 0) {
      int entry = row.layout().entry(column);
      return out -> out.write(row.bytes(), entry, Embeddings.ID_ENTRY);
    }
    return out -> {
      int start = row.startOfValue(index);
      out.write(row.bytes(), start, Embeddings.endOfSized(row.bytes(), start) - start);
    };
  }
}
