package io.cypherflow.interop;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.values.Decimals;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.MapOperator;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.api.functions.AggregateFunction;
import org.gradoop.flink.model.impl.operators.grouping.Grouping;
import org.jspecify.annotations.Nullable;

/**
 * Makes Gradoop's grouping put together what is equal in Cypher.
 *
 * <p>Gradoop compares a key's bytes, so the int 2, the long 2 and 2.0 would be three groups. Each
 * element therefore gets a hidden key with one spelling for each number, and is grouped by that.
 * The group's own property is an aggregate that picks one of its members' values, so that it keeps
 * a type that they have. A value's {@link EpgmProperties companion} is a further key.
 *
 * @param given the user's keys for the vertices, or for the edges
 */
public record GroupingKeys(
    @Nullable List<String> given, @Nullable List<AggregateFunction> functions) {
  private static final String HIDDEN = "__group_";

  private List<String> properties() {
    return given == null
        ? List.of()
        : given.stream().filter(key -> !key.equals(Grouping.LABEL_SYMBOL)).distinct().toList();
  }

  /** What to group by in place of the user's keys. */
  public @Nullable List<String> keys() {
    if (given == null) {
      return null;
    }
    List<String> keys = new ArrayList<>(given);
    keys.removeAll(properties());
    properties()
        .forEach(key -> Collections.addAll(keys, HIDDEN + key, EpgmProperties.companionOf(key)));
    return keys;
  }

  /** The user's aggregates come last, so that one with a key's name still replaces it. */
  public List<AggregateFunction> aggregates() {
    return Stream.concat(
            properties().stream().map(AnyValue::new),
            functions == null ? Stream.empty() : functions.stream())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Gives the elements their hidden keys. */
  public <E extends EPGMGraphElement> DataSet<E> add(DataSet<E> elements) {
    List<String> keys = properties();
    return edit(
        elements,
        properties -> {
          for (String key : keys) {
            if (properties.containsKey(key)) {
              properties.set(HIDDEN + key, canonical(properties.get(key)));
            }
          }
        });
  }

  /** Takes them from the groups, with the null that grouping gives for a missing companion. */
  public <E extends EPGMGraphElement> DataSet<E> remove(DataSet<E> groups) {
    List<String> keys = properties();
    return edit(
        groups,
        properties -> {
          for (String key : keys) {
            properties.remove(HIDDEN + key);
            if (PropertyValue.NULL_VALUE.equals(properties.get(EpgmProperties.companionOf(key)))) {
              properties.remove(EpgmProperties.companionOf(key));
            }
          }
        });
  }

  private interface Edit extends Consumer<Properties>, Serializable {}

  /** It edits a copy, since other operators may have the same object. */
  private <E extends EPGMGraphElement> DataSet<E> edit(DataSet<E> elements, Edit edit) {
    MapFunction<E, E> editing =
        element -> {
          Properties properties = Properties.create();
          if (element.getProperties() != null) {
            element.getProperties().forEach(properties::set);
          }
          edit.accept(properties);
          E copy = EpgmElements.inGraphs(element, element.getGraphIds());
          copy.setProperties(properties);
          return copy;
        };
    return properties().isEmpty()
        ? elements
        : new MapOperator<>(elements, elements.getType(), editing, "Cypher").name("Grouping keys");
  }

  private static PropertyValue canonical(PropertyValue value) {
    if (value.isList()) {
      return PropertyValue.create(
          new ArrayList<>(value.getList().stream().map(GroupingKeys::canonical).toList()));
    } else if (!value.isNumber()) {
      return value;
    }
    Number number = (Number) value.getObject();
    if (number instanceof BigDecimal decimal) {
      return Decimals.fitsFloat(decimal) || Decimals.fitsInteger(decimal)
          ? canonical(PropertyValue.create(Decimals.nearest(decimal.stripTrailingZeros())))
          : PropertyValue.create(decimal.stripTrailingZeros());
    }
    boolean whole =
        !(value.isFloat() || value.isDouble())
            || (number.doubleValue() == (double) number.longValue()
                && number.doubleValue() < 0x1p63);
    return whole
        ? PropertyValue.create(number.longValue())
        : PropertyValue.create(number.doubleValue());
  }

  /**
   * Picks the least of equal values by their bytes, so that each run picks the same. Gradoop passes
   * it through Kryo, which cannot copy a record.
   */
  private static final class AnyValue implements AggregateFunction {
    private static final long serialVersionUID = 1;

    private final String key;

    AnyValue(String key) {
      this.key = key;
    }

    @Override
    public PropertyValue getIncrement(org.gradoop.common.model.api.entities.Element element) {
      return requireNonNullElse(element.getPropertyValue(key), PropertyValue.NULL_VALUE).copy();
    }

    @Override
    public PropertyValue aggregate(PropertyValue one, PropertyValue other) {
      return Arrays.compare(one.getRawBytes(), other.getRawBytes()) <= 0 ? one : other;
    }

    @Override
    public String getAggregatePropertyKey() {
      return key;
    }
  }
}
