package io.cypherflow.graphml;

import io.cypherflow.tables.JsonValues;
import io.cypherflow.values.Kind;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code <key>} declares.
 *
 * @param domain {@code node}, {@code edge}, {@code all} or another
 * @param isList whether its values are lists in JSON, as APOC writes them
 */
record GraphMlKey(String name, String domain, String type, boolean isList) {
  static final String VERTEX_LABEL = "labelV";
  static final String EDGE_LABEL = "labelE";

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  boolean isFor(Kind kind) {
    return domain.equals("all") || domain.equals(kind == Kind.VERTEX ? "node" : "edge");
  }

  /**
   * Null for a blank where a number or a truth value should be.
   *
   * @throws IllegalArgumentException if the text is no such value
   */
  @Nullable Object value(String text) {
    String plain = text.strip();
    if (isList) {
      // Elements that share the key may still have a single value.
      Object list = JsonValues.list(plain);
      if (list != null) {
        return list;
      }
    }
    return switch (type) {
      case "int", "integer", "long", "short", "byte" ->
          plain.isEmpty() ? null : Long.valueOf(plain);
      case "float", "double" -> plain.isEmpty() ? null : real(plain);
      case "boolean" -> plain.isEmpty() ? null : truth(plain.toLowerCase(Locale.ROOT));
      default -> text;
    };
  }

  private static Double real(String text) {
    if (text.matches("(?i)[-+]?inf(inity)?")) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    } else if (text.equalsIgnoreCase("nan")) {
      return Double.NaN;
    } else if (text.length() > 1000 || !DECIMAL.matcher(text).matches()) {
      throw new IllegalArgumentException();
    }
    return Double.valueOf(text);
  }

  private static Boolean truth(String text) {
    if (!text.matches("true|false|0|1")) {
      throw new IllegalArgumentException();
    }
    return text.equals("true") || text.equals("1");
  }
}
