package io.cypherflow.epgm;

import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/** Converts between Gradoop's ids and property values and Cypher's. */
public final class GradoopValues {
  private GradoopValues() {}

  public static ElementId id(GradoopId id) {
    ByteBuffer bytes = ByteBuffer.wrap(id.toByteArray());
    return new ElementId(bytes.getLong(), bytes.getInt());
  }

  public static GradoopId id(ElementId id) {
    return GradoopId.fromByteArray(
        ByteBuffer.allocate(GradoopId.ID_SIZE).putLong(id.high()).putInt(id.low()).array());
  }

  /** A decimal that would lose digits {@link Decimals stays one}. */
  public static @Nullable Object toCypher(@Nullable PropertyValue value) {
    return value == null ? null : Values.from(unwrap(value));
  }

  private static @Nullable Object unwrap(PropertyValue value) {
    if (value.isGradoopId()) {
      return value.getGradoopId().toString();
    } else if (value.isList()) {
      return value.getList().stream().map(GradoopValues::unwrap).toList();
    } else if (value.isSet()) {
      return value.getSet().stream()
          .map(GradoopValues::unwrap)
          .collect(Collectors.toCollection(HashSet::new));
    } else if (value.isMap()) {
      Map<String, @Nullable Object> map = new HashMap<>();
      value.getMap().forEach((key, item) -> map.put(String.valueOf(unwrap(key)), unwrap(item)));
      return map;
    }
    return value.isNull() ? null : value.getObject();
  }

  /**
   * A property that Gradoop's CSV files can hold, or null for a null or an empty list or map.
   * Elements become their ids. A zoned time, a duration, and a list or map that is nested or of
   * mixed types become their Cypher text.
   */
  public static @Nullable PropertyValue toGradoop(@Nullable Object value) {
    if (value == null || List.of().equals(value) || Map.of().equals(value)) {
      return null;
    } else if (Decimals.areIn(value)) {
      return withDecimals(value);
    } else if (value instanceof GraphPath path) {
      List<Element> parts = new ArrayList<>(List.of(path.vertices().get(0)));
      for (int i = 0; i < path.edges().size(); i++) {
        Collections.addAll(parts, path.edges().get(i), path.vertices().get(i + 1));
      }
      return toGradoop(parts);
    } else if (value instanceof List<?> items && isUniform(items)) {
      return PropertyValue.create(
          new ArrayList<>(items.stream().map(GradoopValues::scalar).toList()));
    } else if (value instanceof Map<?, ?> entries && isUniform(entries.values())) {
      Map<PropertyValue, PropertyValue> map = new HashMap<>();
      entries.forEach((key, item) -> map.put(PropertyValue.create(key), scalar(item)));
      return PropertyValue.create(map);
    }
    return scalar(value);
  }

  private static boolean isUniform(Collection<?> items) {
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    items.forEach(item -> kinds.add(item instanceof Element ? Kind.VERTEX : Kind.of(item)));
    return kinds.size() == 1
        && Collections.disjoint(kinds, EnumSet.of(Kind.NULL, Kind.LIST, Kind.MAP, Kind.PATH));
  }

  /** A value that has decimals, which Gradoop has a type for and Cypher has not. */
  private static PropertyValue withDecimals(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return PropertyValue.create(
          new ArrayList<>(items.stream().map(GradoopValues::withDecimals).toList()));
    } else if (value instanceof Map<?, ?> entries) {
      Map<PropertyValue, PropertyValue> map = new HashMap<>();
      entries.forEach((key, item) -> map.put(PropertyValue.create(key), withDecimals(item)));
      return PropertyValue.create(map);
    }
    return value == null || value instanceof BigDecimal
        ? PropertyValue.create(value)
        : scalar(value);
  }

  /** A value in the Gradoop type of an earlier one, or null if it does not fit that type. */
  public static @Nullable PropertyValue like(PropertyValue earlier, Object value) {
    PropertyValue typed = value.equals(toCypher(earlier)) ? earlier : cast(earlier, value);
    return typed != null && value.equals(toCypher(typed)) ? typed : null;
  }

  private static @Nullable PropertyValue cast(PropertyValue earlier, @Nullable Object value) {
    Object typed = null;
    if (value instanceof Long whole && (earlier.isInt() || earlier.isShort())) {
      typed = earlier.isInt() ? (Object) whole.intValue() : (Object) whole.shortValue();
    } else if (value instanceof Double real && earlier.isFloat()) {
      typed = real.floatValue();
    } else if (value instanceof Number number && earlier.isBigDecimal()) {
      // The last digits of a float's arithmetic would pass for exact ones.
      BigDecimal decimal =
          Double.isFinite(number.doubleValue()) ? new BigDecimal(number.toString()) : null;
      typed =
          decimal != null && (number instanceof Long || decimal.precision() <= Decimals.SAFE_DIGITS)
              ? decimal
              : null;
    } else if (value instanceof String text && earlier.isGradoopId()) {
      typed = GradoopId.isValid(text) ? GradoopId.fromString(text) : null;
    } else if (value instanceof List<?> items && (earlier.isList() || earlier.isSet())) {
      List<PropertyValue> parts =
          castAll(earlier.isList() ? earlier.getList() : earlier.getSet(), items);
      typed = parts == null || earlier.isList() ? parts : new HashSet<>(parts);
    } else if (value != null && !(value instanceof List || value instanceof Map)) {
      PropertyValue plain = scalar(value);
      return plain.getType() == earlier.getType() ? plain : null;
    }
    return typed == null ? null : PropertyValue.create(typed);
  }

  private static @Nullable List<PropertyValue> castAll(
      Collection<PropertyValue> earlier, List<?> items) {
    List<PropertyValue> parts = new ArrayList<>();
    for (Object item : earlier.isEmpty() ? List.of() : items) {
      PropertyValue part = cast(earlier.iterator().next(), item);
      if (part == null) {
        return null;
      }
      parts.add(part);
    }
    return parts.isEmpty() ? null : parts;
  }

  private static PropertyValue scalar(Object value) {
    return PropertyValue.create(
        switch (Kind.of(value)) {
          case BOOLEAN, INTEGER, FLOAT, STRING, DATE, LOCAL_TIME, LOCAL_DATE_TIME -> value;
          case VERTEX, EDGE -> id(((Element) value).id());
          default -> Literals.of(value);
        });
  }
}
