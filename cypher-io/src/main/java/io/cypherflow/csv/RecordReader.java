package io.cypherflow.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.files.Encodings;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into records as Neo4j's {@code LOAD CSV} does. An empty field is null unless it is
 * quoted. Inside quotes a backslash escapes a quote or a backslash, which the library that reads
 * other CSV files cannot do.
 */
final class RecordReader {
  private static final int END = -1;

  private final InputStream in;
  private final char delimiter;
  private final String name;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
  private final CharBuffer text = CharBuffer.allocate(1 << 16).limit(0);
  private final StringBuilder field = new StringBuilder();
  private long line = 1;

  RecordReader(InputStream in, char delimiter, String name) throws IOException {
    this.in = in;
    this.delimiter = delimiter;
    this.name = name;
    byte[] start = in.readNBytes(4);
    decoder = requireNonNullElse(Encodings.utf16(start), UTF_8).newDecoder();
    bytes.put(start).flip();
    skip('\uFEFF');
  }

  /** Null after the last. Empty lines are passed over. */
  @Nullable List<@Nullable String> next() throws IOException {
    while (peek() == '\n' || peek() == '\r') {
      take();
    }
    if (peek() == END) {
      return null;
    }
    List<@Nullable String> fields = new ArrayList<>();
    do {
      field.setLength(0);
      fields.add(skip('"') ? quoted() : plain());
      Limits.checkList(fields.size());
    } while (skip(delimiter));
    return fields;
  }

  private @Nullable String plain() throws IOException {
    while (!endsField(peek())) {
      append(take(), line);
    }
    return field.isEmpty() ? null : field.toString();
  }

  private String quoted() throws IOException {
    long start = line;
    while (!skip('"') || peek() == '"') {
      if (peek() == END) {
        throw broken(start, "a quote is never closed");
      }
      char next = take();
      append(next == '\\' && (peek() == '"' || peek() == '\\') ? take() : next, start);
    }
    if (!endsField(peek())) {
      throw broken(
          start,
          "a field goes on after its closing quote. Inside quotes, write a quote twice, and a backslash before one twice too");
    }
    return field.toString();
  }

  private void append(char next, long start) {
    if (field.append(next).length() > Limits.STRING) {
      throw broken(
          start,
          "a field is longer than "
              + Limits.text(Limits.STRING)
              + " characters. Is a quote not closed?");
    }
  }

  private boolean endsField(int next) {
    return next == delimiter || next == '\n' || next == '\r' || next == END;
  }

  private boolean skip(char wanted) throws IOException {
    boolean found = peek() == wanted;
    if (found) {
      take();
    }
    return found;
  }

  /** Call it after {@link #peek}. */
  private char take() throws IOException {
    char next = text.get();
    if (next == '\n' || (next == '\r' && peek() != '\n')) {
      line++;
    }
    return next;
  }

  private int peek() throws IOException {
    return text.hasRemaining() || refill() ? text.get(text.position()) : END;
  }

  /**
   * Bytes that are no text are reported once all before them has been read, so the line is theirs.
   */
  private boolean refill() throws IOException {
    text.clear();
    boolean more = true;
    while (text.position() == 0 && more) {
      int read = in.read(bytes.compact().array(), bytes.position(), bytes.remaining());
      more = read >= 0;
      bytes.position(bytes.position() + Math.max(0, read)).flip();
      boolean failed =
          decoder.decode(bytes, text, false).isError() || (!more && bytes.hasRemaining());
      if (failed && text.position() == 0) {
        throw broken(
            line, "the text is not " + decoder.charset() + ". Save the file in that encoding");
      }
    }
    return text.flip().hasRemaining();
  }

  private CypherException broken(long at, String cause) {
    return Errors.data(name + ", line " + at + ": " + cause + (cause.endsWith("?") ? "" : "."));
  }
}
