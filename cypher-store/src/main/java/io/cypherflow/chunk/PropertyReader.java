package io.cypherflow.chunk;

import io.cypherflow.physical.Restriction;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The column of one key and one type in a chunk. */
final class PropertyReader {
  /** Up to so many strings are compared with each row's bytes. */
  private static final int MAX_COMPARED = 8;

  private static final int SELECTIVE = 4;

  private final ArrowReader file;
  private final String name;
  private final StoredType type;
  private volatile @Nullable Cells cells;
  private volatile @Nullable IntBuffer index;

  /**
   * A column's buffers.
   *
   * @param present empty if no row is null
   * @param codes empty unless the values are the entries of a dictionary, which these name
   * @param offsets empty for a type of fixed width
   */
  record Cells(
      StoredType type,
      ByteBuffer present,
      ByteBuffer codes,
      ByteBuffer offsets,
      ByteBuffer values) {

    /** Of a column without nulls and without a dictionary. */
    Cells(StoredType type, ByteBuffer offsets, ByteBuffer values) {
      this(type, ArrowColumn.NO_NULLS, ArrowColumn.NO_NULLS, offsets, values);
    }

    boolean hasDictionary() {
      return codes.limit() > 0;
    }

    /** Which of the values a row has. */
    int entry(int row) {
      return hasDictionary() ? codes.getShort(row * Short.BYTES) : row;
    }

    boolean has(int row) {
      return present.limit() == 0 || bit(present, row) != 0;
    }

    private static int bit(ByteBuffer bitmap, int row) {
      return bitmap.get(row >>> 3) >>> (row & 7) & 1;
    }

    long bits(int row) {
      return switch (type.width) {
        case 8 -> values.getLong(row * 8);
        case 4 -> values.getInt(row * 4);
        case 2 -> values.getShort(row * 2);
        default -> bit(values, row);
      };
    }

    private int start(int row) {
      return type.width == 0 ? offsets.getInt(row * Integer.BYTES) : row * type.width;
    }

    byte[] bytes(int row) {
      int start = start(entry(row));
      byte[] bytes = new byte[start(entry(row) + 1) - start];
      values.get(start, bytes);
      return bytes;
    }

    boolean isEqual(int row, byte[] other) {
      int start = start(entry(row));
      boolean equal = start(entry(row) + 1) - start == other.length;
      for (int i = 0; equal && i < other.length; i++) {
        equal = values.get(start + i) == other[i];
      }
      return equal;
    }

    /** What an index is sorted by. */
    int hash(int row) {
      return hashOf(bytes(row));
    }
  }

  PropertyReader(ArrowReader file, String name) {
    this.file = file;
    this.name = name;
    type = StoredType.valueOf(file.metadata(name, ArrowColumn.TYPE).toUpperCase(Locale.ROOT));
  }

  private static int hashOf(byte[] bytes) {
    CRC32C hash = new CRC32C();
    hash.update(bytes);
    return (int) hash.getValue();
  }

  Cells cells() {
    Cells read = cells;
    if (read == null) {
      List<ByteBuffer> buffers = file.buffers(name);
      read =
          new Cells(
              type,
              buffers.get(0),
              buffers.size() == 4 ? buffers.get(1) : ArrowColumn.NO_NULLS,
              type.width == 0 ? buffers.get(buffers.size() - 2) : ArrowColumn.NO_NULLS,
              buffers.get(buffers.size() - 1));
      cells = read;
    }
    return read;
  }

  /** The row's {@link ExactValues exact value}. */
  @Nullable Object get(int row) {
    Cells read = cells();
    if (!read.has(row)) {
      return null;
    }
    return type.width == 0 ? type.fromBytes(read.bytes(row)) : type.fromBits(read.bits(row));
  }

  /** Adds the rows in a range whose value here may pass. */
  void addCandidates(Restriction restriction, int from, int to, BitSet rows) {
    boolean equality = restriction.relation() == Restriction.Relation.ONE_OF;
    boolean indexed = equality && file.names().contains(ArrowColumn.INDEX + name);
    if (type.width > 0) {
      addNumbers(restriction, indexed, from, to, rows);
    } else if (type == StoredType.STRING
        && equality
        && (indexed || restriction.values().size() <= MAX_COMPARED)) {
      for (Object value : restriction.values()) {
        if (value instanceof String && indexed) {
          seek(type.toBytes(value), from, to, rows);
        } else if (value instanceof String) {
          addEqual(type.toBytes(value), from, to, rows);
        }
      }
    } else {
      rows.set(from, to);
    }
  }

  private void addEqual(byte[] value, int from, int to, BitSet rows) {
    Cells read = cells();
    for (int row = from; row < to; row++) {
      if (read.isEqual(row, value)) {
        rows.set(row);
      }
    }
  }

  private void addNumbers(Restriction restriction, boolean indexed, int from, int to, BitSet rows) {
    double minimum = Double.parseDouble(file.metadata(name, ArrowColumn.MINIMUM));
    double maximum = Double.parseDouble(file.metadata(name, ArrowColumn.MAXIMUM));
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Object value : restriction.values()) {
      double place = type.placeOf(value);
      double least = restriction.relation() == Restriction.Relation.AT_MOST ? minimum : place;
      double most = restriction.relation() == Restriction.Relation.AT_LEAST ? maximum : place;
      boolean overlaps = least <= maximum && most >= minimum;
      if (overlaps && indexed) {
        GrowingBuffer bytes = new GrowingBuffer();
        bytes.add(((Number) value).longValue(), type.width);
        seek(new Cells(type, ArrowColumn.NO_NULLS, bytes.written()).bytes(0), from, to, rows);
      } else if (overlaps) {
        low = Math.min(low, least);
        high = Math.max(high, most);
      }
    }
    // The predicate is tested anyway, so a look at each row only pays if it is likely to drop most.
    if (low <= high && (high - low) * SELECTIVE >= maximum - minimum) {
      rows.set(from, to);
    } else if (low <= high) {
      addBetween(low, high, from, to, rows);
    }
  }

  private void addBetween(double low, double high, int from, int to, BitSet rows) {
    Cells read = cells();
    long[] words = new long[to / Long.SIZE + 1];
    for (int row = from; row < to; row++) {
      double place = type.placeOfBits(read.bits(row));
      // Without a branch, which would be mispredicted wherever about half of the rows pass.
      words[row >>> 6] |= (long) ((place >= low ? 1 : 0) & (place <= high ? 1 : 0)) << row;
    }
    rows.or(BitSet.valueOf(words));
  }

  private void seek(byte[] value, int from, int to, BitSet rows) {
    IntBuffer sorted = index;
    if (sorted == null) {
      sorted = file.buffers(ArrowColumn.INDEX + name).get(1).asIntBuffer();
      index = sorted;
    }
    Cells read = cells();
    int hash = hashOf(value);
    int low = 0;
    for (int high = sorted.limit(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (read.hash(sorted.get(middle)) < hash) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (; low < sorted.limit() && read.hash(sorted.get(low)) == hash; low++) {
      if (sorted.get(low) >= from && sorted.get(low) < to) {
        rows.set(sorted.get(low));
      }
    }
  }
}
