package io.cypherflow.cli;

import io.cypherflow.writing.Change;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Says in a sentence what a statement has changed. */
final class ChangeText {
  private static final Map<String, String> SINGULARS =
      Map.of("vertices", "vertex", "properties", "property", "indexes", "index");

  private ChangeText() {}

  static String of(Map<Change, Long> counts) {
    StringJoiner parts = new StringJoiner(", ").setEmptyValue("no changes");
    counts.forEach(
        (change, count) -> {
          String[] nounAndVerb = change.name().toLowerCase(Locale.ROOT).split("_", 2);
          String noun = nounAndVerb[0];
          parts.add(
              String.format(
                  Locale.ROOT,
                  "%s %,d %s",
                  nounAndVerb[1],
                  count,
                  count != 1
                      ? noun
                      : SINGULARS.getOrDefault(noun, noun.substring(0, noun.length() - 1))));
        });
    return Character.toUpperCase(parts.toString().charAt(0)) + parts.toString().substring(1);
  }
}
