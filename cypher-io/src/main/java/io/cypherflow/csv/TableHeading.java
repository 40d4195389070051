package io.cypherflow.csv;

import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the delimiter and the header of an ordinary table: the delimiter is the one under which
 * most of its first records are as wide as the header.
 *
 * @param names its columns, if it has no header
 * @param renaming sees the fields of its header first
 */
record TableHeading(
    HeaderSearch search, @Nullable List<String> names, UnaryOperator<List<String>> renaming) {
  Part of(Table table, InputFile input) {
    String text = search.head(input.path());
    Heading best = null;
    for (char delimiter : search.delimiters().toCharArray()) {
      Heading heading =
          under(
              delimiter,
              HeaderSearch.firstRows(text, delimiter).stream()
                  .filter(row -> !row.isBlank())
                  .toList());
      best = heading != null && (best == null || score(heading) > score(best)) ? heading : best;
    }
    if (best == null) {
      throw Errors.data(
          input.name()
              + (text.isBlank()
                  ? " is empty. It needs a header"
                  : " does not start as a CSV file does\n  "
                      + Errors.shorten(Storage.firstLine(input.path()), 300)));
    } else if (names != null
        && !best.below().isEmpty()
        && plain(best.below().get(0).fields()).equals(plain(names))) {
      throw Errors.data(
          input.name()
              + " has a header, which would be read as a row. Remove the list of columns after its path.");
    }
    return new Part(table, input, best, names == null);
  }

  private static List<String> plain(List<String> fields) {
    return fields.stream().map(Header::plainName).toList();
  }

  private @Nullable Heading under(char delimiter, List<CsvRow> rows) {
    if (names != null) {
      return new Heading(
          delimiter, new CsvRow(0, names, new BitSet()), rows, Header.ofTable(names));
    } else if (rows.isEmpty()) {
      return null;
    }
    int header =
        IntStream.range(0, rows.size()).filter(i -> !isTitle(rows.get(i))).findFirst().orElse(0);
    return new Heading(
        delimiter,
        rows.get(header),
        rows.subList(header + 1, rows.size()),
        Header.ofTable(renaming.apply(rows.get(header).fields())));
  }

  /** A spreadsheet's title fills only the first cell. */
  private static boolean isTitle(CsvRow row) {
    return row.fields().stream().skip(1).allMatch(String::isEmpty);
  }

  /** One column is the last resort, since every delimiter that a file lacks gives that. */
  private static long score(Heading heading) {
    int width = heading.row().fields().size();
    long agreeing = heading.below().stream().filter(row -> row.fields().size() == width).count();
    return width == 1
        ? 0
        : (agreeing + 1) * (Limits.COLUMNS + 1L)
            + width
            - (heading.row().line() > 1 ? Limits.COLUMNS : 0);
  }
}
