package io.cypherflow.chunk;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.values.Thresholds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers the values of one key and one type in a chunk. The other rows are null in its column. */
final class PropertyBuilder {
  /** The share of the rows that must have a value of their own for an index to pay. */
  private static final double NEARLY_UNIQUE = 0.9;

  /** Text gets a dictionary if its values come so many times each, in a chunk of so many rows. */
  private static final int REPEATS = (int) Thresholds.lowered(8);

  private static final long FEWEST_CODED = Thresholds.lowered(256);

  final StoredType type;
  private final String name;
  private final BitSet present = new BitSet();
  private final GrowingBuffer values = new GrowingBuffer();
  private final GrowingBuffer offsets = new GrowingBuffer();
  private final BitSet truths = new BitSet();
  private double minimum = Double.POSITIVE_INFINITY;
  private double maximum = Double.NEGATIVE_INFINITY;

  PropertyBuilder(String name, StoredType type) {
    this.name = name;
    this.type = type;
  }

  void add(int row, long bits) {
    present.set(row);
    if (type == StoredType.BOOLEAN) {
      truths.set(row, bits != 0);
    } else {
      values.padTo(row * type.width);
      values.add(bits, type.width);
    }
    // Not a number is neither, and no comparison holds for it.
    double place = type.placeOfBits(bits);
    minimum = place < minimum ? place : minimum;
    maximum = place > maximum ? place : maximum;
  }

  void add(int row, byte[] bytes) {
    present.set(row);
    startRowsUpTo(row);
    values.add(bytes);
  }

  private void startRowsUpTo(int row) {
    while (offsets.size() <= row * Integer.BYTES) {
      offsets.addInt(values.size());
    }
  }

  ArrowColumn finish(int rows) {
    int nulls = rows - present.cardinality();
    List<ByteBuffer> buffers =
        new ArrayList<>(List.of(nulls == 0 ? ArrowColumn.NO_NULLS : bitmap(present, rows)));
    Map<String, String> metadata = new HashMap<>(Map.of(ArrowColumn.TYPE, type.title()));
    if (type.width == 0) {
      startRowsUpTo(rows);
      GrowingBuffer codes = new GrowingBuffer();
      ArrowColumn entries = dictionary(rows, codes);
      if (entries != null) {
        buffers.add(codes.written());
        metadata.put(ArrowColumn.ENTRIES, String.valueOf(entries.length()));
        metadata.put(ArrowColumn.ENTRY_BYTES, String.valueOf(entries.buffers().get(2).limit()));
        return new ArrowColumn(
            name, ArrowColumn.Shape.CODES, type, rows, nulls, buffers, metadata, List.of(entries));
      }
      buffers.add(offsets.written());
    } else {
      values.padTo(rows * type.width);
      metadata.put(ArrowColumn.MINIMUM, Double.toString(minimum));
      metadata.put(ArrowColumn.MAXIMUM, Double.toString(maximum));
    }
    buffers.add(type == StoredType.BOOLEAN ? bitmap(truths, rows) : values.written());
    return new ArrowColumn(
        name, ArrowColumn.Shape.VALUES, type, rows, nulls, buffers, metadata, List.of());
  }

  /** The different strings, unless they are many. It then adds each row's code to a buffer. */
  private @Nullable ArrowColumn dictionary(int rows, GrowingBuffer codes) {
    if (type != StoredType.STRING || rows < FEWEST_CODED) {
      return null;
    }
    PropertyReader.Cells cells =
        new PropertyReader.Cells(type, offsets.written(), values.written());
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

  private static ByteBuffer bitmap(BitSet bits, int rows) {
    return ByteBuffer.wrap(Arrays.copyOf(bits.toByteArray(), (rows + Byte.SIZE - 1) / Byte.SIZE));
  }

  /**
   * The rows in the order of their values' hashes, if nearly each has its own. Call it after {@link
   * #finish}.
   */
  Optional<ArrowColumn> index(int rows) {
    if ((type != StoredType.INT && type != StoredType.LONG && type != StoredType.STRING)
        || present.cardinality() < NEARLY_UNIQUE * rows) {
      return Optional.empty();
    }
    PropertyReader.Cells cells =
        new PropertyReader.Cells(type, offsets.written(), values.written());
    long[] entries = new long[rows];
    Arrays.setAll(entries, row -> (long) cells.hash(row) << Integer.SIZE | row);
    Arrays.sort(entries);
    GrowingBuffer sorted = new GrowingBuffer();
    int distinct = 0;
    for (int i = 0; i < rows; i++) {
      distinct += i == 0 || entries[i] >> Integer.SIZE != entries[i - 1] >> Integer.SIZE ? 1 : 0;
      sorted.addInt((int) entries[i]);
    }
    return distinct < NEARLY_UNIQUE * rows
        ? Optional.empty()
        : Optional.of(ArrowColumn.ints(ArrowColumn.INDEX + name, sorted.written()));
  }
}
