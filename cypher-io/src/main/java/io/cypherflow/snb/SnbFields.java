package io.cypherflow.snb;

import io.cypherflow.files.TextFiles;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/** Finds the fields of one line of an SNB file. */
final class SnbFields {
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\\"])|\"(\")");

  private final boolean mayQuote;

  /** The error for a field that is not UTF-8. */
  private final Supplier<? extends RuntimeException> notText;

  private byte[] bytes = {};
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int count;

  /** Spark puts fields in quotes. For the other generator a quote is a character like any other. */
  SnbFields(boolean mayQuote, Supplier<? extends RuntimeException> notText) {
    this.notText = notText;
    this.mayQuote = mayQuote;
  }

  static boolean mayQuote(Path path, String header) {
    return header.startsWith("\"") || path.getName().startsWith("part");
  }

  /** A header's names. Early generators end every line with a separator. */
  static List<String> ofHeader(String header) {
    return List.of(header.replace("\"", "").replaceFirst("\\|$", "").split("\\|", -1));
  }

  /**
   * Splits a line, and gives the number of its fields. A last, empty one beyond the expected does
   * not count.
   */
  int split(byte[] line, int from, int to, int expected) {
    bytes = line;
    count = 0;
    for (int at = from; at <= to; at++) {
      if (count == starts.length) {
        starts = Arrays.copyOf(starts, 2 * count);
        ends = Arrays.copyOf(ends, 2 * count);
      }
      int close = mayQuote && at < to && line[at] == '"' ? closingQuote(at + 1, to) : -1;
      starts[count] = close < 0 ? at : at + 1;
      at = Math.max(at, close + 1);
      while (at < to && line[at] != '|') {
        at++;
      }
      ends[count++] = close < 0 ? at : close;
    }
    return count == expected + 1 && isEmpty(expected) ? expected : count;
  }

  /**
   * Spark escapes a quote with a backslash, or if asked by doubling it. -1 if the field has no such
   * end.
   */
  private int closingQuote(int from, int to) {
    for (int at = from; at < to; at++) {
      if (isEscape(at, to)) {
        at++;
      } else if (bytes[at] == '"') {
        return at + 1 == to || bytes[at + 1] == '|' ? at : -1;
      }
    }
    return -1;
  }

  private boolean isEscape(int at, int to) {
    return at + 1 < to
        && (bytes[at + 1] == '"'
            ? bytes[at] == '"' || bytes[at] == '\\'
            : bytes[at] == '\\' && bytes[at + 1] == '\\');
  }

  int start(int field) {
    return starts[field];
  }

  int end(int field) {
    return ends[field];
  }

  boolean isEmpty(int field) {
    return starts[field] == ends[field];
  }

  String text(int field) {
    String text = TextFiles.utf8(bytes, starts[field], ends[field]);
    if (text == null) {
      throw notText.get();
    }
    boolean quoted = mayQuote && starts[field] > 0 && bytes[starts[field] - 1] == '"';
    return quoted ? ESCAPE.matcher(text).replaceAll("$1$2") : text;
  }
}
