package io.cypherflow.build;

import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.StoreView;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/** What some tasks have counted and written. Its size depends on the chunks, not on their rows. */
public final class Inventory implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * The vertex chunks, by the key of their first part. Every task gets these, and the next three.
   */
  final Map<Long, VertexChunk> vertices = new TreeMap<>();

  final Set<String> types = new TreeSet<>();

  /** By a random key for each task, so that it does no harm to be told twice. */
  final Map<Long, Long> edgesRead = new HashMap<>();

  /** For each task, how many edges it has seen between which tables. */
  final Map<Integer, Map<Triple, Long>> triples = new HashMap<>();

  /** The files of a segment that is in memory. */
  final Map<String, byte[]> files = new HashMap<>();

  /** By the file of the earlier chunk that each is a copy of. */
  final Map<String, Chunk> indexed = new HashMap<>();

  final List<Chunk> patches = new ArrayList<>();
  final List<Chunk> deletedVertices = new ArrayList<>();
  final List<Chunk> deletedEdges = new ArrayList<>();

  /** The keys count none. */
  final Map<Catalog.Relabelling, Long> relabelled = new HashMap<>();

  final List<LabelledChunk> heads = new ArrayList<>();
  final List<LabelledChunk> dangling = new ArrayList<>();
  final List<Chunk> directory = new ArrayList<>();
  final List<EdgeChunk> edges = new ArrayList<>();
  final Tally tally = new Tally();

  /** The elements of the base that are deleted or replaced. */
  final Tally removed = new Tally();

  boolean ignoresKeyCase;

  /** The edges that lack their source, and those that lack only their target. */
  final Map<String, Fault> faults = new TreeMap<>();

  /** For each type, the rows of a mapping's tables whose references name no vertex. */
  final Map<String, Long> unmatched = new TreeMap<>();

  record LabelledChunk(String label, Chunk chunk) implements Serializable {}

  /**
   * So many rows of a chunk with one label, which rows know by a random key until they are
   * numbered.
   */
  record Part(long key, String label, int rows) implements Serializable {}

  record VertexChunk(Chunk chunk, List<Part> parts) implements Serializable {}

  /** A table of edges, by the {@link Numbering} of its ends' tables and of its type. */
  record Triple(int source, int type, int target) implements Serializable {
    static final Triple SHARED = new Triple(Catalog.ANY, Catalog.ANY, Catalog.ANY);
    static final Comparator<Triple> ORDER =
        Comparator.comparingInt(Triple::type)
            .thenComparingInt(Triple::source)
            .thenComparingInt(Triple::target);
  }

  record EdgeChunk(Triple table, boolean outgoing, Chunk chunk) implements Serializable {}

  record Fault(long edges, String example) implements Serializable {
    Fault and(Fault other) {
      return new Fault(
          edges + other.edges, example.compareTo(other.example) < 0 ? example : other.example);
    }
  }

  void add(Inventory other) {
    vertices.putAll(other.vertices);
    types.addAll(other.types);
    edgesRead.putAll(other.edgesRead);
    triples.putAll(other.triples);
    files.putAll(other.files);
    indexed.putAll(other.indexed);
    patches.addAll(other.patches);
    deletedVertices.addAll(other.deletedVertices);
    deletedEdges.addAll(other.deletedEdges);
    other.relabelled.forEach((change, count) -> relabelled.merge(change, count, Long::sum));
    removed.merge(other.removed);
    heads.addAll(other.heads);
    dangling.addAll(other.dangling);
    directory.addAll(other.directory);
    edges.addAll(other.edges);
    tally.merge(other.tally);
    ignoresKeyCase |= other.ignoresKeyCase;
    other.unmatched.forEach((type, rows) -> unmatched.merge(type, rows, Long::sum));
    other.faults.forEach((end, fault) -> faults.merge(end, fault, Fault::and));
  }

  /** The part that every task needs. */
  Inventory shared() {
    Inventory shared = new Inventory();
    shared.vertices.putAll(vertices);
    shared.types.addAll(types);
    shared.edgesRead.putAll(edgesRead);
    shared.triples.putAll(triples);
    return shared;
  }

  long edgesRead() {
    return edgesRead.values().stream().mapToLong(Long::longValue).sum();
  }

  /** As a block for the task that gathers them. */
  byte[] toBlock() {
    return ShuffleWriter.single(LoadTask.INVENTORY, 0, toBytes());
  }

  /** A block which says that a chunk has been copied with further indexes. */
  public static byte[] ofCopy(Chunk old, Chunk copy) {
    Inventory inventory = new Inventory();
    inventory.indexed.put(old.file(), copy);
    return inventory.toBlock();
  }

  byte[] toBytes() {
    try {
      return InstantiationUtil.serializeObject(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Inventory read(byte[] bytes, int from) {
    try {
      return InstantiationUtil.deserializeObject(
          Arrays.copyOfRange(bytes, from, bytes.length), Inventory.class.getClassLoader());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("A task cannot read what another has sent", e);
    }
  }

  /** Whether some elements' keys are found however they are capitalised. */
  public boolean ignoresKeyCase() {
    return ignoresKeyCase;
  }

  public GraphStatistics statistics() {
    return tally.finish();
  }

  /** A sentence for each kind of dangling edge. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    faults.forEach(
        (end, fault) ->
            warnings.add(
                "Edges whose "
                    + end
                    + " is no vertex of the graph: "
                    + fault.edges
                    + ". They never match. One is the "
                    + fault.example
                    + "."));
    unmatched.forEach(
        (type, rows) ->
            warnings.add(
                "Rows that are no "
                    + type
                    + " edge, since a reference in them is unmatched: "
                    + rows
                    + "."));
    return warnings;
  }

  public GraphStatistics removedStatistics() {
    return removed.finish();
  }

  public Map<String, byte[]> files() {
    return files;
  }

  /** The chunks that take the place of those with these files. */
  public Map<String, Chunk> indexed() {
    return indexed;
  }

  public List<Catalog.LabelTable> headTables() {
    return byLabel(heads);
  }

  public List<Catalog.LabelTable> danglingTables() {
    return byLabel(dangling);
  }

  static List<Catalog.LabelTable> byLabel(Collection<LabelledChunk> chunks) {
    Map<String, List<Chunk>> tables = new TreeMap<>();
    chunks.forEach(
        it -> tables.computeIfAbsent(it.label, unused -> new ArrayList<>()).add(it.chunk));
    return tables.entrySet().stream()
        .map(it -> new Catalog.LabelTable(it.getKey(), it.getValue()))
        .toList();
  }

  /** Takes the store that it is a delta of, if it is one. */
  public Catalog catalog(@Nullable StoreView base) {
    Numbering numbering = new Numbering(this, base);
    Comparator<Chunk> byRange =
        Comparator.comparingInt(Chunk::first).thenComparingInt(Chunk::skipped);
    Map<Triple, Catalog.EdgeTable> tables = new TreeMap<>(Triple.ORDER);
    edges.sort(Comparator.comparing(EdgeChunk::chunk, byRange));
    for (EdgeChunk it : edges) {
      Catalog.EdgeTable table =
          tables.computeIfAbsent(
              it.table,
              own ->
                  new Catalog.EdgeTable(
                      own.source,
                      own.type == Catalog.ANY ? null : numbering.type(own.type),
                      own.target,
                      new ArrayList<>(),
                      new ArrayList<>()));
      (it.outgoing ? table.out() : table.in()).add(it.chunk);
    }
    List<Catalog.Relabelling> changes = new ArrayList<>();
    relabelled.forEach(
        (it, count) -> changes.add(new Catalog.Relabelling(it.table(), it.from(), it.to(), count)));
    return new Catalog(
        numbering.tables(),
        List.copyOf(tables.values()),
        directory.stream().sorted(byRange).toList(),
        patches,
        deletedVertices,
        deletedEdges,
        changes);
  }
}
