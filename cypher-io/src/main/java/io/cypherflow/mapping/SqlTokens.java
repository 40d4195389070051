package io.cypherflow.mapping;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.stream.Stream;

/** Cuts SQL into words, quoted names, strings and marks, one ahead of its reader. */
final class SqlTokens {
  /** A quoted name is a name too, but never a keyword. */
  private enum Sort {
    WORD,
    QUOTED,
    STRING,
    MARK,
    END
  }

  private static final int MAX_TOKENS = 200_000;

  private final MappingText source;
  private final String text;
  private Sort sort = Sort.END;
  private String token = "";
  private int start;
  private int at;
  private int count;

  SqlTokens(MappingText source) {
    this.source = source;
    text = source.text();
    advance();
  }

  boolean atEnd() {
    return sort == Sort.END;
  }

  boolean sees(String keyword) {
    return (sort == Sort.WORD || sort == Sort.MARK) && token.equalsIgnoreCase(keyword);
  }

  /** Passes over the first of these keywords or marks that comes next, if one does. */
  boolean skip(String... alternatives) {
    boolean found = Stream.of(alternatives).anyMatch(this::sees);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String... sequence) {
    for (String keyword : sequence) {
      if (!skip(keyword)) {
        throw unexpected("`" + keyword + "`");
      }
    }
  }

  /** Takes what the name is for. */
  Mapping.Word name(String wanted) {
    if (sort != Sort.WORD && sort != Sort.QUOTED) {
      throw unexpected(wanted);
    }
    return take();
  }

  Mapping.Word pathOrName() {
    return sort == Sort.STRING ? take() : name("a table's path in quotes");
  }

  private Mapping.Word take() {
    if (token.isEmpty()) {
      throw source.error(start, "A name or a path cannot be empty.");
    }
    Mapping.Word word = new Mapping.Word(token, sort != Sort.WORD, start);
    advance();
    return word;
  }

  CypherException unexpected(String wanted) {
    return source.error(
        start,
        "Expected "
            + wanted
            + ", but found "
            + (atEnd() ? "the end." : "`" + Errors.shorten(token, 40) + "`."));
  }

  private void advance() {
    skipBlanks();
    start = at;
    if (++count > MAX_TOKENS) {
      throw source.error(
          start, "A mapping can have at most " + Limits.text(MAX_TOKENS) + " words.");
    } else if (at == text.length()) {
      sort = Sort.END;
    } else if ("'\"`".indexOf(text.charAt(at)) >= 0) {
      sort = text.charAt(at) == '\'' ? Sort.STRING : Sort.QUOTED;
      token = quoted(text.charAt(at));
    } else {
      sort = isWordPart(text.codePointAt(at)) ? Sort.WORD : Sort.MARK;
      do {
        at = text.offsetByCodePoints(at, 1);
      } while (sort == Sort.WORD && at < text.length() && isWordPart(text.codePointAt(at)));
      token = text.substring(start, at);
    }
  }

  private static boolean isWordPart(int character) {
    return Character.isUnicodeIdentifierPart(character)
        && !Character.isIdentifierIgnorable(character);
  }

  private void skipBlanks() {
    while (at < text.length()) {
      if (text.startsWith("--", at)) {
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
          at++;
        }
      } else if (text.startsWith("/*", at)) {
        at = indexOf("*/", at + 2, "comment") + 2;
      } else if (Character.isWhitespace(text.charAt(at))
          || Character.isSpaceChar(text.charAt(at))) {
        at++;
      } else {
        return;
      }
    }
  }

  /** Inside, the quote is written twice. */
  private String quoted(char quote) {
    String mark = String.valueOf(quote);
    int end = indexOf(mark, at + 1, "quote");
    while (text.startsWith(mark, end + 1)) {
      end = indexOf(mark, end + 2, "quote");
    }
    at = end + 1;
    return text.substring(start + 1, end).replace(mark + mark, mark);
  }

  private int indexOf(String closing, int from, String what) {
    int end = text.indexOf(closing, from);
    if (end < 0) {
      throw source.error(at, "This " + what + " is never closed.");
    }
    return end;
  }
}
