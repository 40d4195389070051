package io.cypherflow.export;

import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.kernel.Output;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/**
 * Turns elements into {@link Entry entries}, and refuses a value that the format cannot hold.
 *
 * @param lossy whether to write such a value as its Cypher text instead
 */
record Encoder(Format format, Section section, boolean lossy)
    implements ElementHandler, Serializable {
  @Override
  public void scan(ElementCursor element, Output out) {
    Map<Entry.Column, String> cells = new HashMap<>();
    ExactValues.forEach(
        element,
        (key, exact) -> {
          Object value = ExactValues.nearest(exact);
          Format.Cell cell = value == null ? null : cell(element, key, value, original(exact));
          if (cell != null) {
            cells.put(new Entry.Column(key, cell.type()), cell.text());
          }
        });
    out.collect(
        new Entry(section, element.label(), format.start(section, element), cells).toBytes());
  }

  /**
   * A head's value that Gradoop has no type for is written as its text, as Gradoop's own sink
   * would.
   */
  private @Nullable PropertyValue original(Object exact) {
    PropertyValue own = ExactValues.onlyInGradoop(exact);
    return own == null && section == Section.HEADS ? GradoopValues.toGradoop(exact) : own;
  }

  private Format.@Nullable Cell cell(
      ElementCursor element, String key, Object value, @Nullable PropertyValue original) {
    Format.Cell cell = format.cell(value, original);
    if (cell == null && !lossy) {
      throw Errors.data(
          format.name()
              + " cannot hold "
              + Errors.describe(value)
              + " in property `"
              + key
              + "` of "
              + describe(element)
              + ". A store holds every value. Or use --lossy to store such values as text, and to leave out empty strings that it has no place for.");
    }
    return cell != null || value.equals("") ? cell : format.cell(text(value, original), null);
  }

  private static String text(Object value, @Nullable PropertyValue original) {
    return original != null && original.isBigDecimal()
        ? original.getBigDecimal().toString()
        : Literals.of(
            original == null
                ? value
                : Decimals.replace(GradoopValues.toCypher(original), BigDecimal::toString));
  }

  private String describe(ElementCursor element) {
    return "the "
        + (element.label().isEmpty() ? "" : element.label() + " ")
        + section.noun
        + " "
        + element.id(ElementCursor.Id.OWN);
  }
}
