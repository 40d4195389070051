package io.cypherflow.chunk;

import io.cypherflow.embedding.Embeddings;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A column as it is written to an Arrow file.
 *
 * @param content the type of its values, unless its shape says that
 * @param buffers in Arrow's order, the bitmap of its present values first
 */
record ArrowColumn(
    String name,
    Shape shape,
    StoredType content,
    int length,
    int nulls,
    List<ByteBuffer> buffers,
    Map<String, String> metadata,
    List<ArrowColumn> children) {
  static final ByteBuffer NO_NULLS = ByteBuffer.allocate(0);

  /** The names of the columns that are no properties. */
  static final String ID = "_id";

  static final String GRAPHS = "_graphs";
  static final String SOURCE_ID = "_source_id";
  static final String TARGET_ID = "_target_id";
  static final String VERTEX = "_vertex";
  static final String EDGES = "_edges";
  static final String NEIGHBOUR = "_neighbour";
  static final String PLACE = "_place";
  static final String LABEL = "_label";
  static final String LIST = "_list";
  static final String SPARSE = "_sparse";
  static final String INDEX = "_index_";

  /** The keys of a column's metadata. */
  static final String CHECKSUM = "crc32c";

  static final String TYPE = "type";
  static final String ENTRIES = "entries";
  static final String ENTRY_BYTES = "entryBytes";
  static final String MINIMUM = "min";
  static final String MAXIMUM = "max";
  static final String SHARED_GRAPHS = "graphs";
  static final String IGNORES_KEY_CASE = "ignoresKeyCase";

  enum Shape {
    VALUES,
    /** Its only child is its dictionary. */
    CODES,
    IDS,
    LIST,
    STRUCT
  }

  static ArrowColumn ints(String name, ByteBuffer numbers) {
    return new ArrowColumn(
        name,
        Shape.VALUES,
        StoredType.INT,
        numbers.limit() / Integer.BYTES,
        0,
        List.of(NO_NULLS, numbers),
        Map.of(),
        List.of());
  }

  static ArrowColumn ids(String name, ByteBuffer ids, Map<String, String> metadata) {
    return new ArrowColumn(
        name,
        Shape.IDS,
        StoredType.GRADOOP,
        ids.limit() / Embeddings.ID_BYTES,
        0,
        List.of(NO_NULLS, ids),
        metadata,
        List.of());
  }

  /** The strings of a dictionary. */
  static ArrowColumn entries(ByteBuffer offsets, ByteBuffer texts) {
    return new ArrowColumn(
        "entries",
        Shape.VALUES,
        StoredType.STRING,
        offsets.limit() / Integer.BYTES - 1,
        0,
        List.of(NO_NULLS, offsets, texts),
        Map.of(),
        List.of());
  }

  /** The columns inside it that have a place in its record batch. */
  List<ArrowColumn> nested() {
    return shape == Shape.CODES ? List.of() : children;
  }

  /** What its checksum is that of. */
  List<ByteBuffer> checked() {
    return shape == Shape.CODES
        ? Stream.concat(buffers.stream(), children.get(0).buffers.stream().skip(1)).toList()
        : buffers;
  }

  /** One list of edges for each vertex. An edge is a struct of the given columns. */
  static ArrowColumn lists(ByteBuffer offsets, List<ArrowColumn> fields) {
    ArrowColumn edge =
        new ArrowColumn(
            "item",
            Shape.STRUCT,
            StoredType.GRADOOP,
            fields.get(0).length,
            0,
            List.of(NO_NULLS),
            Map.of(),
            fields);
    return new ArrowColumn(
        EDGES,
        Shape.LIST,
        StoredType.GRADOOP,
        offsets.limit() / Integer.BYTES - 1,
        0,
        List.of(NO_NULLS, offsets),
        Map.of(),
        List.of(edge));
  }

  /**
   * A property's column has its key as its name, unless that is taken or looks like one of ours.
   */
  static String nameOf(String key, StoredType type, boolean taken) {
    return taken || key.startsWith("_") ? "_" + type.title() + ":" + key : key;
  }

  /** Null for a column that is no property. */
  static @Nullable String keyOf(String name) {
    if (!name.startsWith("_")) {
      return name;
    }
    return name.startsWith(INDEX) || name.indexOf(':') < 0
        ? null
        : name.substring(name.indexOf(':') + 1);
  }

  static int checksum(List<ByteBuffer> buffers) {
    CRC32C checksum = new CRC32C();
    for (ByteBuffer buffer : buffers) {
      checksum.update(buffer.duplicate());
    }
    return (int) checksum.getValue();
  }
}
