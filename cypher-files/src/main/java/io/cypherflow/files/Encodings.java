package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Tells the encodings apart that editors and spreadsheets save text in. */
public final class Encodings {
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  private Encodings() {}

  /** UTF-16 in its byte order, by a mark or by the zeros in its first characters. Else null. */
  public static @Nullable Charset utf16(byte[] start) {
    if (start.length < 4) {
      return null;
    } else if ((start[0] == -1 && start[1] == -2)
        || (start[0] != 0 && start[1] == 0 && start[3] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return (start[0] == -2 && start[1] == -1) || (start[1] != 0 && start[0] == 0 && start[2] == 0)
        ? StandardCharsets.UTF_16BE
        : null;
  }

  /** UTF-16 if it looks so, else UTF-8 if it is valid, else Windows-1252. */
  public static String decode(byte[] bytes) {
    try {
      return withoutMark(
          requireNonNullElse(utf16(bytes), UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString());
    } catch (CharacterCodingException e) {
      return new String(bytes, WINDOWS);
    }
  }

  public static String withoutMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
