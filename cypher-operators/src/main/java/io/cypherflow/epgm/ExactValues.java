package io.cypherflow.epgm;

import static java.util.Objects.requireNonNull;

import io.cypherflow.scan.ElementCursor;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Values;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/**
 * A property's value with nothing lost: a Cypher value; a {@code Short}, {@code Integer} or {@code
 * Float}; or a {@link PropertyValue} that only Gradoop has a type for, such as a set.
 */
public final class ExactValues {
  private ExactValues() {}

  /** Visits the properties of any element. */
  public static void forEach(ElementCursor element, BiConsumer<String, Object> visitor) {
    if (element instanceof StoredCursor cursor) {
      cursor.forEachExact(visitor);
    } else {
      element
          .properties()
          .forEach(
              (key, value) ->
                  visitor.accept(
                      key,
                      Decimals.areIn(value)
                          ? requireNonNull(GradoopValues.toGradoop(value))
                          : value));
    }
  }

  /** Visits Gradoop's properties. A text and its companion are one value. */
  public static void forEach(@Nullable Properties properties, BiConsumer<String, Object> visitor) {
    if (properties == null) {
      return;
    }
    for (String key : properties.getKeys()) {
      String visible = EpgmProperties.visibleKey(key);
      if (!EpgmProperties.isValidCompanion(properties, key)) {
        Object full = EpgmProperties.fromCompanion(properties, key);
        visitor.accept(key, full != null ? full : of(properties.get(key)));
      } else if (!visible.isEmpty() && properties.get(visible) == null) {
        // An empty list or map has no text.
        Optional.ofNullable(EpgmProperties.fromCompanion(properties, visible))
            .ifPresent(full -> visitor.accept(visible, full));
      }
    }
  }

  public static Object of(PropertyValue value) {
    if (value.isList() || value.isMap()) {
      Object plain = requireNonNull(GradoopValues.toCypher(value));
      return !Decimals.areIn(plain) && value.equals(GradoopValues.toGradoop(plain)) ? plain : value;
    }
    boolean onlyGradoops =
        value.isNull() || value.isSet() || value.isBigDecimal() || value.isGradoopId();
    return onlyGradoops ? value : value.getObject();
  }

  /** The nearest Cypher value, for statistics and for what is written as text. */
  public static @Nullable Object nearest(Object exact) {
    return exact instanceof PropertyValue ? Decimals.rounded(toCypher(exact)) : toCypher(exact);
  }

  /** What a cursor gives a query. */
  public static @Nullable Object toCypher(Object exact) {
    if (exact instanceof PropertyValue value) {
      return GradoopValues.toCypher(value);
    }
    return isNarrow(exact) ? Values.from(exact) : exact;
  }

  /** Null for a Cypher value. */
  public static @Nullable PropertyValue onlyInGradoop(Object exact) {
    return exact instanceof PropertyValue value
        ? value
        : isNarrow(exact) ? PropertyValue.create(exact) : null;
  }

  private static boolean isNarrow(Object exact) {
    return exact instanceof Integer || exact instanceof Float || exact instanceof Short;
  }

  /** What Gradoop's operators see of a cursor's properties. */
  public static Properties toGradoop(StoredCursor element) {
    Properties properties = Properties.create();
    element.forEachExact(
        (key, exact) -> {
          PropertyValue own = onlyInGradoop(exact);
          if (own == null) {
            EpgmProperties.set(properties, key, exact);
          } else {
            properties.set(key, own);
          }
        });
    return properties;
  }

  /** What a query sees of them. */
  public static Map<String, Object> allToCypher(StoredCursor element) {
    Map<String, Object> values = new TreeMap<>();
    element.forEachExact((key, exact) -> values.computeIfAbsent(key, unused -> toCypher(exact)));
    return values;
  }
}
