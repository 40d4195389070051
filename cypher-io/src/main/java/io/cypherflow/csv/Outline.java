package io.cypherflow.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.files.Encodings;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What only one pass over a whole file can tell: where records start, so that tasks can read it in
 * parallel despite line breaks in quotes, and whether it is UTF-8.
 */
final class Outline {
  /** A place where a record starts. */
  record Start(long offset, long line) implements Serializable {}

  private static final int SPACING = 256 << 10;

  private enum State {
    FIELD_START,
    PLAIN,
    QUOTED,
    AFTER_QUOTE
  }

  final List<Start> starts = new ArrayList<>();

  private final char delimiter;
  private State state = State.FIELD_START;
  private char previous;
  private long line = 1;
  private long quoteLine;
  private int missingBytes;
  private long validLine;
  private long invalidLine;

  /**
   * Reads a file.
   *
   * @param wide its kind of UTF-16, or null if it has ASCII's bytes for ASCII's characters
   * @param skipped the length of its byte order mark
   */
  Outline(Path path, @Nullable Charset wide, int skipped, char delimiter) {
    this.delimiter = delimiter;
    starts.add(new Start(skipped, 1));
    try (InputStream bytes = Storage.openAt(path, 0)) {
      bytes.skipNBytes(skipped);
      Reader in =
          new InputStreamReader(bytes, requireNonNullElse(wide, StandardCharsets.ISO_8859_1));
      int width = wide == null ? 1 : 2;
      char[] buffer = new char[1 << 13];
      long offset = skipped;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        Cancellation.check();
        for (int i = 0; i < count; i++, offset += width) {
          accept(buffer[i], offset);
        }
      }
    } catch (IOException e) {
      throw Errors.data("Cannot read " + Storage.name(path), e);
    }
    checkUtf8('\n');
    if (state == State.QUOTED) {
      throw Errors.data(
          "The quote on line "
              + quoteLine
              + " of "
              + Storage.name(path)
              + " is never closed. The file may be cut short.");
    }
  }

  long lines() {
    return line;
  }

  private void accept(char c, long offset) {
    boolean lineBreak = c == '\n' || c == '\r';
    if ((previous == '\n' || previous == '\r')
        && !lineBreak
        && state == State.FIELD_START
        && offset - starts.get(starts.size() - 1).offset() >= SPACING) {
      starts.add(new Start(offset, line));
    }
    if (c >= 0x80 || missingBytes > 0) {
      checkUtf8(c);
    }
    if (state == State.QUOTED) {
      state = c == '"' ? State.AFTER_QUOTE : state;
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

  private void checkUtf8(char c) {
    boolean continues = (c & 0xC0) == 0x80;
    if (missingBytes > 0 && continues) {
      validLine = --missingBytes == 0 && validLine == 0 ? line : validLine;
      return;
    }
    boolean leads = c >= 0xC2 && c <= 0xF4;
    if (invalidLine == 0 && (missingBytes > 0 || (c >= 0x80 && !leads))) {
      invalidLine = line;
    }
    missingBytes = !leads ? 0 : c >= 0xF0 ? 3 : c >= 0xE0 ? 2 : 1;
  }

  /** For a file that is not UTF-16. */
  Charset encoding(Path path) {
    if (invalidLine > 0 && validLine > 0) {
      throw Errors.data(
          "Cannot tell the encoding of "
              + Storage.name(path)
              + ": line "
              + validLine
              + " looks like UTF-8, but line "
              + invalidLine
              + " is not. Name the encoding with --encoding, or save the file again as UTF-8.");
    }
    return invalidLine > 0 ? Encodings.WINDOWS : UTF_8;
  }
}
