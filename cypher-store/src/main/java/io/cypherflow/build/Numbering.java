package io.cypherflow.build;

import static java.util.Objects.requireNonNull;

import io.cypherflow.stored.Catalog;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
    List<Map.Entry<Long, Inventory.LabelledChunk>> chunks =
        new ArrayList<>(shared.vertices.entrySet());
    chunks.sort(Comparator.comparing(it -> it.getValue().label()));
    firsts = new int[chunks.size()];
    tableOfChunk = new int[chunks.size()];
    List<Inventory.LabelledChunk> numbered = new ArrayList<>();
    long next = 0;
    for (int i = 0; i < firsts.length; i++) {
      Inventory.LabelledChunk chunk = chunks.get(i).getValue();
      firsts[i] = (int) next;
      firstOfChunk.put(chunks.get(i).getKey(), firsts[i]);
      tableOfChunk[i] =
          i == 0
              ? 0
              : tableOfChunk[i - 1] + (chunk.label().equals(numbered.get(i - 1).label()) ? 0 : 1);
      numbered.add(
          new Inventory.LabelledChunk(chunk.label(), chunk.chunk().numberedFrom(firsts[i])));
      next += chunk.chunk().rows();
      if (next >= Integer.MAX_VALUE) {
        throw Errors.data(
            "A store and its statistics hold fewer than "
                + Limits.text(Integer.MAX_VALUE)
                + " vertices");
      }
    }
    tables = Inventory.byLabel(numbered);
    types = List.copyOf(shared.types);
    types.forEach(type -> typeNumbers.put(type, typeNumbers.size()));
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
