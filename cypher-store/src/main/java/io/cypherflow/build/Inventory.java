package io.cypherflow.build;

import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.util.InstantiationUtil;

/** What some tasks have counted and written. Its size depends on the chunks, not on their rows. */
public final class Inventory implements Serializable {
  private static final long serialVersionUID = 1;

  /** The vertex chunks by the random keys that rows know them by. Every task gets these. */
  final Map<Long, LabelledChunk> vertices = new TreeMap<>();

  /** Every task gets these too. */
  final Set<String> types = new TreeSet<>();

  /** And these, whose chunks keep the numbers that they have. */
  final Set<String> keptLabels = new TreeSet<>();

  final List<Chunk> patched = new ArrayList<>();
  final List<LabelledChunk> heads = new ArrayList<>();
  final List<LabelledChunk> dangling = new ArrayList<>();
  final List<Chunk> directory = new ArrayList<>();
  final List<EdgeChunk> edges = new ArrayList<>();
  final Tally tally = new Tally();
  boolean ignoresKeyCase;

  /** The edges that lack their source, and those that lack only their target. */
  final Map<String, Fault> faults = new TreeMap<>();

  /** For each type, the rows of a mapping's tables whose references name no vertex. */
  final Map<String, Long> unmatched = new TreeMap<>();

  record LabelledChunk(String label, Chunk chunk) implements Serializable {}

  /** Its tables and its type are given by their {@link Numbering}. */
  record EdgeChunk(int source, int type, int target, boolean outgoing, Chunk chunk)
      implements Serializable {}

  record Fault(long edges, String example) implements Serializable {
    Fault and(Fault other) {
      return new Fault(
          edges + other.edges, example.compareTo(other.example) < 0 ? example : other.example);
    }
  }

  void add(Inventory other) {
    vertices.putAll(other.vertices);
    types.addAll(other.types);
    keptLabels.addAll(other.keptLabels);
    patched.addAll(other.patched);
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
    shared.keptLabels.addAll(keptLabels);
    return shared;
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

  /** The chunks that take the place of those with the same numbers. */
  public List<Chunk> patched() {
    return patched;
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

  public Catalog catalog() {
    Numbering numbering = new Numbering(this);
    Comparator<Chunk> byRange =
        Comparator.comparingInt(Chunk::first).thenComparingInt(Chunk::skipped);
    Map<List<Integer>, Catalog.EdgeTable> tables = new LinkedHashMap<>();
    edges.stream()
        .sorted(
            Comparator.comparingInt(EdgeChunk::type)
                .thenComparingInt(EdgeChunk::source)
                .thenComparingInt(EdgeChunk::target)
                .thenComparing(EdgeChunk::chunk, byRange))
        .forEach(
            it -> {
              Catalog.EdgeTable table =
                  tables.computeIfAbsent(
                      List.of(it.source, it.type, it.target),
                      unused ->
                          new Catalog.EdgeTable(
                              it.source,
                              numbering.type(it.type),
                              it.target,
                              new ArrayList<>(),
                              new ArrayList<>()));
              (it.outgoing ? table.out() : table.in()).add(it.chunk);
            });
    return new Catalog(
        numbering.tables(),
        List.copyOf(tables.values()),
        directory.stream().sorted(byRange).toList());
  }
}
