package io.cypherflow.gradoop;

import io.cypherflow.input.VertexKeys;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The field that Gradoop's temporal CSV has after the properties: {@code
 * (txFrom,txTo),(valFrom,valTo)} in epoch milliseconds. The least and the greatest long mean that
 * there is no bound.
 */
final class TimeColumn {
  /** In the order of the field. */
  static final List<String> KEYS = List.of("tx_from", "tx_to", "val_from", "val_to");

  private static final Pattern FIELD =
      Pattern.compile("\\((-?\\d+),(-?\\d+)\\),\\((-?\\d+),(-?\\d+)\\)");

  private TimeColumn() {}

  static boolean endsLine(String line) {
    return FIELD.matcher(line.substring(line.lastIndexOf(';') + 1)).matches();
  }

  /** The times that are bounded, by key. Null if the text is no such field. */
  static @Nullable Map<String, Object> parse(String text) {
    Matcher field = FIELD.matcher(text);
    if (!field.matches()) {
      return null;
    }
    Map<String, Object> times = new TreeMap<>();
    for (int i = 0; i < KEYS.size(); i++) {
      if (!(VertexKeys.integerOrText(field.group(i + 1)) instanceof Long millis)) {
        return null;
      } else if (millis != Long.MIN_VALUE && millis != Long.MAX_VALUE) {
        times.put(KEYS.get(i), Instant.ofEpochMilli(millis).atZone(ZoneOffset.UTC));
      }
    }
    return times;
  }
}
