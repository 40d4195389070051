package io.cypherflow.build;

import static java.util.Objects.requireNonNull;

import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The numbers of vertices, their tables and edge types. Each task works out the same ones by
 * itself.
 */
final class Numbering {
  private final Map<Long, Integer> firstOfChunk = new HashMap<>();
  private final List<Catalog.LabelTable> tables;
  private final List<String> types;
  private final Map<String, Integer> typeNumbers = new HashMap<>();
  private final int[] firsts;
  private final int[] tableOfChunk;

  Numbering(Inventory shared) {
    Map<String, List<Long>> keysByLabel = new TreeMap<>();
    shared.vertices.forEach(
        (key, it) -> keysByLabel.computeIfAbsent(it.label(), unused -> new ArrayList<>()).add(key));
    TreeMap<Integer, Inventory.LabelledChunk> numbered = new TreeMap<>();
    for (boolean kept : new boolean[] {true, false}) {
      keysByLabel.forEach(
          (label, keys) -> {
            if (shared.keptLabels.contains(label) == kept) {
              List<Chunk> chunks =
                  keys.stream()
                      .map(key -> requireNonNull(shared.vertices.get(key)).chunk())
                      .toList();
              int next =
                  kept
                      ? 0
                      : firstGap(numbered.values(), chunks.stream().mapToLong(Chunk::rows).sum());
              for (int i = 0; i < keys.size(); i++) {
                Chunk chunk = kept ? chunks.get(i) : chunks.get(i).numberedFrom(next);
                next = chunk.last() + 1;
                firstOfChunk.put(keys.get(i), chunk.first());
                numbered.put(chunk.first(), new Inventory.LabelledChunk(label, chunk));
              }
            }
          });
    }
    tables =
        Inventory.byLabel(numbered.values()).stream()
            .sorted(Comparator.comparingInt(table -> table.chunks().get(0).first()))
            .toList();
    firsts = numbered.keySet().stream().mapToInt(Integer::intValue).toArray();
    tableOfChunk =
        IntStream.range(0, tables.size())
            .flatMap(table -> tables.get(table).chunks().stream().mapToInt(chunk -> table))
            .toArray();
    types = List.copyOf(shared.types);
    types.forEach(type -> typeNumbers.put(type, typeNumbers.size()));
  }

  /** The first number from which so many are free. Takes chunks in order. */
  private static int firstGap(Collection<Inventory.LabelledChunk> taken, long rows) {
    long start = 0;
    for (Inventory.LabelledChunk next : taken) {
      if (next.chunk().first() - start >= rows) {
        break;
      }
      start = next.chunk().last() + 1L;
    }
    if (start + rows >= Integer.MAX_VALUE) {
      throw Errors.data(
          "A store and its statistics hold fewer than "
              + Limits.text(Integer.MAX_VALUE)
              + " vertices");
    }
    return (int) start;
  }

  int vertex(long chunkKey, int row) {
    return requireNonNull(firstOfChunk.get(chunkKey)) + row;
  }

  int chunkOf(int vertex) {
    int found = Arrays.binarySearch(firsts, vertex);
    return found >= 0 ? found : -found - 2;
  }

  int tableOfChunk(int chunk) {
    return tableOfChunk[chunk];
  }

  int tableOf(int vertex) {
    return tableOfChunk[chunkOf(vertex)];
  }

  String label(int table) {
    return tables.get(table).label();
  }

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
