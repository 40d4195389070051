package io.cypherflow.store;

import io.cypherflow.build.BulkLoader;
import io.cypherflow.build.Inventory;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.Destination;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Constraint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives the chunks that a save keeps the indexes that have been asked for since they were written.
 */
final class NewIndexes {
  private final Segments segments;
  private final Destination files;
  private final Map<Chunk, Set<String>> lacking = new LinkedHashMap<>();

  /** Takes the constraints of the version before, whose chunks have what those ask for. */
  NewIndexes(Segments kept, List<Constraint> earlier, Destination files) {
    this.segments = kept;
    this.files = files;
    if (!earlier.containsAll(files.constraints())) {
      for (Catalog tables : kept.contents().map(SegmentContents::tables).toList()) {
        tables.vertices().forEach(table -> table.chunks().forEach(it -> check(it, table.label())));
        tables.patches().forEach(it -> check(it, null));
      }
    }
  }

  private void check(Chunk chunk, @Nullable String table) {
    Set<String> keys = new ChunkWriter(files, Map.of()).indexedKeys(chunk.labelsIn(table));
    if (!keys.isEmpty() && segments.open(chunk).lacksIndex(keys)) {
      lacking.put(chunk, keys);
    }
  }

  boolean isEmpty() {
    return lacking.isEmpty();
  }

  /** Has tasks copy those chunks, and adds what they report to the inventory of a delta. */
  DataSet<byte[]> addTo(DataSet<byte[]> inventory) {
    if (isEmpty()) {
      return inventory;
    }
    Segments store = segments;
    Destination place = files;
    List<Chunk> chunks = List.copyOf(lacking.keySet());
    List<Set<String>> keys = List.copyOf(lacking.values());
    DataSet<byte[]> copies =
        Flows.flatMap(
            new WorkItems(inventory.getExecutionEnvironment(), chunks.size()),
            "Add indexes",
            () ->
                (item, out) -> {
                  Chunk old = chunks.get(WorkItems.number(item));
                  Chunk copy =
                      new ChunkWriter(place, Map.of())
                          .writeIndexed(old, store.open(old), keys.get(WorkItems.number(item)));
                  out.collect(Inventory.ofCopy(old, copy));
                });
    return BulkLoader.gathered(
        copies.union(
            Flows.flatMap(
                inventory,
                "Pass on",
                () -> (row, out) -> out.collect(ShuffleWriter.single((byte) 0, 0, row)))));
  }
}
