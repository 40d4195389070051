package io.cypherflow.values;

import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds the name that a user probably meant. */
public final class Spelling {
  /** Comparing takes quadratic time, and nobody types a longer name. */
  private static final int LONGEST = 200;

  /** Swapping two neighbours counts as one slip. */
  private static final DamerauLevenshteinDistance EDITS = new DamerauLevenshteinDistance();

  private Spelling() {}

  /** A question that names the nearest candidate, or nothing if none is near. */
  public static String hint(String typed, Collection<String> candidates) {
    String wanted = typed.toLowerCase(Locale.ROOT);
    int bestDistance = Math.min(3, (typed.length() + 1) / 3) + 1;
    String hint = "";
    for (String candidate : new TreeSet<>(candidates)) {
      int distance =
          Math.max(typed.length(), candidate.length()) > LONGEST
              ? bestDistance
              : EDITS.apply(wanted, candidate.toLowerCase(Locale.ROOT));
      if (distance < bestDistance) {
        bestDistance = distance;
        hint = "Did you mean `" + candidate + "`?";
      }
    }
    return hint;
  }
}
