package io.cypherflow.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherBytes;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** The Parquet type that holds all values of some shape, and what writes one of them. */
record ColumnSpelling(Type type, BiConsumer<RecordConsumer, Object> writer) {
  /**
   * Chooses the type.
   *
   * @param place names the column and the way into it, for messages
   * @param lossy whether to write as text what no type holds, instead of refusing it
   */
  static ColumnSpelling of(String name, ValueShape shape, String place, boolean lossy) {
    String problem = problemOf(shape);
    if (problem != null && !lossy) {
      throw Errors.data(
          "No type of Parquet holds `"
              + place
              + "`, which has "
              + problem
              + ". Convert its values in the query, or use --lossy to write them as text.");
    } else if (problem != null || shape.kinds.isEmpty()) {
      return text(name);
    }
    boolean nanos = shape.traits.contains(ValueShape.Trait.NANOSECONDS);
    LogicalTypeAnnotation.TimeUnit unit =
        nanos ? LogicalTypeAnnotation.TimeUnit.NANOS : LogicalTypeAnnotation.TimeUnit.MICROS;
    return switch (shape.kinds.size() > 1 ? Kind.FLOAT : shape.kinds.iterator().next()) {
      case INTEGER -> integer(name, null, value -> (Long) value);
      case FLOAT ->
          leaf(
              name,
              PrimitiveTypeName.DOUBLE,
              null,
              (out, value) -> out.addDouble(((Number) value).doubleValue()));
      case BOOLEAN ->
          leaf(
              name,
              PrimitiveTypeName.BOOLEAN,
              null,
              (out, value) -> out.addBoolean((Boolean) value));
      case BINARY ->
          leaf(
              name,
              PrimitiveTypeName.BINARY,
              null,
              (out, value) ->
                  out.addBinary(Binary.fromConstantByteArray(((CypherBytes) value).toArray())));
      case DATE ->
          leaf(
              name,
              PrimitiveTypeName.INT32,
              LogicalTypeAnnotation.dateType(),
              (out, value) -> out.addInteger((int) ((LocalDate) value).toEpochDay()));
      case LOCAL_TIME ->
          integer(
              name,
              LogicalTypeAnnotation.timeType(false, unit),
              value -> ((LocalTime) value).toNanoOfDay() / (nanos ? 1 : 1000));
      case TIME ->
          integer(
              name,
              LogicalTypeAnnotation.timeType(true, unit),
              value ->
                  ((OffsetTime) value)
                          .withOffsetSameInstant(ZoneOffset.UTC)
                          .toLocalTime()
                          .toNanoOfDay()
                      / (nanos ? 1 : 1000));
      case LOCAL_DATE_TIME ->
          integer(
              name,
              LogicalTypeAnnotation.timestampType(false, unit),
              value -> sinceEpoch(((LocalDateTime) value).toInstant(ZoneOffset.UTC), nanos));
      case DATE_TIME ->
          integer(
              name,
              LogicalTypeAnnotation.timestampType(true, unit),
              value -> sinceEpoch(((ZonedDateTime) value).toInstant(), nanos));

      case LIST -> list(name, of("element", shape.items(), place + "[]", lossy));
      case MAP -> shape.fields.isEmpty() ? emptyMap(name) : struct(name, shape, place, lossy);
      // Also durations: pandas and Spark cannot read Parquet's interval, which has no sign and no
      // microseconds.
      default -> text(name);
    };
  }

  private static @Nullable String problemOf(ValueShape shape) {
    boolean numbers = shape.kinds.equals(EnumSet.of(Kind.INTEGER, Kind.FLOAT));
    if (shape.kinds.size() > 1 && !numbers) {
      return "values of the types "
          + shape.kinds.stream().map(Kind::title).collect(Collectors.joining(" and "));
    } else if (numbers && shape.traits.contains(ValueShape.Trait.INEXACT_AS_FLOAT)) {
      return "floats, and integers too large for a float";
    } else if (shape.traits.contains(ValueShape.Trait.BEYOND_ANY_UNIT)
        || shape.traits.containsAll(
            List.of(ValueShape.Trait.NANOSECONDS, ValueShape.Trait.BEYOND_NANOSECONDS))) {
      return "times too far from 1970 for their precision";
    }
    return shape.fields.size() > ValueShape.MAX_KEYS
        ? "maps with more than " + Limits.text(ValueShape.MAX_KEYS) + " different keys"
        : null;
  }

  private static long sinceEpoch(Instant time, boolean nanos) {
    return time.getEpochSecond() * (nanos ? 1_000_000_000 : 1_000_000)
        + time.getNano() / (nanos ? 1 : 1000);
  }

  private static ColumnSpelling leaf(
      String name,
      PrimitiveTypeName type,
      @Nullable LogicalTypeAnnotation meaning,
      BiConsumer<RecordConsumer, Object> writer) {
    return new ColumnSpelling(Types.optional(type).as(meaning).named(name), writer);
  }

  private static ColumnSpelling integer(
      String name, @Nullable LogicalTypeAnnotation meaning, ToLongFunction<Object> number) {
    return leaf(
        name,
        PrimitiveTypeName.INT64,
        meaning,
        (out, value) -> out.addLong(number.applyAsLong(value)));
  }

  private static ColumnSpelling text(String name) {
    return leaf(
        name,
        PrimitiveTypeName.BINARY,
        LogicalTypeAnnotation.stringType(),
        (out, value) ->
            out.addBinary(
                Binary.fromConstantByteArray(
                    (value instanceof String text ? text : Literals.text(value)).getBytes(UTF_8))));
  }

  private static ColumnSpelling list(String name, ColumnSpelling item) {
    return new ColumnSpelling(
        Types.optionalList().element(item.type).named(name),
        (out, value) -> {
          out.startGroup();
          if (!Values.list(value).isEmpty()) {
            out.startField("list", 0);
            for (Object each : Values.list(value)) {
              out.startGroup();
              item.write(out, 0, each);
              out.endGroup();
            }
            out.endField("list", 0);
          }
          out.endGroup();
        });
  }

  /** A struct needs a field. */
  private static ColumnSpelling emptyMap(String name) {
    return new ColumnSpelling(
        Types.optionalMap()
            .key(PrimitiveTypeName.BINARY)
            .as(LogicalTypeAnnotation.stringType())
            .value(text("value").type)
            .named(name),
        (out, value) -> {
          out.startGroup();
          out.endGroup();
        });
  }

  private static ColumnSpelling struct(String name, ValueShape shape, String place, boolean lossy) {
    List<ColumnSpelling> fields =
        shape.fields.entrySet().stream()
            .map(field -> of(field.getKey(), field.getValue(), place + "." + field.getKey(), lossy))
            .toList();
    return new ColumnSpelling(
        new GroupType(
            Type.Repetition.OPTIONAL, name, fields.stream().map(ColumnSpelling::type).toList()),
        (out, value) -> {
          Map<String, @Nullable Object> map = Values.map(ValueShape.plain(value));
          out.startGroup();
          for (int i = 0; i < fields.size(); i++) {
            fields.get(i).write(out, i, map.get(fields.get(i).type.getName()));
          }
          out.endGroup();
        });
  }

  /** Takes its position in its group. */
  void write(RecordConsumer out, int position, @Nullable Object value) {
    if (value != null) {
      out.startField(type.getName(), position);
      writer.accept(out, value);
      out.endField(type.getName(), position);
    }
  }
}
