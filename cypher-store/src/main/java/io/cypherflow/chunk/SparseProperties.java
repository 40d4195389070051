package io.cypherflow.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a chunk that too few rows have for a column of their own. Each row has its own
 * in one binary column.
 *
 * <pre>property = sized key, the type's place in {@link StoredType}, sized bytes as in a column
 * </pre>
 */
record SparseProperties(PropertyReader.Cells cells) {
  private static final StoredType[] TYPES = StoredType.values();

  @SuppressWarnings("EnumOrdinal")
  static ArrowColumn column(Map<String, List<PropertyBuilder>> properties, int rows) {
    Map<Integer, ByteSink> byRow = new TreeMap<>();
    properties.forEach(
        (key, columns) ->
            columns.forEach(
                column ->
                    column.forEach(
                        (bytes, row) ->
                            byRow
                                .computeIfAbsent(row, unused -> new ByteSink())
                                .writeSized(key.getBytes(UTF_8))
                                .writeByte(column.type.ordinal())
                                .writeSized(bytes))));
    PropertyBuilder all = new PropertyBuilder(ArrowColumn.SPARSE, StoredType.GRADOOP);
    byRow.forEach((row, bytes) -> all.add(row, bytes.toArray()));
    return all.finish(rows, all.spread(rows));
  }

  /** Visits the exact values of the keys that pass a test. */
  void forEach(int row, Predicate<String> keys, BiConsumer<String, Object> visitor) {
    for (ByteSource in = new ByteSource(cells.bytes(row), 0); in.hasMore(); ) {
      String key = in.readString();
      StoredType type = TYPES[in.readByte()];
      byte[] bytes = in.readSized();
      if (keys.test(key)) {
        ByteBuffer value = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        visitor.accept(
            key,
            type.width == 0
                ? type.fromBytes(bytes)
                : type.fromBits(new PropertyReader.Cells(type, value, value).bits(0)));
      }
    }
  }

  /** A key's own spelling comes before any other. */
  @Nullable Object get(int row, String key, boolean ignoresCase) {
    if (!cells.has(row)) {
      return null;
    }
    @Nullable Object[] found = {null};
    forEach(
        row,
        own -> ignoresCase ? own.equalsIgnoreCase(key) : own.equals(key),
        (own, value) -> found[0] = found[0] == null || own.equals(key) ? value : found[0]);
    return found[0];
  }
}
