package io.cypherflow.gradoop;

import io.cypherflow.ElementId;
import io.cypherflow.epgm.Section;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lines and file names of Gradoop's CSV, for a job that exports and for a generator that
 * streams.
 */
public final class GradoopSpelling {
  private GradoopSpelling() {}

  /**
   * An element's line up to its properties.
   *
   * @param graphs null for a head
   * @param ends none, or an edge's two
   */
  public static String start(
      ElementId id, @Nullable Collection<?> graphs, List<ElementId> ends, String label) {
    StringJoiner line = new StringJoiner(";", "", ";").add(id.toString());
    if (graphs != null) {
      line.add(list(graphs.stream().map(Object::toString)));
    }
    ends.forEach(end -> line.add(end.toString()));
    return line.add(CsvText.escape(label)).toString();
  }

  /** Takes a field for each column of the label, which is empty where there is no value. */
  public static String line(String start, Stream<String> fields) {
    return fields.collect(Collectors.joining("|", start, "\n"));
  }

  public static String list(Stream<String> items) {
    return items.collect(Collectors.joining(",", "[", "]"));
  }

  /** A label's line in the metadata. Columns read as in {@code name:string,age:int}. */
  public static String metadata(Section section, String label, String columns) {
    return section.mark + ";" + CsvText.escape(label) + ";" + columns + "\n";
  }

  /** Where a label's lines are in the indexed layout. */
  public static String indexedFile(Section section, String label) {
    return section.file + "/" + CsvText.folder(label) + "/data.csv";
  }
}
