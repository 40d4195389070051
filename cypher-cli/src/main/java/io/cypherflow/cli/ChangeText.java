package io.cypherflow.cli;

import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.ChangeSummary.Count;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in a sentence what a statement has changed. */
final class ChangeText {
  private ChangeText() {}

  /** Takes how many more constraints there are than before. */
  static String of(ChangeSummary changes, int constraints) {
    String text =
        Stream.of(
                part("created", changes.get(Count.VERTICES_CREATED), "vertex", "vertices"),
                part("created", changes.get(Count.EDGES_CREATED), "edge", "edges"),
                part("deleted", changes.get(Count.VERTICES_DELETED), "vertex", "vertices"),
                part("deleted", changes.get(Count.EDGES_DELETED), "edge", "edges"),
                part("set", changes.get(Count.PROPERTIES_SET), "property", "properties"),
                part("added", changes.get(Count.LABELS_ADDED), "label", "labels"),
                part("removed", changes.get(Count.LABELS_REMOVED), "label", "labels"),
                part(
                    constraints > 0 ? "added" : "removed",
                    Math.abs(constraints),
                    "constraint",
                    "constraints"))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return text.isEmpty()
        ? "No changes"
        : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static String part(String verb, long count, String one, String several) {
    return count == 0
        ? ""
        : String.format(Locale.ROOT, "%s %,d %s", verb, count, count == 1 ? one : several);
  }
}
