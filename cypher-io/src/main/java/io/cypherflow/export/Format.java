package io.cypherflow.export;

import io.cypherflow.epgm.Section;
import io.cypherflow.scan.ElementCursor;
import java.io.Serializable;
import java.util.List;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/** How one file format spells a graph. */
interface Format extends Serializable {
  /** In a file's name, it stands for the number of the task that writes it. */
  String PART = "*";

  /** A value's type and text. */
  record Cell(String type, String text) {}

  /**
   * A line and where it goes.
   *
   * @param header what the file starts with
   */
  record Line(String file, String header, String text) {}

  String name();

  /** An element's line up to its properties. It fails if the format cannot hold the label. */
  String start(Section section, ElementCursor element);

  /**
   * Null if the format cannot hold the value as it is.
   *
   * @param stored the same value, if only Gradoop has its type
   */
  @Nullable Cell cell(Object value, @Nullable PropertyValue stored);

  /** Takes all columns of the entry's label, in order. */
  Line line(Entry entry, List<Entry.Column> columns);

  /** Whether it has graph heads and {@code metadata.csv}. */
  boolean isGradoops();
}
