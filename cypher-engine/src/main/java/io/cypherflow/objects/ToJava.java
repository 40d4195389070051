package io.cypherflow.objects;

import io.cypherflow.CypherBytes;
import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Values;
import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/**
 * Builds the functions that turn a Cypher value into a Java type. None of them rounds or parses.
 */
final class ToJava {
  /** Gives null for a value that the type cannot hold. */
  private static final Map<Class<?>, UnaryOperator<@Nullable Object>> EXACT =
      Map.of(
          Integer.class,
          value -> value instanceof Long n && n.intValue() == n ? n.intValue() : null,
          Short.class,
          value -> value instanceof Long n && n.shortValue() == n ? n.shortValue() : null,
          Byte.class,
          value -> value instanceof Long n && n.byteValue() == n ? n.byteValue() : null,
          Double.class,
          value ->
              value instanceof Long n && n >= -(1L << 53) && n <= 1L << 53 ? n.doubleValue() : null,
          BigDecimal.class,
          value ->
              value instanceof Number n && Double.isFinite(n.doubleValue())
                  ? new BigDecimal(n.toString())
                  : null,
          byte[].class,
          value -> value instanceof CypherBytes bytes ? bytes.toArray() : null,
          Instant.class,
          value -> value instanceof ZonedDateTime time ? time.toInstant() : null,
          OffsetDateTime.class,
          value -> value instanceof ZonedDateTime time ? time.toOffsetDateTime() : null,
          Duration.class,
          value ->
              value instanceof CypherDuration time && time.months() == 0
                  ? time.time().plusDays(time.days())
                  : null);

  /** Those that other libraries define. */
  private static final Map<Class<?>, UnaryOperator<@Nullable Object>> FOREIGN =
      Map.of(
          GradoopId.class,
              value ->
                  value instanceof Element element
                      ? GradoopValues.id(element.id())
                      : value instanceof String text && GradoopId.isValid(text)
                          ? GradoopId.fromString(text)
                          : null,
          PropertyValue.class, GradoopValues::toGradoop,
          UUID.class,
              value ->
                  value instanceof String text
                          && text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")
                      ? UUID.fromString(text)
                      : null,
          java.sql.Date.class,
              value -> value instanceof LocalDate day ? java.sql.Date.valueOf(day) : null,
          java.sql.Time.class,
              value ->
                  value instanceof LocalTime time && time.equals(time.withNano(0))
                      ? java.sql.Time.valueOf(time)
                      : null,
          java.sql.Timestamp.class,
              value ->
                  value instanceof LocalDateTime time
                      ? java.sql.Timestamp.valueOf(time)
                      : value instanceof ZonedDateTime time
                          ? java.sql.Timestamp.from(time.toInstant())
                          : null);

  static final Set<Class<?>> OWN =
      Set.of(
          Object.class,
          Number.class,
          Long.class,
          Boolean.class,
          String.class,
          LocalDate.class,
          LocalTime.class,
          OffsetTime.class,
          LocalDateTime.class,
          ZonedDateTime.class,
          CypherDuration.class,
          CypherPoint.class,
          CypherBytes.class,
          Element.class,
          Vertex.class,
          Edge.class,
          GraphPath.class);

  private ToJava() {}

  /** Takes what messages call the component. */
  static UnaryOperator<@Nullable Object> of(java.lang.reflect.Type type, String component) {
    Class<?> declared = classOf(type);
    if (declared == Optional.class) {
      UnaryOperator<@Nullable Object> content = of(argument(type, 0), component);
      return value -> Optional.ofNullable(content.apply(value));
    }
    UnaryOperator<@Nullable Object> conversion =
        conversion(MethodType.methodType(declared).wrap().returnType(), type, component);
    return value -> {
      Object converted = value == null ? null : conversion.apply(value);
      if (converted == null && (value != null || declared.isPrimitive())) {
        throw Errors.type(
            component
                + " needs "
                + declared.getSimpleName()
                + ", but the query gives "
                + Errors.describe(value)
                + (value == null ? ". Declare it as a class, which can be null." : "."));
      }
      return converted;
    };
  }

  private static Class<?> classOf(java.lang.reflect.Type type) {
    return type instanceof Class<?> plain
        ? plain
        : type instanceof ParameterizedType generic
            ? (Class<?>) generic.getRawType()
            : Object.class;
  }

  private static UnaryOperator<@Nullable Object> conversion(
      Class<?> wanted, java.lang.reflect.Type type, String component) {
    if (OWN.contains(wanted) || EXACT.containsKey(wanted)) {
      UnaryOperator<@Nullable Object> other = EXACT.getOrDefault(wanted, value -> null);
      return value -> wanted.isInstance(value) ? value : other.apply(value);
    } else if (FOREIGN.containsKey(wanted)) {
      return FOREIGN.get(wanted);
    } else if (wanted.isEnum()) {
      return value ->
          Stream.of(wanted.getEnumConstants())
              .filter(constant -> ((Enum<?>) constant).name().equals(value))
              .findFirst()
              .orElse(null);
    } else if (wanted.isRecord()) {
      // Not built before it is needed, since a record may hold its own class.
      Map<Class<?>, RecordMaker<?>> built = new ConcurrentHashMap<>();
      return value -> {
        Map<String, ?> fields =
            value instanceof Element element
                ? element.properties()
                : value instanceof Map ? Values.map(value) : null;
        return fields == null
            ? null
            : built.computeIfAbsent(wanted, RecordMaker::new).make(fields::get);
      };
    } else if (wanted == List.class || wanted == Set.class) {
      Supplier<Collection<@Nullable Object>> empty =
          wanted == Set.class ? LinkedHashSet::new : ArrayList::new;
      UnaryOperator<@Nullable Object> item = of(argument(type, 0), "An item of " + component);
      return value ->
          value instanceof List<?> items
              ? items.stream().map(item).collect(Collectors.toCollection(empty))
              : null;
    } else if (wanted == Map.class && classOf(argument(type, 0)).isAssignableFrom(String.class)) {
      UnaryOperator<@Nullable Object> item = of(argument(type, 1), "A value of " + component);
      return value -> value instanceof Map ? map(Values.map(value), item) : null;
    }
    throw Errors.type(
        component
            + " has the type "
            + type.getTypeName()
            + ", which no value of Cypher becomes."
            + (wanted == Float.class ? " Use double." : ""));
  }

  private static Map<String, @Nullable Object> map(
      Map<String, @Nullable Object> entries, UnaryOperator<@Nullable Object> item) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    entries.forEach((key, value) -> map.put(key, item.apply(value)));
    return map;
  }

  private static java.lang.reflect.Type argument(java.lang.reflect.Type type, int index) {
    return type instanceof ParameterizedType generic
        ? generic.getActualTypeArguments()[index]
        : Object.class;
  }
}
