package io.cypherflow.syntax;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.Position;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A query's text, for errors that point into it. */
public record QueryText(String text) {
  private static final int CONTEXT = 60;

  public CypherException syntaxError(Position at, String message) {
    return error(ErrorKind.SYNTAX_ERROR, at, message, "");
  }

  /** An error that shows the line, with a caret under the place. */
  public CypherException error(ErrorKind kind, Position at, String message, String hint) {
    int[] line = text.split("\n", -1)[at.line() - 1].codePoints().toArray();
    int caret = Math.min(at.column() - 1, line.length);
    int from = Math.max(0, caret - CONTEXT);
    int to = Math.min(line.length, caret + CONTEXT);
    String before = from > 0 ? "..." : "";
    String excerpt = new String(line, from, to - from).replace('\t', ' ').stripTrailing();
    String full =
        message
            + (" (line " + at.line() + ", column " + at.column() + ").")
            + (hint.isEmpty() ? "" : " " + hint)
            + ("\n  " + before + excerpt + (to < line.length ? "..." : ""))
            + ("\n  " + " ".repeat(before.length() + caret - from) + "^");
    return new CypherException(kind, full, at, null);
  }

  /** The letters from a place on. */
  public String wordAt(Position at) {
    return Arrays.stream(text.split("\n", -1))
        .skip(at.line() - 1L)
        .limit(1)
        .flatMapToInt(String::codePoints)
        .skip(at.column() - 1L)
        .takeWhile(Character::isLetter)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }
}
