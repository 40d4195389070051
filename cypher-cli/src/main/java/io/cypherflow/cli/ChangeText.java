package io.cypherflow.cli;

import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.ChangeSummary.Count;
import io.cypherflow.values.Constraint;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in a sentence what a statement has changed. */
final class ChangeText {
  private ChangeText() {}

  /** Takes the constraints before it and after it, of which at most one differs. */
  static String of(ChangeSummary changes, List<Constraint> before, List<Constraint> after) {
    int constraints = after.size() - before.size();
    boolean ofIndex =
        before.stream().filter(Constraint::isIndex).count()
            != after.stream().filter(Constraint::isIndex).count();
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
                    ofIndex ? "index" : "constraint",
                    ofIndex ? "indexes" : "constraints"))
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
