package io.cypherflow.epgm;

import io.cypherflow.Element;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Cypher's values in Gradoop's properties. A value that Gradoop has no type for is there as
 * text, which its operators and sinks can handle, and once more in full in a companion property.
 *
 * <pre>
 * wait         "P1D"
 * __type_wait  "{\"Duration\":\"P1D\"}"
 * </pre>
 *
 * Queries see the full value and never the companion. A companion counts only while the text is its
 * own, so an operator that changes or removes a property need not know of it.
 */
public final class EpgmProperties {
  private static final String PREFIX = "__type_";

  private EpgmProperties() {}

  public static String companionOf(String key) {
    return PREFIX + key;
  }

  public static boolean isCompanion(String key) {
    return key.startsWith(PREFIX);
  }

  /** The key that a property is, or is the companion of. */
  public static String visibleKey(String key) {
    return isCompanion(key) ? key.substring(PREFIX.length()) : key;
  }

  /** Sets a property, unless the value is null. An element in it becomes its id. */
  public static void set(Properties properties, String key, @Nullable Object value) {
    PropertyValue converted = GradoopValues.toGradoop(value);
    if (converted != null) {
      properties.set(key, converted);
    }
    if (value != null
        && (converted == null || !value.equals(GradoopValues.toCypher(converted)))
        && !holdsElements(value)
        && !Decimals.areIn(value)) {
      properties.set(companionOf(key), TypedJson.write(value));
    }
  }

  private static boolean holdsElements(Object value) {
    List<Element> elements = new ArrayList<>();
    Values.forEachElement(value, elements::add);
    return !elements.isEmpty();
  }

  public static @Nullable Object get(@Nullable Properties properties, String key) {
    if (properties == null) {
      return null;
    }
    Object full = fromCompanion(properties, key);
    return full != null
        ? full
        : isValidCompanion(properties, key) ? null : GradoopValues.toCypher(properties.get(key));
  }

  /** The properties that are not null, by key. */
  public static Map<String, Object> all(@Nullable Properties properties) {
    Map<String, Object> values = new TreeMap<>();
    for (String key : properties == null ? List.<String>of() : properties.getKeys()) {
      values.computeIfAbsent(key, it -> get(properties, it));
      if (isCompanion(key) && !key.equals(PREFIX)) {
        values.computeIfAbsent(visibleKey(key), it -> get(properties, it));
      }
    }
    return values;
  }

  /** The value under a key, if Gradoop has only its text. */
  public static @Nullable Object fromCompanion(Properties properties, String key) {
    PropertyValue text = properties.get(key);
    if (text != null && !text.isString() && !text.isList() && !text.isMap() && !text.isNull()) {
      return null;
    }
    Object full = decode(properties.get(companionOf(key)));
    return full != null
            && Objects.equals(
                GradoopValues.toGradoop(full), text == null || text.isNull() ? null : text)
        ? full
        : null;
  }

  /** A user's own property may have such a name too. */
  static boolean isValidCompanion(Properties properties, String key) {
    return isCompanion(key) && decode(properties.get(key)) != null;
  }

  private static @Nullable Object decode(@Nullable PropertyValue companion) {
    return companion == null || !companion.isString()
        ? null
        : TypedJson.read(companion.getString());
  }
}
