package io.cypherflow.csv;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;

/**
 * Turns CSV as Spark writes it, and as {@code LOAD CSV} reads it, into the standard kind. Inside
 * quotes, {@code \"} becomes {@code ""} and {@code \\} one backslash.
 */
final class BackslashQuotes extends Reader {
  private static final int NONE = -2;

  private final Reader in;
  private final char delimiter;
  private boolean quoted;
  private boolean mayOpen = true;
  private int pending = NONE;
  private final boolean skipsBlanks;

  /** With {@code skipsBlanks}, a field's opening quote may come after some blanks. */
  BackslashQuotes(Reader in, char delimiter, boolean skipsBlanks) {
    this.skipsBlanks = skipsBlanks;
    this.in = new BufferedReader(in);
    this.delimiter = delimiter;
  }

  @Override
  public int read() throws IOException {
    int next = pending;
    if (next != NONE) {
      pending = NONE;
      return next;
    }
    next = in.read();
    if (quoted && next < 0) {
      throw new EOFException("a quote is never closed");
    } else if (quoted && next == '\\') {
      int escaped = in.read();
      pending = escaped == '\\' ? NONE : escaped;
      return escaped == '"' ? '"' : '\\';
    } else if (next == '"' && (quoted || mayOpen)) {
      quoted = !quoted;
    } else if (!quoted) {
      mayOpen =
          next == delimiter
              || next == '\n'
              || next == '\r'
              || (skipsBlanks && mayOpen && next <= ' ');
    }
    return next;
  }

  @Override
  public int read(char[] text, int from, int length) throws IOException {
    for (int i = 0; i < length; i++) {
      int next = read();
      if (next < 0) {
        return i == 0 ? -1 : i;
      }
      text[from + i] = (char) next;
      if (next == '\n') {
        // A failure further on must not come before the records up to here.
        return i + 1;
      }
    }
    return length;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
