package io.cypherflow.chunk;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.values.Thresholds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the values of one key and one type in a chunk. The other rows are null in its column, but
 * take no room until that is made.
 */
final class PropertyBuilder {
  /** Text gets a dictionary if its values come so many times each, in a chunk of so many rows. */
  private static final int REPEATS = (int) Thresholds.lowered(8);

  private static final long FEWEST_CODED = Thresholds.lowered(256);

  final StoredType type;
  private final String name;

  /** The row of each value. */
  private final GrowingBuffer owners = new GrowingBuffer();

  private final GrowingBuffer values = new GrowingBuffer();
  private final GrowingBuffer offsets = new GrowingBuffer();
  private double minimum = Double.POSITIVE_INFINITY;
  private double maximum = Double.NEGATIVE_INFINITY;

  PropertyBuilder(String name, StoredType type) {
    this.name = name;
    this.type = type;
    offsets.addInt(0);
  }

  void add(int row, long bits) {
    owners.addInt(row);
    values.add(bits, type.width);
    // Not a number is neither, and no comparison holds for it.
    double place = type.placeOfBits(bits);
    minimum = place < minimum ? place : minimum;
    maximum = place > maximum ? place : maximum;
  }

  void add(int row, byte[] bytes) {
    owners.addInt(row);
    values.add(bytes);
    offsets.addInt(values.size());
  }

  int count() {
    return owners.size() / Integer.BYTES;
  }

  /** Visits each value's row and bytes. */
  void forEach(ObjIntConsumer<byte[]> visitor) {
    PropertyReader.Cells cells =
        new PropertyReader.Cells(type, offsets.written(), values.written());
    ByteBuffer rows = owners.written();
    for (int i = 0; i < count(); i++) {
      visitor.accept(cells.bytes(i), rows.getInt(i * Integer.BYTES));
    }
  }

  /** Its values with a gap for each null. */
  PropertyReader.Cells spread(int rows) {
    if (count() == rows) {
      return new PropertyReader.Cells(type, offsets.written(), values.written());
    }
    GrowingBuffer all = new GrowingBuffer();
    ByteBuffer present = owners.written();
    if (type.width > 0) {
      forEach(
          (bytes, row) -> {
            all.padTo(row * type.width);
            all.add(bytes);
          });
      all.padTo(rows * type.width);
      return new PropertyReader.Cells(type, ArrowColumn.NO_NULLS, all.written());
    }
    ByteBuffer starts = offsets.written();
    for (int row = 0, at = 0; row <= rows; row++) {
      all.addInt(starts.getInt(at));
      at += at < present.limit() && present.getInt(at) == row ? Integer.BYTES : 0;
    }
    return new PropertyReader.Cells(type, all.written(), values.written());
  }

  /** Takes what {@link #spread} has given. */
  ArrowColumn finish(int rows, PropertyReader.Cells cells) {
    int nulls = rows - count();
    List<ByteBuffer> buffers = new ArrayList<>();
    buffers.add(nulls == 0 ? ArrowColumn.NO_NULLS : bitmap(rows, value -> true));
    Map<String, String> metadata = new HashMap<>(Map.of(ArrowColumn.TYPE, type.title()));
    if (type.width == 0) {
      GrowingBuffer codes = new GrowingBuffer();
      ArrowColumn entries = dictionary(rows, cells, codes);
      if (entries != null) {
        buffers.add(codes.written());
        metadata.put(ArrowColumn.ENTRIES, String.valueOf(entries.length()));
        metadata.put(ArrowColumn.ENTRY_BYTES, String.valueOf(entries.buffers().get(2).limit()));
        return new ArrowColumn(
            name, ArrowColumn.Shape.CODES, type, rows, nulls, buffers, metadata, List.of(entries));
      }
      buffers.add(cells.offsets());
    } else {
      metadata.put(ArrowColumn.MINIMUM, Double.toString(minimum));
      metadata.put(ArrowColumn.MAXIMUM, Double.toString(maximum));
    }
    ByteBuffer given = values.written();
    buffers.add(
        type == StoredType.BOOLEAN ? bitmap(rows, value -> given.get(value) != 0) : cells.values());
    return new ArrowColumn(
        name, ArrowColumn.Shape.VALUES, type, rows, nulls, buffers, metadata, List.of());
  }

  /** The different strings, unless they are many. It then adds each row's code to a buffer. */
  private @Nullable ArrowColumn dictionary(
      int rows, PropertyReader.Cells cells, GrowingBuffer codes) {
    if (type != StoredType.STRING || rows < FEWEST_CODED) {
      return null;
    }
    Map<ByteKey, Integer> known = new HashMap<>();
    GrowingBuffer starts = new GrowingBuffer();
    GrowingBuffer texts = new GrowingBuffer();
    for (int row = 0; row < rows; row++) {
      byte[] text = cells.bytes(row);
      Integer code = known.putIfAbsent(new ByteKey(text), known.size());
      if (code == null) {
        if (known.size() > Math.min(Short.MAX_VALUE, rows / REPEATS)) {
          return null;
        }
        starts.addInt(texts.size());
        texts.add(text);
      }
      codes.add(code == null ? known.size() - 1 : code, Short.BYTES);
    }
    starts.addInt(texts.size());
    return ArrowColumn.entries(starts.written(), texts.written());
  }

  /** A bit for the row of each value whose place passes a test. */
  private ByteBuffer bitmap(int rows, IntPredicate test) {
    byte[] bits = new byte[(rows + Byte.SIZE - 1) / Byte.SIZE];
    ByteBuffer present = owners.written();
    for (int i = 0; i < count(); i++) {
      int row = present.getInt(i * Integer.BYTES);
      bits[row >>> 3] |= (byte) (test.test(i) ? 1 << (row & 7) : 0);
    }
    return ByteBuffer.wrap(bits);
  }
}
