package io.cypherflow.csv;

import java.util.List;

/**
 * Where a file's header is, and what it says.
 *
 * @param below the first few records after it
 */
record Heading(char delimiter, CsvRow row, List<CsvRow> below, Header header) {
  /** The position of the column with this {@link Header#plainName}, or -1. */
  int indexOf(String name) {
    return row.fields().stream().map(Header::plainName).toList().indexOf(name);
  }

  /** The first few fields of a column that are not empty. */
  List<String> values(int column) {
    return below.stream()
        .map(CsvRow::fields)
        .filter(fields -> column >= 0 && column < fields.size())
        .map(fields -> fields.get(column))
        .filter(field -> !field.isEmpty())
        .toList();
  }
}
