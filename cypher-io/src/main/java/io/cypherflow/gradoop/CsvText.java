package io.cypherflow.gradoop;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.properties.PropertyValue;

/** How Gradoop's CSV escapes text and writes values. */
public final class CsvText {
  private static final String ESCAPED = "\\;,|:=";

  private CsvText() {}

  public static String escape(String text) {
    if (isPlain(text)) {
      return text;
    }
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n' || c == '\r') {
        escaped.append(c == '\n' ? "\\n" : "\\r");
      } else {
        escaped.append(ESCAPED.indexOf(c) >= 0 ? "\\" : "").append(c);
      }
    }
    return escaped.toString();
  }

  /** Whether it has only letters, digits and blanks, which need no escape anywhere. */
  public static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) != ' ' && !Character.isLetterOrDigit(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  static String unescape(String text) {
    if (text.indexOf('\\') < 0) {
      return text;
    }
    StringBuilder plain = new StringBuilder(text.length());
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (escaped || c != '\\') {
        int control = escaped ? "tbnrf".indexOf(c) : -1;
        plain.append(control < 0 ? c : "\t\b\n\r\f".charAt(control));
      }
      escaped = !escaped && c == '\\';
    }
    return plain.toString();
  }

  /** Cuts at each separator that is not escaped. The parts stay escaped. */
  static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int at = 0; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
      if (text.charAt(at) == separator) {
        parts.add(text.substring(start, at));
        start = at + 1;
      }
    }
    parts.add(text.substring(start));
    return parts;
  }

  /**
   * The name of the folder that holds a label in an indexed graph. Several labels may share one.
   */
  public static String folder(String label) {
    String name = isPlain(label) ? label : escape(label).replaceAll("[<>:\"/\\\\|?*]", "_");
    return label.isEmpty() ? "_" : name.toLowerCase(Locale.ROOT);
  }

  /** Reads a value as the type that the metadata names, such as {@code list:int}. */
  static PropertyValue parse(String text, List<String> type) {
    return PropertyValue.create(
        switch (type.get(0)) {
          case "null" -> null;
          case "string" -> unescape(text);
          case "boolean" -> parseBoolean(text);
          case "short" -> Short.valueOf(text);
          case "int" -> Integer.valueOf(text);
          case "long" -> Long.valueOf(text);
          case "float" -> Float.valueOf(text);
          case "double" -> Double.valueOf(text);
          case "bigdecimal" -> new BigDecimal(text);
          case "gradoopid" -> GradoopId.fromString(text);
          case "localdate" -> LocalDate.parse(text);
          case "localtime" -> LocalTime.parse(unescape(text));
          case "localdatetime" -> LocalDateTime.parse(unescape(text));
          case "list" -> new ArrayList<>(parseItems(text, inner(type, 1)));
          case "set" -> new HashSet<>(parseItems(text, inner(type, 1)));
          case "map" -> parseMap(text, inner(type, 1), inner(type, 2));
          default -> throw new IllegalArgumentException("unknown type");
        });
  }

  private static List<String> inner(List<String> type, int index) {
    return List.of(index < type.size() ? type.get(index) : "string");
  }

  private static Boolean parseBoolean(String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException("neither true nor false");
    }
    return Boolean.valueOf(text);
  }

  private static List<PropertyValue> parseItems(String text, List<String> type) {
    return between('[', text, ']').stream().map(item -> parse(item, type)).toList();
  }

  private static Map<PropertyValue, PropertyValue> parseMap(
      String text, List<String> keys, List<String> values) {
    Map<PropertyValue, PropertyValue> map = new HashMap<>();
    for (String entry : between('{', text, '}')) {
      List<String> parts = split(entry, '=');
      if (parts.size() != 2) {
        throw new IllegalArgumentException("an entry is not key=value");
      }
      map.put(parse(parts.get(0), keys), parse(parts.get(1), values));
    }
    return map;
  }

  static List<String> between(char open, String text, char close) {
    if (text.length() < 2 || text.charAt(0) != open || text.charAt(text.length() - 1) != close) {
      throw new IllegalArgumentException("brackets are missing");
    }
    return text.length() == 2 ? List.of() : split(text.substring(1, text.length() - 1), ',');
  }
}
