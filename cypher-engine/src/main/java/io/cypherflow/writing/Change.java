package io.cypherflow.writing;

import io.cypherflow.change.ChangeSummary;
import io.cypherflow.values.Constraint;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/** What the counts of a statement's changes are counts of. */
public enum Change {
  VERTICES_CREATED,
  EDGES_CREATED,
  VERTICES_DELETED,
  EDGES_DELETED,
  PROPERTIES_SET,
  LABELS_ADDED,
  LABELS_REMOVED,
  CONSTRAINTS_ADDED,
  CONSTRAINTS_REMOVED,
  INDEXES_ADDED,
  INDEXES_REMOVED;

  /**
   * The counts that are not zero. Takes the graph's constraints before the statement and after it.
   */
  static Map<Change, Long> count(
      ChangeSummary summary, List<Constraint> before, List<Constraint> after) {
    Map<Change, Long> counts = new EnumMap<>(Change.class);
    for (Change change : EnumSet.range(VERTICES_CREATED, LABELS_REMOVED)) {
      counts.put(change, summary.get(ChangeSummary.Count.valueOf(change.name())));
    }
    after.stream()
        .filter(it -> !before.contains(it))
        .forEach(
            it -> counts.merge(it.isIndex() ? INDEXES_ADDED : CONSTRAINTS_ADDED, 1L, Long::sum));
    before.stream()
        .filter(it -> !after.contains(it))
        .forEach(
            it ->
                counts.merge(it.isIndex() ? INDEXES_REMOVED : CONSTRAINTS_REMOVED, 1L, Long::sum));
    counts.values().removeIf(count -> count == 0);
    return counts;
  }
}
