package io.cypherflow.csv;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Follows the quotes and line breaks of a range of CSV without building its fields. It notes where
 * records start. Every byte of a large file passes through here before its first job, so this loop
 * is written by hand. Its lines count from zero.
 */
final class QuoteScan {
  static final long NEVER = -1;
  private static final int SPACING = (int) Thresholds.lowered(256 << 10);

  private enum State {
    FIELD_START,
    PLAIN,
    QUOTED,
    AFTER_BACKSLASH,
    AFTER_QUOTE
  }

  final List<Outline.Start> starts = new ArrayList<>();
  long line;

  /** Where the last quote was opened. */
  long quoteLine = NEVER;

  /** Whether a quoted field has a backslash before a quote. */
  boolean hasEscapedQuote;

  /** Whether a field goes on after its closing quote. */
  boolean isMalformed;

  private final char delimiter;
  private final boolean escapes;
  private State state;
  private char previous = '\n';

  private long nextStart;

  /** With {@code escapes}, a backslash inside quotes hides the character after it. */
  QuoteScan(char delimiter, boolean escapes, boolean inQuotes) {
    this.escapes = escapes;
    this.delimiter = delimiter;
    state = inQuotes ? State.QUOTED : State.FIELD_START;
  }

  /**
   * Reads up to the first line feed at or after an offset.
   *
   * @param wide the kind of UTF-16, or null if the file has ASCII's bytes for ASCII's characters
   * @param atLine whether a line starts at {@code from}. If not, the range starts after the next
   *     line feed.
   */
  QuoteScan read(Path path, @Nullable Charset wide, long from, boolean atLine, long to) {
    boolean compressed = Compression.isCompressed(path);
    try (InputStream bytes = Storage.openAt(path, compressed ? 0 : from)) {
      bytes.skipNBytes(compressed ? from : 0);
      Reader in =
          new InputStreamReader(bytes, requireNonNullElse(wide, StandardCharsets.ISO_8859_1));
      int width = wide == null ? 1 : 2;
      char[] buffer = new char[1 << 13];
      long offset = from;
      boolean begun = atLine;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        Cancellation.check();
        for (int i = 0; i < count; i++, offset += width) {
          char c = buffer[i];
          if (!begun) {
            if (offset >= to) {
              return this;
            }
            begun = c == '\n';
          } else if (c > '"'
              && c != '\\'
              && previous != '\\'
              && previous > '"'
              && state != State.AFTER_QUOTE) {
            state =
                state == State.QUOTED ? state : c == delimiter ? State.FIELD_START : State.PLAIN;
          } else {
            accept(c, offset);
            if (c == '\n' && offset >= to) {
              return this;
            }
          }
        }
      }
    } catch (IOException e) {
      throw Errors.data("Cannot read " + Storage.name(path), e);
    }

    return this;
  }

  boolean endsInQuotes() {
    return state == State.QUOTED;
  }

  private void accept(char c, long offset) {
    boolean lineBreak = c == '\n' || c == '\r';
    if ((previous == '\n' || previous == '\r')
        && !lineBreak
        && state == State.FIELD_START
        && offset >= nextStart) {
      starts.add(new Outline.Start(offset, line));
      nextStart = offset + SPACING;
    }

    isMalformed |= state == State.AFTER_QUOTE && c > ' ' && c != '"' && c != delimiter;
    if (state == State.AFTER_BACKSLASH) {
      state = State.QUOTED;
    } else if (state == State.QUOTED) {
      hasEscapedQuote |= c == '"' && previous == '\\';
      state = c == '"' ? State.AFTER_QUOTE : escapes && c == '\\' ? State.AFTER_BACKSLASH : state;
    } else if (c == delimiter || lineBreak) {
      state = State.FIELD_START;
    } else if (c == '"' && state != State.PLAIN) {
      quoteLine = state == State.FIELD_START ? line : quoteLine;
      state = State.QUOTED;
    } else if (c > ' ' || state != State.FIELD_START) {
      state = State.PLAIN;
    }
    line += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
    previous = c;
  }

  /** Takes on the range that follows. */
  void append(QuoteScan next) {
    next.starts.forEach(
        start -> starts.add(new Outline.Start(start.offset(), line + start.line())));
    quoteLine = next.quoteLine == NEVER ? quoteLine : line + next.quoteLine;

    hasEscapedQuote |= next.hasEscapedQuote;
    isMalformed |= next.isMalformed;
    line += next.line;
    state = next.state;
  }
}
