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
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** An open chunk. Two tasks may both read and check a column that neither has found ready. */
public final class ChunkReader implements ChunkData {

  private final ArrowReader file;
  private final int rows;
  private final boolean ignoresKeyCase;
  private final @Nullable PropertyReader sparse;
  private final Map<String, List<String>> namesByKey = new TreeMap<>();
  private final Map<String, PropertyReader[]> properties = new ConcurrentHashMap<>();
  private final Map<String, PropertyReader[]> found = new ConcurrentHashMap<>();
  private final Map<String, ByteBuffer> fixed = new ConcurrentHashMap<>();
  private final Map<Link, IntBuffer> links = new ConcurrentHashMap<>();
  private volatile @Nullable ByteBuffer ids;
  private volatile @Nullable IntFunction<byte[]> graphs;

  /** Reads a file that is in memory. */
  public ChunkReader(byte[] content, Chunk chunk) {
    this(new Path(chunk.file()), FileBytes.of(ByteBuffer.wrap(content)), chunk);
  }

  ChunkReader(Path path, FileBytes bytes, Chunk chunk) {
    file = new ArrowReader(path, bytes, chunk);
    rows = chunk.rows();
    ignoresKeyCase =
        file.names().contains(ArrowColumn.ID)
            && "true".equals(file.metadataIfAny(ArrowColumn.ID, ArrowColumn.IGNORES_KEY_CASE));
    sparse =
        file.names().contains(ArrowColumn.SPARSE)
            ? new PropertyReader(file, ArrowColumn.SPARSE, rows)
            : null;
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
      case LABEL -> ArrowColumn.LABEL;
      case LIST -> ArrowColumn.LIST;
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
        read = new PropertyReader(file, ArrowColumn.GRAPHS, rows).cells()::bytes;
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
              .map(name -> new PropertyReader(file, name, rows))
              .toArray(PropertyReader[]::new);
      properties.put(key, columns);
    }
    return columns;
  }

  public boolean ignoresKeyCase() {
    return ignoresKeyCase;
  }

  /** Where a key is if it has no column, unless the chunk has no such place. */
  private @Nullable SparseProperties sparseFor(String key) {
    return sparse == null || columnsOf(key).length > 0
        ? null
        : new SparseProperties(sparse.cells());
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
    if (sparse != null) {
      new SparseProperties(sparse.cells()).forEach(row, key -> true, visitor);
    }
    for (String key : namesByKey.keySet()) {
      Object value = exact(columnsSpelled(key), row);
      if (value != null) {
        visitor.accept(key, value);
      }
    }
  }

  @Override
  public @Nullable Object property(String key, int row) {
    SparseProperties rare = sparseFor(key);
    Object value = rare != null ? rare.get(row, key, ignoresKeyCase) : exact(columnsOf(key), row);
    return value == null ? null : ExactValues.toCypher(value);
  }

  @Override
  public ChunkData.Values values(String key) {
    if (sparseFor(key) != null) {
      return (places, from, to, out) -> from;
    }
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
    BitSet found = new BitSet();
    found.set(from, to, sparseFor(restriction.key()) != null);
    for (PropertyReader column : columnsOf(restriction.key())) {
      column.addCandidates(restriction, from, to, found);
    }
    return found;
  }

  @Override
  public ChunkData.Index index(String key) {
    SparseProperties rare = sparseFor(key);
    if (rare != null) {
      int[] having =
          IntStream.range(0, rows)
              .filter(row -> rare.get(row, key, ignoresKeyCase) != null)
              .toArray();
      return (value, visitor) -> Arrays.stream(having).forEach(visitor);
    }
    PropertyReader[] columns = columnsOf(key);
    return (value, visitor) -> {
      for (PropertyReader column : columns) {
        // Of a row with several spellings of the key, only the first counts.
        column.find(
            value,
            columns.length == 1
                ? visitor
                : row -> {
                  if (Stream.of(columns)
                      .takeWhile(it -> !it.equals(column))
                      .noneMatch(it -> it.cells().has(row))) {
                    visitor.accept(row);
                  }
                });
      }
    };
  }

  /** Whether any of some keys has a column without an index, and could have one. */
  public boolean lacksIndex(Set<String> keys) {
    return keys.stream()
        .flatMap(key -> Stream.of(columnsOf(key)))
        .anyMatch(PropertyReader::lacksIndex);
  }

  /** In a chunk of vertices, copies of all columns, and the indexes that some keys lack. */
  List<ArrowColumn> withIndexes(Set<String> keys) {
    List<ArrowColumn> columns = new ArrayList<>();
    file.names().forEach(name -> columns.add(file.copy(name)));
    keys.stream()
        .flatMap(key -> Stream.of(columnsOf(key)))
        .distinct()
        .filter(PropertyReader::lacksIndex)
        .forEach(column -> columns.add(column.newIndex()));
    return columns;
  }
}
