package io.cypherflow.mapping;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.Position;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Spelling;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text of a mapping, which makes the errors that point into it. */
record MappingText(String text, String name) {
  /** Takes how many code points come before the place. */
  CypherException error(int codePoints, String message) {
    int offset =
        text.offsetByCodePoints(0, Math.min(codePoints, text.codePointCount(0, text.length())));
    int start =
        Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1;
    Position at =
        new Position(
            (int) (text.substring(0, start) + " ").lines().count(),
            text.codePointCount(start, offset) + 1);
    int from = Math.max(start, offset - 80);
    String line =
        text.substring(from, Math.min(text.length(), offset + 80)).lines().findFirst().orElse("");
    return new CypherException(
        ErrorKind.DATA_ERROR,
        name
            + ", line "
            + at.line()
            + ", column "
            + at.column()
            + ": "
            + message.strip()
            + "\n  "
            + line.replace('\t', ' ')
            + "\n  "
            + " ".repeat(text.codePointCount(from, offset))
            + "^",
        at,
        null);
  }

  CypherException error(Mapping.Word at, String message) {
    return error(at.offset(), message);
  }

  /**
   * The candidate that a word names. As in SQL, its case counts only in quotes, or where it
   * decides.
   */
  @Nullable String find(Mapping.Word word, Collection<String> candidates) {
    List<String> alike = candidates.stream().filter(word.text()::equalsIgnoreCase).toList();
    if (alike.contains(word.text())) {
      return word.text();
    } else if (alike.size() > 1 && !word.exact()) {
      throw error(word, "`" + word.text() + "` may mean any of " + alike + ". Spell it exactly.");
    }
    return alike.isEmpty() || word.exact() ? null : alike.get(0);
  }

  /** For a word that {@link #find} has not found. */
  CypherException unknown(Mapping.Word word, String lack, Collection<String> candidates) {
    String hint = Spelling.hint(word.text(), candidates);
    return error(
        word,
        lack
            + " `"
            + word.text()
            + "`. "
            + (hint.isEmpty() && !candidates.isEmpty()
                ? "There are: " + Errors.shorten(String.join(", ", candidates), 300)
                : hint));
  }
}
