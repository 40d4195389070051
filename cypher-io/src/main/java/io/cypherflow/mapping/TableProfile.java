package io.cypherflow.mapping;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.tables.TableFile;
import io.cypherflow.tables.TableRow;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What the values of a table say about its keys. */
final class TableProfile {
  private static final int SAMPLED_ROWS = 10_000;
  private static final int SAMPLED_VALUES = 500;

  /** Of each column that may be a key, at eight bytes each. */
  static final int CHECKED_ROWS = 2_000_000;

  private static final int MAX_CANDIDATES = 6;

  final String location;
  final String name;
  final List<String> columns;
  final boolean hasHeader;

  /** Some of the distinct values of each column that can hold keys. */
  final Map<String, Set<Object>> samples = new LinkedHashMap<>();

  /** The unique columns, each with those values that any table's samples have too. */
  final Map<String, Set<Object>> unique = new LinkedHashMap<>();

  final Set<String> withNulls = new HashSet<>();
  long rows;

  private final List<TableFile> files;

  TableProfile(String location, List<TableFile> files, boolean hasHeader) {
    this.location = location;
    this.name = location.replaceFirst("(?s)(?<=.)[./].*", "");
    this.files = files;
    this.columns = MappedTable.columnsOf(files, null);
    this.hasHeader = hasHeader;
    sample();
  }

  /** Ends a pass over the rows. */
  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private void sample() {
    Map<String, Set<Object>> seen = new LinkedHashMap<>();
    columns.forEach(column -> seen.put(column, new LinkedHashSet<>()));
    Set<String> repeating = new HashSet<>();
    int[] count = {0};
    try {
      files.forEach(
          file ->
              file.forEach(
                  row -> {
                    seen.entrySet()
                        .removeIf(
                            column -> !add(row, column.getKey(), column.getValue(), repeating));
                    if (++count[0] == SAMPLED_ROWS) {
                      throw new Enough();
                    }
                  }));
    } catch (Enough e) {
      // The rest is read only for the columns that may be unique.
    }
    seen.forEach(
        (column, values) -> {
          if (!values.isEmpty()) {
            samples.put(column, values.stream().limit(SAMPLED_VALUES).collect(Collectors.toSet()));
          }
        });
    samples.keySet().stream()
        .filter(column -> !repeating.contains(column))
        .sorted(Comparator.comparing(column -> !ColumnNames.isKeyLike(column)))
        .limit(MAX_CANDIDATES)
        .forEach(column -> unique.put(column, new HashSet<>()));
  }

  /** Tells whether the column can still hold keys, which are integers and short texts. */
  private boolean add(TableRow row, String column, Set<Object> values, Set<String> repeating) {
    Object value;
    try {
      value = row.get(column);
    } catch (CypherException unreadable) {
      return false;
    }
    Object key =
        VertexKeys.normal(
            value instanceof Double || value instanceof String || value instanceof Long
                ? value
                : null);
    if (value == null) {
      withNulls.add(column);
    } else if (!(key instanceof Long) && !(value instanceof String text && text.length() <= 200)) {
      return false;
    } else if (!values.add(requireNonNull(key))) {
      repeating.add(column);
    }
    return true;
  }

  /** Reads all rows, to see which columns are unique, and which of the sought values they have. */
  void check(Set<Object> sought) {
    Map<String, LongStream.Builder> hashes = new HashMap<>();
    unique.keySet().forEach(column -> hashes.put(column, LongStream.builder()));
    for (TableFile file : unique.isEmpty() ? List.<TableFile>of() : files) {
      file.forEach(
          row -> {
            rows++;
            unique.forEach(
                (column, found) -> {
                  Object key = VertexKeys.normal(row.key(column));
                  if (key == null) {
                    withNulls.add(column);
                    return;
                  } else if (sought.contains(key)) {
                    found.add(key);
                  }
                  if (rows <= CHECKED_ROWS) {
                    requireNonNull(hashes.get(column))
                        .add(
                            key instanceof Long number
                                ? number
                                : VertexKeys.id("key", key.toString()).high());
                  }
                });
          });
    }
    hashes.forEach(
        (column, held) -> {
          long[] sorted = held.build().sorted().toArray();
          if (IntStream.range(1, sorted.length).anyMatch(i -> sorted[i] == sorted[i - 1])) {
            unique.remove(column);
          }
        });
  }
}
