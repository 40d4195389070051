package io.cypherflow.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Encodes values as bytes that sort, unsigned, the way {@code ORDER BY} sorts the values. Two
 * values have the same bytes exactly when grouping treats them as one: {@code 1} and {@code 1.0},
 * two nulls, two NaNs. No key is a prefix of another, so keys can be concatenated and inverted.
 */
public final class OrderKey {
  private static final int END = 0;

  private OrderKey() {}

  public static byte[] of(@Nullable Object value) {
    ByteSink key = new ByteSink();
    write(value, key);
    return key.toArray();
  }

  /** The total order over all values. */
  public static int compare(@Nullable Object left, @Nullable Object right) {
    if (left instanceof Long a && right instanceof Long b) {
      return Long.compare(a, b);
    } else if (left instanceof byte[] a && right instanceof byte[] b) {
      return Arrays.compareUnsigned(a, b);
    }
    return Arrays.compareUnsigned(of(left), of(right));
  }

  public static void writeDescending(@Nullable Object value, ByteSink key) {
    int start = key.size();
    write(value, key);
    invert(key, start);
  }

  /** Reverses the order of what has been written from a place on. */
  public static void invert(ByteSink key, int start) {
    byte[] bytes = key.array();
    int at = start;
    for (; at + Long.BYTES <= key.size(); at += Long.BYTES) {
      ByteSink.LONGS.set(bytes, at, ~(long) ByteSink.LONGS.get(bytes, at));
    }
    for (; at < key.size(); at++) {
      bytes[at] = (byte) ~bytes[at];
    }
  }

  @SuppressWarnings("EnumOrdinal") // Kind is declared in sort order, and keys are never stored.
  public static void write(@Nullable Object value, ByteSink key) {
    Kind kind = Kind.of(value);
    key.writeByte(1 + (kind == Kind.FLOAT ? Kind.INTEGER : kind).ordinal());
    if (value == null) {
      return;
    }
    switch (kind) {
      case INTEGER, FLOAT -> writeNumber((Number) value, key);
      case STRING -> writeString((String) value, key);
      case BOOLEAN -> key.writeByte((Boolean) value ? 1 : 0);
      case VERTEX, EDGE -> key.writeId(((Element) value).id());
      case POINT -> {
        key.writeInt(((CypherPoint) value).srid());
        ((CypherPoint) value).coordinates().forEach(coordinate -> writeNumber(coordinate, key));
      }
      case BYTES -> key.write((byte[]) value);
      // Hexadecimal digits sort as their bytes do, and leave a byte free to mark the end.
      case BINARY -> writeString(value.toString(), key);
      case LIST -> {
        Values.list(value).forEach(item -> write(item, key));
        key.writeByte(END);
      }
      case MAP -> {
        Map<String, @Nullable Object> sorted = new TreeMap<>(Values.map(value));
        key.writeInt(sorted.size());
        sorted.keySet().forEach(name -> writeString(name, key));
        sorted.values().forEach(item -> write(item, key));
      }
      case PATH -> writePath((GraphPath) value, key);
      default -> writeTemporal(value, key);
    }
  }

  /** As {@link #write} does, for a number that is no object. */
  @SuppressWarnings("EnumOrdinal")
  public static void writeInteger(long value, ByteSink key) {
    int error = Math.abs(value) >>> 53 == 0 ? 0 : Comparisons.roundingError(value);
    writeNumber((double) value, error, key.writeByte(1 + Kind.INTEGER.ordinal()));
  }

  /** As {@link #write} does, for a string in UTF-8. */
  @SuppressWarnings("EnumOrdinal")
  public static void writeText(byte[] text, int from, int length, ByteSink key) {
    writeString(text, from, length, key.writeByte(1 + Kind.STRING.ordinal()));
  }

  private static void writeNumber(Number number, ByteSink key) {
    writeNumber(number.doubleValue(), Comparisons.roundingError(number), key);
  }

  private static void writeNumber(double rounded, int roundingError, ByteSink key) {
    // Adding zero turns -0.0 into 0.0.
    long bits = Double.doubleToLongBits(rounded + 0.0);
    int error = roundingError + 0x8000;
    key.writeLong(bits < 0 ? ~bits : bits ^ Long.MIN_VALUE).writeByte(error >> 8).writeByte(error);
  }

  private static void writeString(String text, ByteSink key) {
    byte[] bytes = text.getBytes(UTF_8);
    writeString(bytes, 0, bytes.length, key);
  }

  /** UTF-8 sorts by code point and has no 0xFF, so adding one frees zero to mark the end. */
  private static void writeString(byte[] text, int from, int length, ByteSink key) {
    byte[] bytes = key.write(text, from, length).array();
    for (int i = key.size() - length; i < key.size(); i++) {
      bytes[i]++;
    }
    key.writeByte(END);
  }

  private static void writePath(GraphPath path, ByteSink key) {
    write(path.vertices().get(0), key);
    for (int i = 0; i < path.edges().size(); i++) {
      write(path.edges().get(i), key);
      write(path.vertices().get(i + 1), key);
    }
    key.writeByte(END);
  }

  private static void writeTemporal(Object value, ByteSink key) {
    if (value instanceof LocalDate date) {
      writeSigned(key, date.toEpochDay());
    } else if (value instanceof LocalTime time) {
      writeSigned(key, time.toNanoOfDay());
    } else if (value instanceof LocalDateTime time) {
      writeSigned(key, time.toLocalDate().toEpochDay(), time.toLocalTime().toNanoOfDay());
    } else if (value instanceof OffsetTime time) {
      long offset = time.getOffset().getTotalSeconds();
      writeSigned(key, time.toLocalTime().toNanoOfDay() - offset * 1_000_000_000, offset);
    } else if (value instanceof ZonedDateTime time) {
      writeSigned(key, time.toEpochSecond(), time.getNano(), time.getOffset().getTotalSeconds());
      writeString(time.getZone().getId(), key);
    } else {
      CypherDuration duration = (CypherDuration) value;
      long seconds =
          duration.months() * Durations.SECONDS_PER_MONTH
              + duration.days() * Durations.SECONDS_PER_DAY
              + duration.time().toSeconds();
      writeSigned(key, seconds, duration.time().toNanosPart(), duration.months(), duration.days());
    }
  }

  private static void writeSigned(ByteSink key, long... numbers) {
    for (long number : numbers) {
      key.writeLong(number ^ Long.MIN_VALUE);
    }
  }
}
