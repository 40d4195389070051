package io.cypherflow.chunk;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.stored.ChunkData;
import java.nio.ByteBuffer;

/** Copies the integers, floats, truths and strings of one key from a chunk's bytes into vectors. */
final class PlainValues implements ChunkData.Values {
  /** One for each type that the key has in the chunk. */
  private final PropertyReader.Cells[] columns;

  PlainValues(PropertyReader.Cells[] columns) {
    this.columns = columns;
  }

  @Override
  public boolean addTo(int row, ColumnVector out) {
    for (PropertyReader.Cells column : columns) {
      if (column.has(row)) {
        return add(column, row, out);
      }
    }
    out.addNull();
    return true;
  }

  private static boolean add(PropertyReader.Cells column, int row, ColumnVector out) {
    StoredType type = column.type();
    ByteBuffer values = column.values();
    if (type == StoredType.LONG) {
      out.add(ColumnVector.INTEGER, values.getLong(row * Long.BYTES));
    } else if (type == StoredType.INT || type == StoredType.SHORT) {
      out.add(ColumnVector.INTEGER, column.bits(row));
    } else if (type == StoredType.STRING) {
      int start = column.offsets().getInt(row * Integer.BYTES);
      int length = column.offsets().getInt((row + 1) * Integer.BYTES) - start;
      int at = out.reserve(ColumnVector.STRING, length);
      values.get(start, out.heap(), at, length);
    } else if (type == StoredType.DOUBLE) {
      out.addFloat(values.getDouble(row * Double.BYTES));
    } else if (type == StoredType.BOOLEAN) {
      out.add(ColumnVector.BOOLEAN, column.bits(row));
    } else {
      return false;
    }
    return true;
  }
}
