package io.cypherflow.chunk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.epgm.TypedJson;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Locale;
import org.gradoop.common.model.impl.properties.PropertyValue;

/**
 * The types of property columns. All but the last three hold a number of a fixed width. Their order
 * is a part of the format.
 */
public enum StoredType {
  BOOLEAN(1),
  SHORT(2),
  INT(4),
  LONG(8),
  FLOAT(4),
  DOUBLE(8),
  /** Days since 1970. */
  DATE(4),
  /** Nanoseconds since midnight. */
  TIME(8),
  /** Microseconds since 1970, without a zone. */
  DATETIME(8),
  STRING(0),
  /** Any other Cypher value, as {@link TypedJson}. */
  JSON(0),
  /** The bytes of a value that only Gradoop has a type for. */
  GRADOOP(0);

  private static final long MICROS = 1_000_000;
  private static final int MAX_YEAR = 9999;

  /** In bytes, or zero if it varies. */
  final int width;

  StoredType(int width) {
    this.width = width;
  }

  /** The type that holds an {@link ExactValues exact value}. */
  static StoredType of(Object value) {
    if (value instanceof Long) {
      return LONG;
    } else if (value instanceof String) {
      return STRING;
    } else if (value instanceof Number) {
      return value instanceof Integer
          ? INT
          : value instanceof Double ? DOUBLE : value instanceof Float ? FLOAT : SHORT;
    } else if (value instanceof Boolean) {
      return BOOLEAN;
    } else if (value instanceof LocalDate date) {
      return isUsual(date.getYear()) ? DATE : JSON;
    } else if (value instanceof LocalDateTime time) {
      return isUsual(time.getYear()) && time.toLocalTime().toNanoOfDay() % 1000 == 0
          ? DATETIME
          : JSON;
    }
    return value instanceof LocalTime ? TIME : value instanceof PropertyValue ? GRADOOP : JSON;
  }

  private static boolean isUsual(int year) {
    return year >= 1 && year <= MAX_YEAR;
  }

  /** As a column's metadata spells it. */
  String title() {
    return name().toLowerCase(Locale.ROOT);
  }

  long toBits(Object value) {
    return switch (this) {
      case BOOLEAN -> (Boolean) value ? 1 : 0;
      case FLOAT -> Float.floatToRawIntBits((Float) value);
      case DOUBLE -> Double.doubleToRawLongBits((Double) value);
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIME -> ((LocalTime) value).toNanoOfDay();
      case DATETIME ->
          ((LocalDateTime) value).toEpochSecond(ZoneOffset.UTC) * MICROS
              + ((LocalDateTime) value).get(ChronoField.MICRO_OF_SECOND);
      default -> ((Number) value).longValue();
    };
  }

  Object fromBits(long bits) {
    return switch (this) {
      case BOOLEAN -> bits != 0;
      case SHORT -> (short) bits;
      case INT -> (int) bits;
      case FLOAT -> Float.intBitsToFloat((int) bits);
      case DOUBLE -> Double.longBitsToDouble(bits);
      case DATE -> LocalDate.ofEpochDay(bits);
      case TIME -> LocalTime.ofNanoOfDay(bits);
      case DATETIME ->
          LocalDateTime.ofEpochSecond(
              Math.floorDiv(bits, MICROS),
              (int) Math.floorMod(bits, MICROS) * 1000,
              ZoneOffset.UTC);
      default -> bits;
    };
  }

  byte[] toBytes(Object value) {
    return this == GRADOOP
        ? ((PropertyValue) value).getRawBytes()
        : (this == JSON ? TypedJson.write(value) : (String) value).getBytes(UTF_8);
  }

  Object fromBytes(byte[] bytes) {
    if (this == GRADOOP) {
      return PropertyValue.fromRawBytes(bytes);
    }
    String text = new String(bytes, UTF_8);
    return this == JSON ? requireNonNull(TypedJson.read(text)) : text;
  }

  /**
   * A value's place on a line, for ranges. A greater value never has an earlier place, though it
   * may round to the same.
   */
  double placeOfBits(long bits) {
    return this == DOUBLE
        ? Double.longBitsToDouble(bits)
        : this == FLOAT ? Float.intBitsToFloat((int) bits) : (double) bits;
  }

  /** Whether equal values have the same bytes, so that an index can hash those. */
  boolean isIndexable() {
    return this != BOOLEAN && this != FLOAT && this != DOUBLE && this != JSON && this != GRADOOP;
  }

  /** The place of a Cypher value on the same line, or NaN if it compares with none of this type. */
  double placeOf(Object value) {
    return switch (this) {
      case BOOLEAN -> value instanceof Boolean ? (double) toBits(value) : Double.NaN;
      case DATE -> value instanceof LocalDate ? (double) toBits(value) : Double.NaN;
      case TIME -> value instanceof LocalTime ? (double) toBits(value) : Double.NaN;
      case DATETIME ->
          !(value instanceof LocalDateTime time)
              ? Double.NaN
              : isUsual(time.getYear())
                  ? (double) toBits(value)
                  : time.getYear() > MAX_YEAR ? Double.MAX_VALUE : -Double.MAX_VALUE;
      default -> value instanceof Number number ? number.doubleValue() : Double.NaN;
    };
  }
}
