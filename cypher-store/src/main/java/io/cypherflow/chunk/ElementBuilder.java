package io.cypherflow.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the ids, graphs and properties of a chunk's elements. On its way there an element is a
 * payload:
 *
 * <pre>
 * id, sized graph ids, whether keys ignore case, then for each property: sized key, type, 8 bytes or sized bytes
 * </pre>
 */
public final class ElementBuilder {
  private static final StoredType[] TYPES = StoredType.values();

  private final GrowingBuffer ids = new GrowingBuffer();
  private final Map<String, List<PropertyBuilder>> properties = new TreeMap<>();
  private int rows;
  private boolean ignoresKeyCase;
  private long rowWidth = Embeddings.ID_BYTES;
  private long variableBytes;

  /** Those of the first element. */
  private byte[] sharedGraphs = {};

  /** Null while all elements are in the same graphs. */
  private @Nullable PropertyBuilder graphs;

  public static void startPayload(
      ByteSink out, ElementId id, byte[] graphIds, boolean ignoresKeyCase) {
    out.writeId(id).writeSized(graphIds).writeByte(ignoresKeyCase ? 1 : 0);
  }

  @SuppressWarnings("EnumOrdinal") // A payload lives only inside a job.
  public static void addToPayload(ByteSink out, String key, Object exact) {
    StoredType type = StoredType.of(exact);
    out.writeSized(key.getBytes(UTF_8)).writeByte(type.ordinal());
    if (type.width == 0) {
      out.writeSized(type.toBytes(exact));
    } else {
      out.writeLong(type.toBits(exact));
    }
  }

  /** Takes the payload that the rest of the source is. */
  public void add(ByteSource payload) {
    ids.add(Long.reverseBytes(payload.readLong()), Long.BYTES);
    ids.addInt(Integer.reverseBytes(payload.readInt()));
    addGraphs(payload.readSized());
    ignoresKeyCase |= payload.readByte() != 0;
    while (payload.hasMore()) {
      PropertyBuilder column = column(payload.readString(), TYPES[payload.readByte()]);
      if (column.type.width == 0) {
        byte[] bytes = payload.readSized();
        variableBytes += bytes.length;
        column.add(rows, bytes);
      } else {
        column.add(rows, payload.readLong());
      }
    }
    rows++;
  }

  private void addGraphs(byte[] own) {
    sharedGraphs = rows == 0 ? own : sharedGraphs;
    if (graphs == null && !Arrays.equals(own, sharedGraphs)) {
      graphs = new PropertyBuilder(ArrowColumn.GRAPHS, StoredType.GRADOOP);
      for (int row = 0; row < rows; row++) {
        graphs.add(row, sharedGraphs);
      }
    }
    if (graphs != null) {
      graphs.add(rows, own);
    }
    // Also while they are shared, since the next element may need them all written out.
    variableBytes += own.length;
  }

  private PropertyBuilder column(String key, StoredType type) {
    List<PropertyBuilder> columns = properties.computeIfAbsent(key, unused -> new ArrayList<>(1));
    for (PropertyBuilder column : columns) {
      if (column.type == type) {
        return column;
      }
    }
    PropertyBuilder column =
        new PropertyBuilder(ArrowColumn.nameOf(key, type, !columns.isEmpty()), type);
    columns.add(column);
    rowWidth += type.width == 0 ? Integer.BYTES : type.width;
    return column;
  }

  public int rows() {
    return rows;
  }

  /** At most what its columns will take. */
  public long bytes() {
    return rows * rowWidth + variableBytes;
  }

  List<ArrowColumn> finish(boolean indexed) {
    List<ArrowColumn> columns = new ArrayList<>();
    Map<String, String> metadata =
        new HashMap<>(Map.of(ArrowColumn.IGNORES_KEY_CASE, String.valueOf(ignoresKeyCase)));
    if (graphs == null) {
      metadata.put(ArrowColumn.SHARED_GRAPHS, HexFormat.of().formatHex(sharedGraphs));
    }
    columns.add(ArrowColumn.ids(ArrowColumn.ID, ids.written(), metadata));
    if (graphs != null) {
      columns.add(graphs.finish(rows));
    }
    List<PropertyBuilder> all = properties.values().stream().flatMap(List::stream).toList();
    all.forEach(column -> columns.add(column.finish(rows)));
    if (indexed) {
      all.forEach(column -> column.index(rows).ifPresent(columns::add));
    }
    return columns;
  }
}
