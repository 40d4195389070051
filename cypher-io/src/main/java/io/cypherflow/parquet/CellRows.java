package io.cypherflow.parquet;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.kernel.CellPacker;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The rows of one block of cells at a time. */
final class CellRows {
  final ColumnVector[] columns;

  private final UnaryOperator<@Nullable Object> finishing;

  /** Takes what turns a value that is no number or text into the one to write. */
  CellRows(int width, UnaryOperator<@Nullable Object> finishing) {
    this.columns = ColumnVector.many(width);
    this.finishing = finishing;
  }

  CellRows of(byte[] block) {
    CellPacker.unpack(block, columns);
    return this;
  }

  int size() {
    return columns[0].size();
  }

  @Nullable Object get(int column, int at) {
    return finishing.apply(columns[column].get(at));
  }
}
