package io.cypherflow.values;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cypher has no decimal type, so a decimal is read as an integer or a float. One that has more
 * digits than either holds stays a {@code BigDecimal} on its way from a source to a sink. A query
 * that reads it fails, unless the user has asked for lossy values.
 */
public final class Decimals {
  /** A float holds any decimal of so many digits, within its range. */
  public static final int SAFE_DIGITS = 15;

  private Decimals() {}

  /** The Cypher value of a decimal, or the decimal itself if that would lose digits. */
  public static Object exact(BigDecimal decimal) {
    return (decimal.scale() <= 0 && fitsInteger(decimal)) || fitsFloat(decimal)
        ? nearest(decimal)
        : decimal;
  }

  /** An integer if it has no decimal places and fits, and else the nearest float. */
  public static Object nearest(BigDecimal decimal) {
    return decimal.scale() <= 0 && fitsInteger(decimal)
        ? (Object) decimal.longValue()
        : (Object) decimal.doubleValue();
  }

  public static boolean fitsInteger(BigDecimal decimal) {
    return decimal.stripTrailingZeros().scale() <= 0
        && decimal.precision() - decimal.scale() < 20
        && decimal.toBigInteger().bitLength() < Long.SIZE;
  }

  /**
   * Whether the nearest float prints as the same number. So 0.1 fits, and so does the
   * 0.10000000000000001 that a program writes for it.
   */
  public static boolean fitsFloat(BigDecimal decimal) {
    double near = decimal.doubleValue();
    MathContext digits = new MathContext(decimal.stripTrailingZeros().precision());
    return Double.isFinite(near)
        && (BigDecimal.valueOf(near).compareTo(decimal) == 0
            || new BigDecimal(near).round(digits).compareTo(decimal) == 0);
  }

  /** Whether a value is or has a decimal. */
  public static boolean areIn(@Nullable Object value) {
    if (value instanceof Long || value instanceof String || value instanceof IntegerRange) {
      return false;
    } else if (value instanceof List<?> items) {
      return items.stream().anyMatch(Decimals::areIn);
    }
    return value instanceof BigDecimal
        || (value instanceof Map<?, ?> map && map.values().stream().anyMatch(Decimals::areIn));
  }

  /** The same value with something else for each of its decimals. */
  public static @Nullable Object replace(
      @Nullable Object value, Function<BigDecimal, Object> replacement) {
    if (!areIn(value)) {
      return value;
    } else if (value instanceof List<?> items) {
      return items.stream().map(item -> replace(item, replacement)).toList();
    } else if (value instanceof Map) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>(Values.map(value));
      map.replaceAll((key, item) -> replace(item, replacement));
      return map;
    }
    return replacement.apply((BigDecimal) requireNonNull(value));
  }

  public static @Nullable Object rounded(@Nullable Object value) {
    return replace(value, Decimals::nearest);
  }

  /**
   * What a query gets of the value in a column or a property.
   *
   * @param place says for a message where the value is, as in "row 3 of a.parquet"
   */
  public static @Nullable Object read(
      String name, @Nullable Object value, boolean lossy, Supplier<String> place) {
    if (!areIn(value)) {
      return value;
    }
    return replace(
        value,
        decimal -> {
          if (lossy) {
            return nearest(decimal);
          }
          throw Errors.data(
              "On "
                  + place.get()
                  + ", `"
                  + name
                  + "` has "
                  + tooLong(decimal)
                  + ". Leave it out, or have it rounded with --lossy (in Java CypherOptions.withLossyValues).");
        });
  }

  /** For a value that a program hands in, and can round by itself. */
  public static @Nullable Object refuse(String what, @Nullable Object value) {
    return replace(
        value,
        decimal -> {
          throw Errors.argument(
              what + " has " + tooLong(decimal) + ". Pass it as a string, or round it first.");
        });
  }

  static String tooLong(BigDecimal decimal) {
    return Errors.shorten(decimal.toString(), 80)
        + ", which has too many digits for an integer or a float";
  }
}
