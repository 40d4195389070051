package io.cypherflow.parquet;

import io.cypherflow.CypherBytes;
import io.cypherflow.CypherDuration;
import io.cypherflow.files.TextFiles;
import io.cypherflow.values.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;

/** Turns the values of one of Parquet's primitive types into Cypher's. */
final class LeafValues {
  private static final long JULIAN_EPOCH = 2_440_588;

  /** Says why Cypher has no such value, as the end of a sentence about its column. */
  static final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unreadable(String reason) {
      super(reason, null, false, false);
    }
  }

  private LeafValues() {}

  /**
   * The function takes a {@code Long} for both sizes of integer, a {@code Double}, a {@code
   * Boolean} or a {@code Binary}.
   */
  static UnaryOperator<Object> of(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning == null) {
      return switch (type.getPrimitiveTypeName()) {
        case INT96 -> raw -> instant((Binary) raw);
        case BINARY, FIXED_LEN_BYTE_ARRAY -> raw -> new CypherBytes(((Binary) raw).getBytes());
        default -> raw -> raw;
      };
    } else if (meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer) {
      return integer.isSigned() ? raw -> raw : raw -> unsigned((Long) raw, integer.getBitWidth());
    } else if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return raw ->
          Decimals.exact(
              raw instanceof Long small
                  ? BigDecimal.valueOf(small, decimal.getScale())
                  : new BigDecimal(new BigInteger(((Binary) raw).getBytes()), decimal.getScale()));
    } else if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
      return raw -> {
        LocalTime local = LocalTime.MIDNIGHT.plus((Long) raw, unit(time.getUnit()));
        return time.isAdjustedToUTC() ? local.atOffset(ZoneOffset.UTC) : local;
      };
    } else if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
      return raw -> {
        ZonedDateTime instant =
            Instant.EPOCH.plus((Long) raw, unit(time.getUnit())).atZone(ZoneOffset.UTC);
        return time.isAdjustedToUTC() ? instant : instant.toLocalDateTime();
      };
    }
    return switch (meaning.toString()) {
      case "STRING", "ENUM", "JSON" -> raw -> text((Binary) raw);
      case "DATE" -> raw -> LocalDate.ofEpochDay((Long) raw);
      case "UUID" -> raw -> uuid(((Binary) raw).toByteBuffer().order(ByteOrder.BIG_ENDIAN));
      case "FLOAT16" -> raw -> half(littleEndian(raw).getShort());
      case "INTERVAL" -> raw -> interval(littleEndian(raw));
      case "UNKNOWN" -> raw -> raw;
      default -> lacking(meaning.toString());
    };
  }

  static UnaryOperator<Object> lacking(String type) {
    return raw -> {
      throw new Unreadable("holds " + type + ", for which Cypher has no type");
    };
  }

  static ChronoUnit unit(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }

  private static ByteBuffer littleEndian(Object raw) {
    return ((Binary) raw).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String text(Binary bytes) {
    byte[] plain = bytes.getBytesUnsafe();
    String text = TextFiles.utf8(plain, 0, plain.length);
    if (text == null) {
      throw new Unreadable("has a string that is not UTF-8");
    }
    return text;
  }

  private static Long unsigned(long value, int bits) {
    if (bits == Long.SIZE && value < 0) {
      throw new Unreadable(
          "has " + Long.toUnsignedString(value) + ", which is too large for an integer of 64 bits");
    }
    return bits == Long.SIZE ? value : value & 0xFFFF_FFFFL;
  }

  /** Spark's and Impala's timestamp: the nanoseconds of the day, and the Julian day. */
  private static ZonedDateTime instant(Binary raw) {
    ByteBuffer in = littleEndian(raw);
    long nanos = in.getLong();
    return LocalDate.ofEpochDay(in.getInt() - JULIAN_EPOCH)
        .atStartOfDay(ZoneOffset.UTC)
        .plusNanos(nanos);
  }

  private static String uuid(ByteBuffer in) {
    return new UUID(in.getLong(), in.getLong()).toString();
  }

  private static CypherDuration interval(ByteBuffer in) {
    return new CypherDuration(
        Integer.toUnsignedLong(in.getInt()),
        Integer.toUnsignedLong(in.getInt()),
        Duration.ofMillis(Integer.toUnsignedLong(in.getInt())));
  }

  /** A sign, five bits of exponent and ten of fraction. */
  private static Double half(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        exponent == 0x1F
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }
}
