package io.cypherflow.stored;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.physical.Restriction;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of all segments, as one task reads them. A vertex stays in the chunk and the table
 * that it was written to. A patch may give it another row, and with that another label.
 */
public final class StoredVertices {
  /** In place of a label's number. */
  static final int DELETED = -1;

  private final List<Catalog> segments;
  private final Function<Chunk, ChunkData> opener;
  private final ChunkIndex index;
  private final int[] tableOfChunk;
  private final List<@Nullable String> tables = new ArrayList<>();
  private final List<BitSet> labelsOfTable = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> labelNumbers = new HashMap<>();
  private final @Nullable IntUnaryOperator[] labelsOfChunk;
  private final List<Chunk> patches = new ArrayList<>();
  private final List<Chunk> deletions = new ArrayList<>();
  private final Map<String, ChunkData> openDeltas = new HashMap<>();
  private final @Nullable ChunkChanges[] changes;
  private final @Nullable IdDirectory[] directories;

  StoredVertices(List<Catalog> segments, Function<Chunk, ChunkData> opener) {
    this.segments = segments;
    this.opener = opener;
    TreeMap<Chunk, Integer> all = new TreeMap<>(Comparator.comparingInt(Chunk::first));
    for (Catalog segment : segments) {
      for (Catalog.LabelTable own : segment.vertices()) {
        int table = table(own.label());
        for (Chunk chunk : own.chunks()) {
          all.put(chunk, table);
          chunk.labelsIn(own.label()).forEach(label -> labelsOfTable.get(table).set(label(label)));
        }
      }
      segment.relabelled().forEach(it -> labelsOfTable.get(table(it.table())).set(label(it.to())));
      patches.addAll(segment.patches());
      deletions.addAll(segment.deletedVertices());
    }
    index = new ChunkIndex(List.copyOf(all.keySet()), opener);
    tableOfChunk = all.values().stream().mapToInt(Integer::intValue).toArray();
    labelsOfChunk = new IntUnaryOperator[all.size()];
    changes = new ChunkChanges[all.size()];
    directories = new IdDirectory[segments.size()];
  }

  /** The number of the table with a label. */
  int table(@Nullable String label) {
    if (!tables.contains(label)) {
      tables.add(label);
      labelsOfTable.add(new BitSet());
    }
    return tables.indexOf(label);
  }

  private int label(String name) {
    if (labelNumbers.putIfAbsent(name, labels.size()) == null) {
      labels.add(name);
    }
    return requireNonNull(labelNumbers.get(name));
  }

  /** The label of each table. The one that rare labels share has none. */
  public List<@Nullable String> tables() {
    return tables;
  }

  /** All EPGM labels that a vertex has or had, by their numbers. */
  public List<String> labels() {
    return labels;
  }

  /** The numbers of the labels that a table's vertices may have. */
  public BitSet labelsOf(int table) {
    return labelsOfTable.get(table);
  }

  /** In the order of their numbers. */
  public List<Chunk> chunks() {
    return Arrays.asList(index.chunks);
  }

  /** One more than the greatest number. */
  public int end() {
    return index.chunks.length == 0 ? 0 : index.chunks[index.chunks.length - 1].last() + 1;
  }

  public int chunkOf(int vertex) {
    return index.find(vertex);
  }

  public int tableOfChunk(int chunk) {
    return tableOfChunk[chunk];
  }

  public int tableOf(int vertex) {
    return tableOfChunk[index.find(vertex)];
  }

  public LabelFilter filter(Labels wanted) {
    return filterBy(label -> wanted.isAny() || wanted.test(Kind.VERTEX, label));
  }

  public LabelFilter filterBy(Predicate<String> wanted) {
    return new LabelFilter(this, wanted);
  }

  public String labelOf(int vertex) {
    return labels.get(labelNumberOf(vertex));
  }

  /** Negative if the vertex is deleted. */
  public int labelNumberOf(int vertex) {
    int chunk = index.find(vertex);
    int row = vertex - index.chunks[chunk].first();
    ChunkChanges changed = changesOf(chunk);
    int rank = changed.ranks.rankOf(row);
    return rank >= 0 ? changed.labels[rank] : writtenLabels(chunk).applyAsInt(row);
  }

  private IntUnaryOperator writtenLabels(int chunk) {
    IntUnaryOperator known = labelsOfChunk[chunk];
    if (known == null) {
      List<String> own = index.chunks[chunk].labelsIn(tables.get(tableOfChunk[chunk]));
      known = labelsOfRows(own, () -> index.data(chunk));
      labelsOfChunk[chunk] = known;
    }
    return known;
  }

  private IntUnaryOperator labelsOfRows(List<String> own, Supplier<ChunkData> data) {
    int[] numbers = own.stream().mapToInt(this::label).toArray();
    if (numbers.length == 1) {
      return row -> numbers[0];
    }
    IntBuffer places = data.get().numbers(ChunkData.Link.LABEL);
    return row -> numbers[places.get(row)];
  }

  private ChunkChanges changesOf(int chunk) {
    ChunkChanges known = changes[chunk];
    return known != null ? known : readChanges(chunk);
  }

  private ChunkChanges readChanges(int chunk) {
    Chunk base = index.chunks[chunk];
    List<ChunkChanges.Range> ranges = new ArrayList<>();
    // A deletion is final, so those come last.
    for (List<Chunk> deltas : List.of(patches, deletions)) {
      for (Chunk delta : deltas) {
        if (delta.first() <= base.last() && delta.last() >= base.first()) {
          ChunkData data = open(delta);
          IntBuffer vertices = data.numbers(ChunkData.Link.VERTEX);
          int from = Runs.lowerBound(vertices, 0, delta.rows(), base.first());
          int to = Runs.lowerBound(vertices, from, delta.rows(), base.last() + 1);
          List<String> own = delta.labels();
          if (from < to) {
            ranges.add(
                new ChunkChanges.Range(
                    data, from, to, own == null ? null : labelsOfRows(own, () -> data)));
          }
        }
      }
    }
    ChunkChanges found =
        ranges.isEmpty() ? ChunkChanges.NONE : new ChunkChanges(base.first(), base.rows(), ranges);
    changes[chunk] = found;
    return found;
  }

  /** Always the same object, by which a vertex's latest row is told from its earlier ones. */
  private ChunkData open(Chunk delta) {
    return openDeltas.computeIfAbsent(delta.file(), unused -> opener.apply(delta));
  }

  /** Finds the latest row of a vertex that is not deleted. */
  public void find(int vertex, StoredRow row) {
    row.number = row.ofVertex(vertex);
    if (row.number < 0) {
      int chunk = index.find(vertex);
      row.moveTo(vertex, index.chunks[chunk], index.data(chunk), changesOf(chunk));
    }
  }

  /**
   * Whether a chunk of patches has a vertex's row, and no later delta has changed or deleted it.
   */
  public boolean isLatest(int vertex, Chunk patch) {
    int chunk = index.find(vertex);
    ChunkChanges changed = changesOf(chunk);
    return open(patch)
        .equals(changed.chunks[changed.ranks.rankOf(vertex - index.chunks[chunk].first())]);
  }

  /** The number of the vertex with an id, or -1 if there is none. */
  public int numberOf(ElementId id) {
    long hash = IdHash.of(id.high(), id.low());
    for (int segment = 0; segment < directories.length; segment++) {
      IdDirectory directory = directories[segment];
      if (directory == null) {
        directory = new IdDirectory(new ChunkIndex(segments.get(segment).directory(), opener));
        directories[segment] = directory;
      }
      int vertex = directory.numberOf(hash, id.low());
      if (vertex >= 0) {
        return deletions.isEmpty() || labelNumberOf(vertex) != DELETED ? vertex : -1;
      }
    }
    return -1;
  }

  /**
   * The rows in a range of a chunk whose vertices have the labels, and may meet the restrictions.
   */
  public BitSet select(
      int chunk, int from, int to, LabelFilter filter, List<Restriction> restrictions) {
    Chunk base = index.chunks[chunk];
    BitSet rows = new BitSet();
    IntUnaryOperator written = writtenLabels(chunk);
    if (base.labelsIn(tables.get(tableOfChunk[chunk])).size() == 1) {
      rows.set(from, to, filter.passesLabel(written.applyAsInt(from)));
    } else {
      for (int row = from; row < to; row++) {
        rows.set(row, filter.passesLabel(written.applyAsInt(row)));
      }
    }
    narrow(rows, () -> index.data(chunk), restrictions);
    ChunkChanges changed = changesOf(chunk);
    rows.andNot(changed.rows);
    for (ChunkChanges.Range range : changed.ranges) {
      IntBuffer vertices = range.data().numbers(ChunkData.Link.VERTEX);
      BitSet patched = new BitSet();
      patched.set(
          Runs.lowerBound(vertices, range.from(), range.to(), base.first() + from),
          Runs.lowerBound(vertices, range.from(), range.to(), base.first() + to),
          range.labels() != null);
      narrow(patched, range::data, restrictions);
      for (int at = patched.nextSetBit(0); at >= 0; at = patched.nextSetBit(at + 1)) {
        int row = vertices.get(at) - base.first();
        int rank = changed.ranks.rankOf(row);
        if (range.data().equals(changed.chunks[rank]) && filter.passesLabel(changed.labels[rank])) {
          rows.set(row);
        }
      }
    }
    return rows;
  }

  private static void narrow(
      BitSet rows, Supplier<ChunkData> data, List<Restriction> restrictions) {
    for (Restriction restriction : restrictions) {
      if (!rows.isEmpty()) {
        rows.and(data.get().candidates(restriction, rows.nextSetBit(0), rows.length()));
      }
    }
  }

  /**
   * One index over all chunks and patches. It gives the numbers of vertices that have the labels.
   */
  public ChunkData.Index index(String key, LabelFilter filter) {
    List<ChunkData.Index> parts = new ArrayList<>();
    for (int chunk = 0; chunk < tableOfChunk.length; chunk++) {
      Chunk base = index.chunks[chunk];
      if (mayPass(base.labelsIn(tables.get(tableOfChunk[chunk])), filter)) {
        parts.add(latestIn(index.data(chunk), key, row -> base.first() + row, filter));
      }
    }
    for (Chunk patch : patches) {
      if (mayPass(patch.labelsIn(null), filter)) {
        ChunkData data = open(patch);
        parts.add(latestIn(data, key, data.numbers(ChunkData.Link.VERTEX)::get, filter));
      }
    }
    return (value, vertices) -> parts.forEach(part -> part.find(value, vertices));
  }

  private boolean mayPass(List<String> own, LabelFilter filter) {
    return own.stream().anyMatch(label -> filter.passesLabel(label(label)));
  }

  private ChunkData.Index latestIn(
      ChunkData data, String key, IntUnaryOperator vertexOfRow, LabelFilter filter) {
    ChunkData.Index rows = data.index(key);
    StoredRow latest = new StoredRow();
    return (value, vertices) ->
        rows.find(
            value,
            row -> {
              int vertex = vertexOfRow.applyAsInt(row);
              if (filter.passesLabel(labelNumberOf(vertex))) {
                find(vertex, latest);
                if (latest.chunk.equals(data)) {
                  vertices.accept(vertex);
                }
              }
            });
  }
}
