package io.cypherflow.interop;

import io.cypherflow.epgm.EpgmProperties;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.Property;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.api.functions.TransformationFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets the companions of {@link EpgmProperties} follow their values through the operators that
 * build new elements.
 */
public final class CompanionCarrier {
  private CompanionCarrier() {}

  /** The same function, but a value keeps its type under whichever key it is copied to. */
  public static <E extends EPGMElement> @Nullable TransformationFunction<E> around(
      @Nullable TransformationFunction<E> function) {
    return function == null
        ? null
        : (current, transformed) -> {
          Map<PropertyValue, PropertyValue> companions = companionsByText(current.getProperties());
          E result = function.apply(current, transformed);
          if (!companions.isEmpty() && result.getProperties() != null) {
            Properties properties = result.getProperties();
            for (Property property : properties.toList()) {
              PropertyValue companion = companions.get(property.getValue());
              if (companion != null && !EpgmProperties.isCompanion(property.getKey())) {
                properties.set(EpgmProperties.companionOf(property.getKey()), companion);
              }
            }
          }
          return result;
        };
  }

  private static Map<PropertyValue, PropertyValue> companionsByText(
      @Nullable Properties properties) {
    Map<PropertyValue, PropertyValue> companions = new HashMap<>();
    if (properties == null
        || StreamSupport.stream(properties.getKeys().spliterator(), false)
            .noneMatch(EpgmProperties::isCompanion)) {
      return companions;
    }
    Set<PropertyValue> plain = new HashSet<>();
    for (Property property : properties) {
      if (EpgmProperties.fromCompanion(properties, property.getKey()) == null) {
        plain.add(property.getValue());
      } else {
        companions.put(
            property.getValue(), properties.get(EpgmProperties.companionOf(property.getKey())));
      }
    }
    // A string with the very same text must stay one.
    companions.keySet().removeAll(plain);
    return companions;
  }
}
