package io.cypherflow.export;

import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.gradoop.Section;
import io.cypherflow.kernel.Output;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.gradoop.common.model.impl.pojo.EPGMElement;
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
    EPGMElement stored = element instanceof StoredCursor cursor ? cursor.stored() : null;
    Map<Entry.Column, String> cells = new HashMap<>();
    (stored == null ? element.properties() : EpgmProperties.all(stored.getProperties()))
        .forEach(
            (key, value) -> {
              PropertyValue original = stored == null ? null : original(stored, key);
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
                        + ". Use --lossy to store such values as text, and to leave out empty strings that it has no place for.");
              }
              cell =
                  cell != null || value.equals("")
                      ? cell
                      : format.cell(text(value, original), null);
              if (cell != null) {
                cells.put(new Entry.Column(key, cell.type()), cell.text());
              }
            });
    out.collect(
        new Entry(section, element.label(), format.start(section, element, stored), cells)
            .toBytes());
  }

  /** Null where Gradoop has only the value's text. For a head, that text is what is written. */
  private @Nullable PropertyValue original(EPGMElement stored, String key) {
    boolean text = EpgmProperties.fromCompanion(stored.getProperties(), key) != null;
    return text && section != Section.HEADS ? null : stored.getPropertyValue(key);
  }

  private static String text(Object value, @Nullable PropertyValue original) {
    return original != null && original.isBigDecimal()
        ? original.getBigDecimal().toString()
        : Literals.of(value);
  }

  private String describe(ElementCursor element) {
    return "the "
        + (element.label().isEmpty() ? "" : element.label() + " ")
        + section.noun
        + " "
        + element.id(ElementCursor.Id.OWN);
  }
}
