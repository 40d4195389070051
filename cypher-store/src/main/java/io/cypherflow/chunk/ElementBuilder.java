package io.cypherflow.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Thresholds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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

  /** So many keys always get a column. A further one does if this share of the rows has it. */
  private static final long SURE_COLUMNS = Thresholds.lowered(16);

  private static final int DENSITY = 8;

  /** An index pays if so many rows each have a value of their own, in a chunk of this size. */
  private static final double NEARLY_UNIQUE = 0.9;

  private static final long FEWEST_INDEXED = Thresholds.lowered(64);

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
      variableBytes += Long.BYTES;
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
    rowWidth += properties.size() > SURE_COLUMNS ? 0 : type.width == 0 ? Integer.BYTES : type.width;
    return column;
  }

  public int rows() {
    return rows;
  }

  /** About what its columns will take. */
  public long bytes() {
    return rows * rowWidth + variableBytes;
  }

  /** Takes the keys that must have an index, or null if none is to have one. */
  List<ArrowColumn> finish(@Nullable Set<String> indexed) {
    List<ArrowColumn> columns = new ArrayList<>();
    Map<String, String> metadata =
        new HashMap<>(Map.of(ArrowColumn.IGNORES_KEY_CASE, String.valueOf(ignoresKeyCase)));
    if (graphs == null) {
      metadata.put(ArrowColumn.SHARED_GRAPHS, HexFormat.of().formatHex(sharedGraphs));
    }
    columns.add(ArrowColumn.ids(ArrowColumn.ID, ids.written(), metadata));
    if (graphs != null) {
      columns.add(graphs.finish(rows, graphs.spread(rows)));
    }
    Set<String> dense = denseKeys(requireNonNullElse(indexed, Set.of()));
    Map<String, List<PropertyBuilder>> sparse = new TreeMap<>();
    List<ArrowColumn> indexes = new ArrayList<>();
    properties.forEach(
        (key, builders) -> {
          if (!dense.contains(key)) {
            sparse.put(key, builders);
            return;
          }
          for (PropertyBuilder builder : builders) {
            PropertyReader.Cells cells = builder.spread(rows);
            ArrowColumn column = builder.finish(rows, cells);
            columns.add(column);
            if (indexed != null && (indexed.contains(key) || mayBeUnique(column))) {
              addIndex(column, cells, indexed.contains(key) ? 0 : NEARLY_UNIQUE * rows, indexes);
            }
          }
        });
    if (!sparse.isEmpty()) {
      columns.add(SparseProperties.column(sparse, rows));
    }
    columns.addAll(indexes);
    return columns;
  }

  /** All spellings of a key go the same way, so that a reader need look in only one place. */
  private Set<String> denseKeys(Set<String> indexed) {
    Map<String, Long> counts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    properties.forEach(
        (key, builders) -> builders.forEach(it -> counts.merge(key, (long) it.count(), Long::sum)));
    Set<String> dense = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEachOrdered(
            key -> {
              if (dense.size() < SURE_COLUMNS || key.getValue() * DENSITY >= rows) {
                dense.add(key.getKey());
              }
            });
    dense.addAll(indexed);
    return dense;
  }

  private boolean mayBeUnique(ArrowColumn column) {
    return rows >= FEWEST_INDEXED
        && rows - column.nulls() >= NEARLY_UNIQUE * rows
        && Set.of(StoredType.INT, StoredType.LONG, StoredType.STRING).contains(column.content())
        && (column.shape() != ArrowColumn.Shape.CODES
            || column.children().get(0).length() >= NEARLY_UNIQUE * rows);
  }

  private void addIndex(
      ArrowColumn column, PropertyReader.Cells cells, double leastDistinct, List<ArrowColumn> out) {
    ByteBuffer sorted =
        column.content().isIndexable() ? HashIndex.build(cells, rows, leastDistinct) : null;
    if (sorted != null) {
      out.add(ArrowColumn.ints(ArrowColumn.INDEX + column.name(), sorted));
    }
  }
}
