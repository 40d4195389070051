package io.cypherflow.input;

import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Literals;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Derives ids from the keys that files name their vertices by, so that every task agrees on them.
 */
public final class VertexKeys {
  /** The type of an edge whose file gives it none. */
  public static final String DEFAULT_TYPE = "EDGE";

  private VertexKeys() {}

  /**
   * A 96-bit hash: two of a billion keys share one with a chance of one in 10^11. A key that spells
   * a Gradoop id is that id, so an exported vertex keeps its own.
   */
  public static ElementId id(String space, String key) {
    if (space.isEmpty() && key.length() == 24 && key.matches("[0-9a-f]+")) {
      return new ElementId(
          HexFormat.fromHexDigitsToLong(key, 0, 16), HexFormat.fromHexDigits(key, 16, 24));
    }
    HashValue128 hash = Hashing.murmur3_128().hashStream().putString(space).putString(key).get();
    return new ElementId(hash.getMostSignificantBits(), (int) hash.getLeastSignificantBits());
  }

  /** The integer that a text is the usual spelling of, so not for {@code 007}. Else the text. */
  public static Object integerOrText(String text) {
    boolean digits = !text.isEmpty() && text.length() <= 20;
    for (int i = 0; digits && i < text.length(); i++) {
      char c = text.charAt(i);
      digits = (c >= '0' && c <= '9') || (i == 0 && c == '-');
    }
    try {
      return digits && Long.valueOf(text).toString().equals(text)
          ? (Object) Long.valueOf(text)
          : text;
    } catch (NumberFormatException e) {
      return text;
    }
  }

  /** A value as a key: a long, a string or null. */
  public static @Nullable Object normal(@Nullable Object value) {
    if (value == null || value instanceof Long) {
      return value;
    } else if (value instanceof Double number && number % 1 == 0 && Math.abs(number) <= 0x1p53) {
      return number.longValue();
    }
    return value instanceof String text ? integerOrText(text) : Literals.text(value);
  }

  /** An edge that knows the keys of its ends. */
  public interface KeyedEdge extends ElementCursor {
    String key(Id end);
  }
}
