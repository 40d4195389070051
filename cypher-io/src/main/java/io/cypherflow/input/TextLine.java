package io.cypherflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.values.Errors;
import org.apache.flink.core.fs.Path;

/** The line that a reader is at. It decodes fields from the bytes as they are asked for. */
public abstract class TextLine {
  private final String file;
  protected byte[] bytes = {};
  protected int start;
  protected int end;

  /** Where the line starts in its file. */
  protected long offset;

  protected TextLine(Path file) {
    this.file = Storage.name(file);
  }

  final boolean moveTo(byte[] buffer, int from, int to, long fileOffset, boolean unfinished) {
    bytes = buffer;
    start = from;
    end = to;
    offset = fileOffset;
    boolean isElement = parse();
    if (isElement && unfinished) {
      checkWhole();
    }
    return isElement;
  }

  /** Checks the shape of the line, and tells whether it holds an element. */
  protected abstract boolean parse();

  /** Looks for signs that the file was cut short, in a last line that has no line break. */
  protected void checkWhole() {}

  protected final String text(int from, int to) {
    String text = TextFiles.utf8(bytes, from, to);
    if (text == null) {
      throw notText();
    }
    return text;
  }

  protected final CypherException notText() {
    return broken("it is not UTF-8. Save the file in that encoding.");
  }

  /** Reads a decimal integer, or throws {@link NumberFormatException}. */
  protected final long integer(int from, int to) {
    long value = 0;
    boolean plain = from < to && to - from <= 18;
    for (int at = from; plain && at < to; at++) {
      int digit = bytes[at] - '0';
      plain = digit >= 0 && digit <= 9;
      value = value * 10 + digit;
    }
    return plain ? value : Long.parseLong(text(from, to));
  }

  public String place() {
    return "the line at byte " + offset + " of " + file;
  }

  protected final CypherException broken(String cause) {
    return Errors.data(
        "Broken line in "
            + file
            + " at byte "
            + offset
            + ": "
            + cause
            + "\n  "
            + Errors.shorten(new String(bytes, start, Math.min(end - start, 2000), UTF_8), 300));
  }
}
