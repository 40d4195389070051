package io.cypherflow.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.files.Encodings;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Kind;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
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
    byte[] start = Storage.head(path, 1 << 20);
    return in(start, requireNonNullElse(wide(start), UTF_8), expected);
  }

  /** The same part, once the encoding tells the names beyond ASCII. */
  Part decoded(Part part, Charset encoding) {
    Heading heading =
        in(Storage.head(part.input().path(), 1 << 20), encoding, part.table().expected());
    if (heading == null) {
      return part;
    }
    Header header =
        Header.of(
            heading.row().fields(),
            part.table().expected(),
            part.header().dialect() == Header.Dialect.GEPHI);
    return new Part(part.table(), part.input(), heading, true)
        .with(requireNonNull(header).withLabel(part.header().label()));
  }

  private @Nullable Heading in(byte[] start, Charset encoding, @Nullable Kind expected) {
    String text = Encodings.withoutMark(new String(start, encoding));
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

  /** The file's kind of UTF-16, or null if it has ASCII's bytes for ASCII's characters. */
  @Nullable Charset wide(byte[] start) {
    Charset given = options.encoding();
    Charset found = Encodings.utf16(start);
    if (given == null || given.equals(StandardCharsets.UTF_16)) {
      return given == null || found != null ? found : StandardCharsets.UTF_16BE;
    }
    return given.name().startsWith("UTF-16") ? given : null;
  }
}
