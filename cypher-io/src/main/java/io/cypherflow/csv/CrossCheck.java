package io.cypherflow.csv;

import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Kind;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Looks for slips that no one record shows, in files small enough to read once more. */
final class CrossCheck {
  private static final long MAX_BYTES = 4 << 20;

  private CrossCheck() {}

  static List<String> of(List<CsvFile> files) {
    if (files.stream().mapToLong(file -> file.input().length()).sum() > MAX_BYTES) {
      return List.of();
    }
    // The first of each kind of slip is enough.
    Map<String, String> notices = new LinkedHashMap<>();
    Set<ElementId> vertices = new HashSet<>();
    Map<String, String> labels = new HashMap<>();
    for (CsvFile file :
        files.stream().sorted(Comparator.comparing(it -> it.header().kind())).toList()) {
      Kind kind = file.header().kind();
      CsvElement element = new CsvElement(file);
      file.forFirstRows(
          row -> {
            String place = "Line " + row.line() + " of " + file.input().name();
            String label = element.moveTo(row).label();
            String twin = labels.computeIfAbsent(kind + fold(label), unused -> label);
            if (!twin.equals(label)) {
              notices.putIfAbsent(
                  "label",
                  place
                      + " has the label `"
                      + label
                      + "`, which is not the same as `"
                      + twin
                      + "`.");
            }
            if (kind == Kind.VERTEX) {
              vertices.add(element.id(Id.OWN));
            }
            for (Id end :
                kind == Kind.EDGE && !vertices.isEmpty()
                    ? List.of(Id.SOURCE, Id.TARGET)
                    : List.<Id>of()) {
              if (!vertices.contains(element.id(end))) {
                notices.putIfAbsent(
                    "end",
                    place
                        + " names `"
                        + element.key(end)
                        + "`, which is no vertex's id. Such edges never match.");
              }
            }
            return true;
          });
    }
    return List.copyOf(notices.values());
  }

  private static String fold(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[.\\s]", "");
  }
}
