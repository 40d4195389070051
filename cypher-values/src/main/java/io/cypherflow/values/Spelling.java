package io.cypherflow.values;

import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Finds the name that a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /** A question that names the nearest candidate, or nothing if none is near. */
  public static String hint(String typed, Collection<String> candidates) {
    String wanted = typed.toLowerCase(Locale.ROOT);
    int bestDistance = Math.min(3, (typed.length() + 1) / 3) + 1;
    String hint = "";
    for (String candidate : new TreeSet<>(candidates)) {
      int distance = distance(wanted, candidate.toLowerCase(Locale.ROOT));
      if (distance < bestDistance) {
        bestDistance = distance;
        hint = "Did you mean `" + candidate + "`?";
      }
    }
    return hint;
  }

  /** Levenshtein's edit distance, one row of the table at a time. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
