package io.cypherflow.scan;

import io.cypherflow.physical.Restriction;
import io.cypherflow.values.Comparisons;
import java.time.temporal.Temporal;

/** The least and the greatest value that a property has in some part of a source. */
public record ValueRange(Object min, Object max) {
  /** False only if no value in the range can meet the restriction. */
  boolean admits(Restriction restriction) {
    return restriction.values().stream()
        .anyMatch(
            value ->
                !isOrdered(value)
                    || switch (restriction.relation()) {
                      case ONE_OF -> !isLess(value, min) && !isLess(max, value);
                      case AT_LEAST -> !isLess(max, value);
                      case AT_MOST -> !isLess(value, min);
                    });
  }

  /** From the surrogates on, the order of UTF-8's bytes is not that of Java's characters. */
  private static boolean isOrdered(Object value) {
    return value instanceof String text
        ? text.chars().allMatch(c -> c < Character.MIN_SURROGATE)
        : value instanceof Number || value instanceof Temporal;
  }

  private static boolean isLess(Object left, Object right) {
    return Comparisons.compare(left, right) == Comparisons.Order.LESS;
  }
}
