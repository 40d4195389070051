package io.cypherflow.chunk;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.TextDictionary;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.values.Thresholds;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Copies the integers, floats, truths and strings of one key from a chunk's bytes into vectors. */
final class PlainValues implements ChunkData.Values {
  /**
   * Up to so many bytes for each wanted string, copying all between them is faster than copying
   * each.
   */
  private static final int DENSE = 160;

  /** A chunk of up to so many rows is its own dictionary, with an entry for each. */
  private static final long FEW_ROWS = Thresholds.lowered(1 << 14);

  /** One for each type that the key has in the chunk. */
  private final PropertyReader.Cells[] columns;

  /** The type of all rows, if they have one and none is null. */
  private final @Nullable StoredType uniform;

  /** For each entry of the file's dictionary, its word in the task's. Zero until it is needed. */
  private long[] words = {};

  PlainValues(PropertyReader.Cells[] columns) {
    this.columns = columns;
    uniform = columns.length > 0 && columns[0].present().limit() == 0 ? columns[0].type() : null;
  }

  @Override
  public int addTo(int[] rows, int from, int to, ColumnVector out) {
    if (uniform == StoredType.LONG) {
      addLongs(columns[0].values(), rows, from, to, out);
      return to;
    } else if (uniform == StoredType.INT) {
      addInts(columns[0].values(), rows, from, to, out);
      return to;
    } else if (columns.length == 1
        && columns[0].type() == StoredType.STRING
        && !columns[0].hasDictionary()
        && to - from > 1
        && addDense(columns[0], rows, from, to, out)) {
      return to;
    }
    int at = from;
    while (at < to && out.bytes() < Batch.BYTES && add(rows[at], out)) {
      at++;
    }
    return at;
  }

  @Override
  public boolean hasFewStrings() {
    return columns.length == 1 && (columns[0].hasDictionary() || entries() <= FEW_ROWS);
  }

  private int entries() {
    return columns[0].offsets().limit() / Integer.BYTES;
  }

  @Override
  public boolean encode(int[] rows, int from, int to, TextDictionary dictionary, ColumnVector out) {
    if (columns.length != 1 || columns[0].type() != StoredType.STRING) {
      return false;
    }
    PropertyReader.Cells column = columns[0];
    boolean coded = hasFewStrings();
    words = coded && words.length == 0 ? new long[entries()] : words;
    long[] target = out.words();
    for (int i = from; i < to; i++) {
      if (uniform == null && !column.has(rows[i])) {
        out.setNull(i);
        continue;
      }
      int entry = column.entry(rows[i]);
      long word = coded ? words[entry] : 0;
      if (word == 0) {
        word = dictionary.wordOf(column.bytes(rows[i]));
        if (word == 0) {
          return false;
        } else if (coded) {
          words[entry] = word;
        }
      }
      target[i] = word;
    }
    return true;
  }

  private static void addLongs(ByteBuffer values, int[] rows, int from, int to, ColumnVector out) {
    int shift = out.extend(ColumnVector.INTEGER, to - from) - from;
    long[] words = out.words();
    for (int i = from; i < to; i++) {
      words[shift + i] = values.getLong(rows[i] * Long.BYTES);
    }
  }

  private static void addInts(ByteBuffer values, int[] rows, int from, int to, ColumnVector out) {
    int shift = out.extend(ColumnVector.INTEGER, to - from) - from;
    long[] words = out.words();
    for (int i = from; i < to; i++) {
      words[shift + i] = values.getInt(rows[i] * Integer.BYTES);
    }
  }

  /**
   * Copies strings that lie close together at once. Gives false if they do not, or if one is long.
   */
  private static boolean addDense(
      PropertyReader.Cells column, int[] rows, int from, int to, ColumnVector out) {
    int least = rows[from];
    int most = least;
    for (int i = from; i < to; i++) {
      least = Math.min(least, rows[i]);
      most = Math.max(most, rows[i]);
    }
    ByteBuffer offsets = column.offsets();
    int first = offsets.getInt(least * Integer.BYTES);
    int span = offsets.getInt((most + 1) * Integer.BYTES) - first;
    if (span > DENSE * (to - from)) {
      return false;
    }
    for (int i = from; span > Batch.SHARED_BYTES && i < to; i++) {
      long ends = offsets.getLong(rows[i] * Integer.BYTES);
      if ((int) (ends >>> Integer.SIZE) - (int) ends > Batch.SHARED_BYTES) {
        return false;
      }
    }
    int moved = out.allocate(span) - first;
    column.values().get(first, out.heap(), moved + first, span);
    int shift = out.extend(ColumnVector.STRING, to - from) - from;
    long[] words = out.words();
    for (int i = from; i < to; i++) {
      long ends = offsets.getLong(rows[i] * Integer.BYTES);
      words[shift + i] =
          ColumnVector.range((int) ends + moved, (int) (ends >>> Integer.SIZE) - (int) ends);
    }
    for (int i = from; column.present().limit() > 0 && i < to; i++) {
      if (!column.has(rows[i])) {
        out.setNull(shift + i);
      }
    }
    return true;
  }

  private boolean add(int row, ColumnVector out) {
    for (PropertyReader.Cells column : columns) {
      if (uniform != null || column.has(row)) {
        return add(column, row, out);
      }
    }
    out.addNull();
    return true;
  }

  private static boolean add(PropertyReader.Cells column, int row, ColumnVector out) {
    StoredType type = column.type();
    if (type == StoredType.STRING) {
      addString(column, row, out);
    } else if (type == StoredType.LONG || type == StoredType.INT || type == StoredType.SHORT) {
      out.add(ColumnVector.INTEGER, column.bits(row));
    } else if (type == StoredType.DOUBLE) {
      out.addFloat(Double.longBitsToDouble(column.bits(row)));
    } else if (type == StoredType.BOOLEAN) {
      out.add(ColumnVector.BOOLEAN, column.bits(row));
    } else {
      return false;
    }
    return true;
  }

  private static void addString(PropertyReader.Cells column, int row, ColumnVector out) {
    ByteBuffer values = column.values();
    long ends = column.offsets().getLong(column.entry(row) * Integer.BYTES);
    int start = (int) ends;
    int length = (int) (ends >>> Integer.SIZE) - start;
    int at = out.reserve(ColumnVector.STRING, length);
    if (length <= ColumnVector.SHORT && start + ColumnVector.SHORT <= values.limit()) {
      ColumnVector.WORDS.set(out.heap(), at, values.getLong(start));
      ColumnVector.WORDS.set(out.heap(), at + Long.BYTES, values.getLong(start + Long.BYTES));
    } else {
      values.get(start, out.heap(), at, length);
    }
  }
}
