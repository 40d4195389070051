package io.cypherflow.chunk;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.physical.Restriction;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.syntax.PathPattern.Link;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** An open chunk. Two tasks may both read and check a column that neither has found ready. */
public final class ChunkReader implements ChunkData {

  private final ArrowReader file;
  private final Map<String, List<String>> namesByKey = new TreeMap<>();
  private final Map<String, PropertyReader[]> properties = new ConcurrentHashMap<>();
  private final Map<String, PropertyReader[]> found = new ConcurrentHashMap<>();
  private final Map<String, ByteBuffer> fixed = new ConcurrentHashMap<>();
  private final Map<Link, IntBuffer> links = new ConcurrentHashMap<>();
  private volatile @Nullable ByteBuffer ids;
  private volatile @Nullable IntFunction<byte[]> graphs;

  ChunkReader(Path path, Chunk chunk) {
    file = new ArrowReader(path, chunk);
    for (String name : file.names()) {
      String key = ArrowColumn.keyOf(name);
      if (key != null) {
        namesByKey.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(name);
      }
    }
  }

  private static String nameOf(Link column) {
    return switch (column) {
      case VERTEX -> ArrowColumn.VERTEX;
      case OFFSETS -> ArrowColumn.EDGES;
      case NEIGHBOUR -> ArrowColumn.NEIGHBOUR;
      case PLACE -> ArrowColumn.PLACE;
    };
  }

  @Override
  public boolean has(Link column) {
    return file.names().contains(nameOf(column));
  }

  @Override
  public IntBuffer numbers(Link column) {
    IntBuffer numbers = links.get(column);
    if (numbers == null) {
      numbers = file.buffers(nameOf(column)).get(1).asIntBuffer();
      links.put(column, numbers);
    }
    return numbers;
  }

  private ByteBuffer idsIn(String column) {
    return fixed.computeIfAbsent(
        column, name -> file.buffers(name).get(1).order(ByteOrder.BIG_ENDIAN));
  }

  private ByteBuffer ids() {
    ByteBuffer read = ids;
    if (read == null) {
      read = idsIn(ArrowColumn.ID);
      ids = read;
    }
    return read;
  }

  @Override
  public long idHigh(int row) {
    return ids().getLong(row * Embeddings.ID_BYTES);
  }

  @Override
  public int idLow(int row) {
    return ids().getInt(row * Embeddings.ID_BYTES + Long.BYTES);
  }

  /** In a chunk of dangling edges, the id that one has for its source or its target. */
  public ElementId danglingEnd(boolean source, int row) {
    ByteBuffer ends = idsIn(source ? ArrowColumn.SOURCE_ID : ArrowColumn.TARGET_ID);
    return new ElementId(
        ends.getLong(row * Embeddings.ID_BYTES),
        ends.getInt(row * Embeddings.ID_BYTES + Long.BYTES));
  }

  /** The ids of the graphs that an element is in. */
  public byte[] graphs(int row) {
    IntFunction<byte[]> read = graphs;
    if (read == null) {
      if (file.names().contains(ArrowColumn.GRAPHS)) {
        read = new PropertyReader(file, ArrowColumn.GRAPHS).cells()::bytes;
      } else {
        byte[] shared =
            HexFormat.of().parseHex(file.metadata(ArrowColumn.ID, ArrowColumn.SHARED_GRAPHS));
        read = any -> shared;
      }
      graphs = read;
    }
    return read.apply(row);
  }

  /** The columns that a query finds by a key. */
  private PropertyReader[] columnsOf(String key) {
    PropertyReader[] columns = found.get(key);
    if (columns == null) {
      // Its own spelling comes first, and one chunk may have several.
      Stream<String> others =
          namesByKey.keySet().stream()
              .filter(it -> !it.equals(key) && it.equalsIgnoreCase(key) && ignoresKeyCase());
      columns =
          Stream.concat(Stream.of(key), others)
              .flatMap(it -> Stream.of(columnsSpelled(it)))
              .toArray(PropertyReader[]::new);
      found.put(key, columns);
    }
    return columns;
  }

  private PropertyReader[] columnsSpelled(String key) {
    PropertyReader[] columns = properties.get(key);
    if (columns == null) {
      columns =
          namesByKey.getOrDefault(key, List.of()).stream()
              .map(name -> new PropertyReader(file, name))
              .toArray(PropertyReader[]::new);
      properties.put(key, columns);
    }
    return columns;
  }

  public boolean ignoresKeyCase() {
    return Boolean.parseBoolean(file.metadata(ArrowColumn.ID, ArrowColumn.IGNORES_KEY_CASE));
  }

  private static @Nullable Object exact(PropertyReader[] columns, int row) {
    for (PropertyReader column : columns) {
      Object value = column.get(row);
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  public void forEachExact(int row, BiConsumer<String, Object> visitor) {
    forEachExact(row, namesByKey.keySet(), visitor);
  }

  /** Visits only the properties whose keys are spelled as one of these. */
  public void forEachExact(int row, Set<String> keys, BiConsumer<String, Object> visitor) {
    for (String key : keys) {
      Object value = exact(columnsSpelled(key), row);
      if (value != null) {
        visitor.accept(key, value);
      }
    }
  }

  @Override
  public @Nullable Object property(String key, int row) {
    Object value = exact(columnsOf(key), row);
    return value == null ? null : ExactValues.toCypher(value);
  }

  @Override
  public ChunkData.Values values(String key) {
    return new PlainValues(
        Stream.of(columnsOf(key)).map(PropertyReader::cells).toArray(PropertyReader.Cells[]::new));
  }

  @Override
  public Map<String, Object> properties(int row) {
    Map<String, Object> values = new TreeMap<>();
    forEachExact(
        row, (key, value) -> values.computeIfAbsent(key, unused -> ExactValues.toCypher(value)));
    return values;
  }

  @Override
  public BitSet candidates(Restriction restriction, int from, int to) {
    BitSet rows = new BitSet();
    for (PropertyReader column : columnsOf(restriction.key())) {
      column.addCandidates(restriction, from, to, rows);
    }
    return rows;
  }

  /** In a chunk of vertices, copies of all columns but those of some keys and their indexes. */
  List<ArrowColumn> columnsWithout(Set<String> keys) {
    List<ArrowColumn> columns = new ArrayList<>();
    for (String name : file.names()) {
      String key =
          ArrowColumn.keyOf(
              name.startsWith(ArrowColumn.INDEX)
                  ? name.substring(ArrowColumn.INDEX.length())
                  : name);
      if (key == null || !keys.contains(key)) {
        columns.add(file.copy(name));
      }
    }
    return columns;
  }
}
