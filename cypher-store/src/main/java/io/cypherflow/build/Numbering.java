package io.cypherflow.build;

import static java.util.Objects.requireNonNull;

import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredVertices;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of vertices, their tables and edge types. Each task works out the same ones by
 * itself. New vertices come after those of the base.
 */
final class Numbering {
  /** So many labels of a segment get a table of their own, the largest first. */
  private static final long OWN_TABLES = Thresholds.lowered(24);

  /** About so many edges are sent to a task together, if their vertices' chunks have fewer each. */
  private static final long EDGES_PER_GROUP = Thresholds.lowered(500_000);

  private final @Nullable StoredVertices base;
  private final Map<Long, Integer> firstOfPart = new HashMap<>();
  private final List<Catalog.LabelTable> tables = new ArrayList<>();
  private final List<String> types;
  private final Map<String, Integer> typeNumbers = new HashMap<>();
  private final int[] firsts;
  private final Range[] ranges;
  private final int chunksPerGroup;

  /** Vertices in one chunk, with one label. That is null where the base has to be asked. */
  private record Range(int first, int chunk, int table, @Nullable String label) {}

  Numbering(Inventory shared, @Nullable StoreView before) {
    base = before == null ? null : before.vertices();
    List<Range> all = new ArrayList<>();
    if (base != null) {
      base.tables().forEach(label -> tables.add(new Catalog.LabelTable(label, new ArrayList<>())));
      for (Chunk chunk : base.chunks()) {
        all.add(new Range(chunk.first(), all.size(), base.tableOfChunk(all.size()), null));
      }
    }
    int chunks = all.size();
    long next = base == null ? 0 : base.end();
    for (Map.Entry<Integer, List<Inventory.VertexChunk>> table : byTable(shared).entrySet()) {
      for (Inventory.VertexChunk written : table.getValue()) {
        if (next + written.chunk().rows() >= Integer.MAX_VALUE) {
          throw Errors.data(
              "A store and its statistics hold fewer than "
                  + Limits.text(Integer.MAX_VALUE)
                  + " vertices");
        }
        tables.get(table.getKey()).chunks().add(written.chunk().numberedFrom((int) next));
        for (Inventory.Part part : written.parts()) {
          firstOfPart.put(part.key(), (int) next);
          all.add(new Range((int) next, chunks, table.getKey(), part.label()));
          next += part.rows();
        }
        chunks++;
      }
    }
    ranges = all.toArray(new Range[0]);
    firsts = all.stream().mapToInt(Range::first).toArray();
    long spanned = chunks * EDGES_PER_GROUP / (shared.edgesRead() + 1);
    chunksPerGroup = (int) Math.max(1, Math.min(chunks, spanned));
    types = List.copyOf(shared.types);
    types.forEach(type -> typeNumbers.put(type, typeNumbers.size()));
  }

  private Map<Integer, List<Inventory.VertexChunk>> byTable(Inventory shared) {
    Map<String, Long> rows = new TreeMap<>();
    for (Inventory.VertexChunk it : shared.vertices.values()) {
      if (it.parts().size() == 1) {
        rows.merge(it.parts().get(0).label(), (long) it.chunk().rows(), Long::sum);
      }
    }
    rows.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(OWN_TABLES)
        .map(Map.Entry::getKey)
        .sorted()
        .forEachOrdered(label -> table(label, true));
    Map<Integer, List<Inventory.VertexChunk>> byTable = new TreeMap<>();
    for (Inventory.VertexChunk it : shared.vertices.values()) {
      int own = it.parts().size() == 1 ? table(it.parts().get(0).label(), false) : -1;
      byTable
          .computeIfAbsent(own >= 0 ? own : table(null, true), unused -> new ArrayList<>())
          .add(it);
    }
    return byTable;
  }

  /** Negative if there is none, and none is to be added. */
  private int table(@Nullable String label, boolean adds) {
    for (int table = 0; table < tables.size(); table++) {
      if (Objects.equals(tables.get(table).label(), label)) {
        return table;
      }
    }
    if (adds) {
      tables.add(new Catalog.LabelTable(label, new ArrayList<>()));
    }
    return adds ? tables.size() - 1 : -1;
  }

  /** The number of the first vertex of a part. */
  int firstOf(long part) {
    return requireNonNull(firstOfPart.get(part));
  }

  private Range rangeOf(int vertex) {
    int found = Arrays.binarySearch(firsts, vertex);
    return ranges[found >= 0 ? found : -found - 2];
  }

  int tableOf(int vertex) {
    return rangeOf(vertex).table;
  }

  /** For a vertex of the base, the label that it has there. */
  String labelOf(int vertex) {
    String label = rangeOf(vertex).label;
    return label != null ? label : requireNonNull(base).labelOf(vertex);
  }

  /** One task writes a table's lists for a group of vertices, and no chunk spans two groups. */
  int groupOf(int vertex) {
    return rangeOf(vertex).chunk / chunksPerGroup;
  }

  long groupsIn(int table) {
    return Stream.of(ranges)
        .filter(it -> it.table == table)
        .mapToInt(it -> it.chunk / chunksPerGroup)
        .distinct()
        .count();
  }

  /** Those of the base come first, with only their new chunks. */
  List<Catalog.LabelTable> tables() {
    return tables;
  }

  int type(String name) {
    return requireNonNull(typeNumbers.get(name));
  }

  String type(int number) {
    return types.get(number);
  }
}
