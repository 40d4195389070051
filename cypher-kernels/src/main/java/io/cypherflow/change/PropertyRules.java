package io.cypherflow.change;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.functions.Operators;
import io.cypherflow.values.Errors;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a statement may store in a property. */
final class PropertyRules {
  private PropertyRules() {}

  static Map<String, @Nullable Object> map(String user, @Nullable Object value) {
    if (!(value instanceof Map)) {
      throw Errors.expected(user, "a map of properties", value);
    }
    return Values.map(value);
  }

  /** An EPGM label has a vertex's labels with colons between them. */
  static List<String> labels(@Nullable Object names) {
    List<String> labels = Values.list(names).stream().map(String::valueOf).toList();
    if (labels.stream().anyMatch(label -> label.contains(":"))) {
      throw Errors.expected("A vertex", "labels without a colon", names);
    }
    return labels;
  }

  static void check(String key, @Nullable Object value) {
    if (key.isEmpty() || key.charAt(0) == '\0') {
      throw Errors.argument("A property's key cannot be empty, or start with a null character");
    }
    Values.forEachElement(
        value,
        element -> {
          throw Errors.type("The property `" + key + "` cannot hold a node or a relationship");
        });
  }

  /** The TCK has {@code SET} refuse this one value that a graph can hold. */
  static void checkAssigned(String key, @Nullable Object value) {
    check(key, value);
    if (value instanceof List<?> items
        && !(items instanceof IntegerRange)
        && items.stream().anyMatch(Map.class::isInstance)) {
      throw Errors.type("SET cannot put a list of maps into the property `" + key + "`");
    }
  }

  /**
   * As in Neo4j, a list of integers and floats is kept as one of floats, unless that loses digits.
   */
  static @Nullable Object stored(@Nullable Object value) {
    if (value instanceof List<?> items
        && !(items instanceof IntegerRange)
        && items.stream().anyMatch(Double.class::isInstance)
        && items.stream()
            .allMatch(
                it ->
                    it instanceof Double
                        || (it instanceof Long whole && whole > -(1L << 53) && whole < 1L << 53))) {
      return items.stream().map(it -> ((Number) it).doubleValue()).toList();
    }
    return value;
  }

  /** What does not equal itself could never be found again. */
  static void checkMerged(String key, @Nullable Object value) {
    check(key, value);
    if (!Boolean.TRUE.equals(Operators.EQUAL.call(value, value))) {
      throw new CypherException(
          ErrorKind.SEMANTIC_ERROR,
          "MERGE cannot look for "
              + Literals.start(value, 60)
              + " in the property `"
              + key
              + "`, since nothing equals it. Filter such rows out, or set the property in ON CREATE.");
    }
  }
}
