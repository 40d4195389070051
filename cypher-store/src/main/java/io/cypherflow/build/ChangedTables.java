package io.cypherflow.build;

import io.cypherflow.stored.StoreAccess;
import io.cypherflow.stored.StoreView;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a new version of a store cannot take over from the one before.
 *
 * @param renumbered the labels that have gained or lost a vertex. Their tables get new numbers.
 * @param types those whose edges have changed, or have an end in such a table
 * @param patched for each other label, the keys whose columns have changed
 */
public record ChangedTables(
    StoreAccess before, Set<String> renumbered, Set<String> types, Map<String, Set<String>> patched)
    implements Serializable {
  /** Whether any vertex or edge must go through the passes of a {@link BulkLoader}. */
  public boolean changesShape() {
    return !renumbered.isEmpty() || !types.isEmpty();
  }

  /** The chunks of the tables whose labels pass a test. */
  static List<Inventory.LabelledChunk> chunks(StoreView store, Predicate<String> labels) {
    return store.catalog().vertices().stream()
        .filter(table -> labels.test(table.label()))
        .flatMap(
            table ->
                table.chunks().stream()
                    .map(chunk -> new Inventory.LabelledChunk(table.label(), chunk)))
        .toList();
  }
}
