package io.cypherflow.csv;

import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Finds a file's header and its delimiter: the widest of its first records that is a header. */
final class HeaderSearch {
  private static final int MAX_TITLE_ROWS = 30;
  private static final String DELIMITERS = ",;\t|";

  private final CsvOptions options;

  /** The parts of a table repeat their header, and then share one object in the job. */
  private final Map<List<?>, Header> known = new HashMap<>();

  HeaderSearch(CsvOptions options) {
    this.options = options;
  }

  @Nullable Heading in(Path path, @Nullable Kind expected) {
    Cancellation.check();
    String text = head(path);
    String delimiters = delimiters();
    Heading best = null;
    for (int turn = 0; turn < delimiters.length(); turn++) {
      char delimiter = delimiters.charAt(turn);
      List<CsvRow> rows =
          turn > 0 && text.indexOf(delimiter) < 0 ? List.of() : firstRows(text, delimiter);
      for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS); i++) {
        List<String> fields = rows.get(i).fields();
        if (best != null && fields.size() <= best.row().fields().size() && fields.size() <= 2) {
          continue;
        }
        Header header =
            known.computeIfAbsent(
                Arrays.asList(fields, expected), unused -> Header.of(fields, expected, false));
        if (header != null && (best == null || fields.size() > best.row().fields().size())) {
          best = new Heading(delimiter, rows.get(i), rows.subList(i + 1, rows.size()), header);
        }
        // A narrow one may be a title, such as "Name,Export".
        if (header != null && (fields.size() > 2 || header.neo4j())) {
          break;
        }
      }
    }
    return best;
  }

  /** Those that may be a file's. */
  String delimiters() {
    return options.delimiter() == null ? DELIMITERS : options.delimiter().toString();
  }

  static List<CsvRow> firstRows(String text, char delimiter) {
    List<CsvRow> rows = new ArrayList<>();
    try {
      CsvRow.reader(new StringReader(text), delimiter, 1).stream()
          .limit(MAX_TITLE_ROWS + 10)
          .forEachOrdered(rows::add);
      return rows;
    } catch (RuntimeException e) {
      // Under a wrong delimiter, quotes are in the wrong places.
      return rows;
    }
  }

  /** The text in which a file's header is looked for. */
  String head(Path path) {
    String text = TextFiles.decode(Storage.head(path, 1 << 20), options.encoding());
    if (text.length() > 3
        && (text.charAt(0) == 0 || text.charAt(1) == 0)
        && (text.charAt(2) == 0 || text.charAt(3) == 0)) {
      throw Errors.data(
          "Line 1 of "
              + Storage.name(path)
              + " has null bytes. If it is UTF-16, say so with --encoding UTF-16LE or UTF-16BE.");
    }
    return text;
  }
}
