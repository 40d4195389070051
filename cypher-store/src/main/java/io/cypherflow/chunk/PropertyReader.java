package io.cypherflow.chunk;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.physical.Restriction;
import io.cypherflow.values.Thresholds;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The column of one key and one type in a chunk. */
final class PropertyReader {
  /** Up to so many strings are compared with each row's bytes. */
  private static final int MAX_COMPARED = 8;

  private static final int SELECTIVE = 4;

  /** After so many lookups without an index, one is built in memory. */
  private static final long MAX_SCANS = Thresholds.lowered(16);

  private final ArrowReader file;
  private final String name;
  private final StoredType type;
  private volatile @Nullable Cells cells;
  private final int rows;
  private final double minimum;
  private final double maximum;
  private final boolean indexed;
  private final AtomicLong scans = new AtomicLong();
  private volatile @Nullable HashIndex index;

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
  }

  PropertyReader(ArrowReader file, String name, int rows) {
    this.file = file;
    this.name = name;
    this.rows = rows;
    type = StoredType.valueOf(file.metadata(name, ArrowColumn.TYPE).toUpperCase(Locale.ROOT));
    minimum = type.width == 0 ? 0 : Double.parseDouble(file.metadata(name, ArrowColumn.MINIMUM));
    maximum = type.width == 0 ? 0 : Double.parseDouble(file.metadata(name, ArrowColumn.MAXIMUM));
    indexed = file.names().contains(ArrowColumn.INDEX + name);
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
  void addCandidates(Restriction restriction, int from, int to, BitSet found) {
    boolean equality = restriction.relation() == Restriction.Relation.ONE_OF;
    if (equality
        && (indexed
            || (type == StoredType.STRING && restriction.values().size() <= MAX_COMPARED))) {
      for (Object value : restriction.values()) {
        byte[] bytes = bytesOf(value);
        if (bytes != null && indexed) {
          index().find(bytes, row -> found.set(row, row >= from && row < to));
        } else if (bytes != null) {
          scan(bytes, from, to, found::set);
        }
      }
    } else if (type.width > 0) {
      addNumbers(restriction, from, to, found);
    } else {
      found.set(from, to);
    }
  }

  /** Gives each row whose value here may equal this one, and no row twice. */
  void find(Object value, IntConsumer found) {
    if (!type.isIndexable()) {
      double place = type.placeOf(value);
      for (int row = 0; row < rows && (type.width == 0 || mayHave(place)); row++) {
        if (cells().has(row) && (type.width == 0 || type.placeOfBits(cells().bits(row)) == place)) {
          found.accept(row);
        }
      }
      return;
    }
    byte[] bytes = bytesOf(value);
    if (bytes == null) {
      return;
    }
    Cells read = cells();
    IntConsumer present =
        row -> {
          if (read.has(row)) {
            found.accept(row);
          }
        };
    if (indexed || index != null || scans.incrementAndGet() > MAX_SCANS) {
      index().find(bytes, present);
    } else {
      scan(bytes, 0, rows, present);
    }
  }

  private boolean mayHave(double place) {
    return place >= minimum && place <= maximum;
  }

  /** What a row holds if it equals a value. Null if none can. */
  private byte @Nullable [] bytesOf(Object value) {
    if (type == StoredType.STRING) {
      return value instanceof String ? type.toBytes(value) : null;
    } else if (!mayHave(type.placeOf(value))) {
      return null;
    }
    byte[] bytes = new byte[Long.BYTES];
    ColumnVector.WORDS.set(bytes, 0, type.toBits(value));
    return type.width == Long.BYTES ? bytes : Arrays.copyOf(bytes, type.width);
  }

  private void scan(byte[] value, int from, int to, IntConsumer found) {
    Cells read = cells();
    for (int row = from; row < to; row++) {
      if (read.isEqual(row, value)) {
        found.accept(row);
      }
    }
  }

  private HashIndex index() {
    HashIndex known = index;
    if (known == null) {
      List<ByteBuffer> buffers =
          indexed ? file.buffers(ArrowColumn.INDEX + name) : newIndex().buffers();
      known = new HashIndex(cells(), buffers.get(1).asIntBuffer());
      index = known;
    }
    return known;
  }

  boolean lacksIndex() {
    return !indexed && type.isIndexable();
  }

  ArrowColumn newIndex() {
    return ArrowColumn.ints(
        ArrowColumn.INDEX + name, requireNonNull(HashIndex.build(cells(), rows, 0)));
  }

  private void addNumbers(Restriction restriction, int from, int to, BitSet found) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Object value : restriction.values()) {
      double place = type.placeOf(value);
      double least = restriction.relation() == Restriction.Relation.AT_MOST ? minimum : place;
      double most = restriction.relation() == Restriction.Relation.AT_LEAST ? maximum : place;
      if (least <= maximum && most >= minimum) {
        low = Math.min(low, least);
        high = Math.max(high, most);
      }
    }
    // The predicate is tested anyway, so a look at each row only pays if it is likely to drop most.
    if (low <= high && (high - low) * SELECTIVE >= maximum - minimum) {
      found.set(from, to);
    } else if (low <= high) {
      addBetween(low, high, from, to, found);
    }
  }

  private void addBetween(double low, double high, int from, int to, BitSet found) {
    Cells read = cells();
    long[] words = new long[to / Long.SIZE + 1];
    for (int row = from; row < to; row++) {
      double place = type.placeOfBits(read.bits(row));
      // Without a branch, which would be mispredicted wherever about half of the rows pass.
      words[row >>> 6] |= (long) ((place >= low ? 1 : 0) & (place <= high ? 1 : 0)) << row;
    }
    found.or(BitSet.valueOf(words));
  }
}
