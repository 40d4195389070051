package io.cypherflow.csv;

import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.scan.Schema;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Finds the types of a table's columns, from the first records of each of its files. */
final class Survey {
  /** Types are inferred from about this many characters. */
  static final int SAMPLE = 16 << 20;

  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?");

  private final CsvOptions options;

  private final List<String> notices;

  /** The labels and keys so far. Null once a file has been too long to see them all. */
  private @Nullable Schema schema = new Schema(false);

  private boolean recased;

  Survey(CsvOptions options, List<String> notices) {
    this.options = options;

    this.notices = notices;
  }

  @Nullable Schema schema() {
    return schema == null ? null : new Schema(schema.vertices(), schema.edges(), recased);
  }

  /** Takes the parts of one table. */
  List<CsvFile> study(List<Part> parts) {
    List<CsvFile> files = parts.stream().map(this::outline).toList();
    Map<Header.Column, Inference> guesses = new LinkedHashMap<>();
    files.forEach(file -> sample(file, guesses));
    Map<Header, List<ColumnType>> types = new HashMap<>();
    TypeChoice chosen = new TypeChoice(guesses, files.get(0), options);
    notices.addAll(chosen.doubts(Storage.name(parts.get(0).table().path())));
    return files.stream()
        .map(file -> file.withTypes(types.computeIfAbsent(file.header(), chosen::of)))
        .toList();
  }

  private CsvFile outline(Part part) {
    Path path = part.input().path();
    requireSupported(part.heading(), path);
    byte[] start = Storage.head(path, 4);
    Charset encoding = TextFiles.encodingOf(start, options.encoding());
    Heading heading = part.heading();
    Outline outline =
        new Outline(
            part.input(), encoding, TextFiles.markLength(start, encoding), heading.delimiter());
    recased |= heading.header().recased();
    CsvFile.Spelling spelling =
        new CsvFile.Spelling(
            encoding.name(),
            heading.delimiter(),
            options.itemSeparator(),
            heading.row().quoted().cardinality() == heading.row().fields().size(),
            outline.escapesInHead());
    return new CsvFile(
        part.input(),
        spelling,
        outline,
        part.ownHeader() ? heading.row().line() : 0,
        heading.header(),
        List.of());
  }

  private static void requireSupported(Heading heading, Path path) {
    String problem = null;
    if (heading.header().kind() == Kind.EDGE
        && Math.min(
                heading.header().indexOf(Header.Role.SOURCE),
                heading.header().indexOf(Header.Role.TARGET))
            < 0) {
      problem = "Edges need both :START_ID and :END_ID.";
    }
    for (Header.Role role : List.of(Header.Role.ID, Header.Role.SOURCE, Header.Role.TARGET)) {
      if (heading.header().columns().stream().filter(column -> column.role() == role).count() > 1) {
        problem = "An id of several columns is not supported. Join them into one.";
      }
    }
    for (String field : heading.row().fields()) {
      if (field.matches("(?is).*:.*\\{(.*,)?\\s*(timezone|label)\\s*:.*}\\s*")) {
        problem =
            "The option in `"
                + field
                + "` is not supported. Put the zone in each value, or the label in a :LABEL column.";
      }
    }
    if (problem != null) {
      throw Errors.data("Cannot read the header of " + Storage.name(path) + ". " + problem);
    }
  }

  private void sample(CsvFile file, Map<Header.Column, Inference> byColumn) {
    List<Inference> guesses =
        file.header().columns().stream()
            .map(column -> byColumn.computeIfAbsent(column, unused -> new Inference()))
            .toList();
    String name = file.input().path().getName();
    CsvElement element = new CsvElement(file);
    Set<String> labels = new HashSet<>();
    CsvRow[] last = new CsvRow[1];
    long[] characters = {0};
    file.forFirstRows(
        row -> {
          for (int i = 0; i < guesses.size(); i++) {
            guesses.get(i).add(row.fields().get(i).strip(), row.line(), name);
            characters[0] += 1 + row.fields().get(i).length();
          }
          labels.add(element.moveTo(row).label());
          last[0] = row;
          return characters[0] < SAMPLE;
        });
    if (characters[0] >= SAMPLE) {
      schema = null;
    } else if (last[0] != null
        && element.label().isEmpty()
        && labels.size() > 1
        && TOTAL.matcher(last[0].fields().get(0)).matches()) {
      throw file.broken(last[0], "it looks like a row of totals. Remove it.");
    }
    for (String label : labels) {
      if (schema != null) {
        schema.add(file.header().kind(), label, element.keys());
      }
    }
  }
}
