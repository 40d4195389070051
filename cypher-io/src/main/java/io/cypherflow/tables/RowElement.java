package io.cypherflow.tables;

import io.cypherflow.input.DataFile;
import io.cypherflow.input.InputFile;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.Split;
import java.util.List;

/** The element that a row stands for, if it stands for one. */
public interface RowElement extends ElementCursor {
  /** Tells whether the row holds an element. */
  boolean moveTo(TableRow row);

  /** A table's file as one of elements. */
  static DataFile file(TableFile table, TableFile.Filter filter, PerTask<RowElement> cursor) {
    return new DataFile() {
      @Override
      public InputFile input() {
        return table.input();
      }

      @Override
      public List<Split> split(long size) {
        return table.pieces(size, filter).stream().map(piece -> of(piece, cursor)).toList();
      }
    };
  }

  static Split of(TableFile.Piece piece, PerTask<RowElement> cursor) {
    return consumer -> {
      RowElement element = cursor.create();
      piece.read(
          row -> {
            if (element.moveTo(row)) {
              consumer.accept(element);
            }
          });
    };
  }
}
