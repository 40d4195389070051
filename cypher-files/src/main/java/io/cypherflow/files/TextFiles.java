package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text. Text is UTF-8, unless a byte order mark or the user says otherwise.
 *
 * <p>Java reports bytes that are no text a whole buffer early, when their line is not known yet. So
 * they are decoded as a mark that no text has, and whoever counts the lines looks for that.
 */
public final class TextFiles {
  /** Half of a pair of surrogates. */
  private static final char NO_TEXT = '\uDBFF';

  private TextFiles() {}

  /** A file's encoding, by its first bytes and by what the user has named. */
  public static Charset encodingOf(byte[] start, @Nullable Charset given) {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(start)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get()) {
      return in.hasBOM()
          ? Charset.forName(in.getBOMCharsetName())
          : StandardCharsets.UTF_16.equals(given)
              ? StandardCharsets.UTF_16BE
              : requireNonNullElse(given, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text in a stream, in which {@link #firstFault} finds the bytes that are none. */
  public static Reader reader(InputStream in, Charset encoding) {
    return new InputStreamReader(in, decoder(encoding));
  }

  /** The same for a whole file, which may start with a byte order mark. */
  public static Reader reader(InputStream file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, 4);
    byte[] start = in.readNBytes(4);
    Charset encoding = encodingOf(start, null);
    int mark = markLength(start, encoding);
    in.unread(start, mark, start.length - mark);
    return reader(in, encoding);
  }

  /** How many of a file's first bytes are its byte order mark. */
  public static int markLength(byte[] start, Charset encoding) {
    return new String(start, encoding).startsWith("\uFEFF")
        ? "\uFEFF".getBytes(encoding).length
        : 0;
  }

  /** The same for the start of a file, or for all of a small one. */
  public static String decode(byte[] bytes, @Nullable Charset given) {
    try {
      return withoutMark(
          decoder(encodingOf(bytes, given)).decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      throw new IllegalStateException("The decoder replaces what it cannot read", e);
    }
  }

  /** A field of a line, or null if its bytes are not UTF-8. */
  public static @Nullable String utf8(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    // This constructor is much faster than a decoder, but it writes U+FFFD for a fault.
    return text.indexOf('\uFFFD') < 0
            || ByteBuffer.wrap(bytes, from, to - from).equals(UTF_8.encode(text))
        ? text
        : null;
  }

  private static CharsetDecoder decoder(Charset encoding) {
    return encoding
        .newDecoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .onUnmappableCharacter(CodingErrorAction.REPLACE)
        .replaceWith(String.valueOf(NO_TEXT));
  }

  /** Where a text first stands for bytes that are not in its encoding, or -1. */
  public static int firstFault(String text) {
    int at = text.indexOf(NO_TEXT);
    while (at >= 0 && text.codePointAt(at) != NO_TEXT) {
      at = text.indexOf(NO_TEXT, at + 1);
    }
    return at;
  }

  public static String withoutMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
