package io.cypherflow.mapping;

import io.cypherflow.input.DataFile;
import io.cypherflow.input.Origin;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.scan.Selection;
import io.cypherflow.source.Reading;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table of a mapping, with its files or its data set.
 *
 * @param origin what the ids of rows without a key start from
 */
record MappedTable(
    ElementRule rule, List<TableFile> files, @Nullable SuppliedTable supplied, Origin origin) {
  /** Adds where its elements come from, or their aliases if one is given. */
  void read(
      @Nullable KeySpace alias,
      TableFile.Filter filter,
      List<DataFile> read,
      List<Reading.Flow> flows) {
    for (TableFile file : files) {
      Origin own = file.input().origin();
      read.add(
          RowElement.file(
              file,
              filter,
              cursor(
                  rule, new Origin(own.high() ^ origin.high(), own.low() + origin.low()), alias)));
    }
    if (supplied != null) {
      flows.add(supplied.flow(cursor(rule, origin, alias)));
    }
  }

  private static PerTask<RowElement> cursor(
      ElementRule rule, Origin places, @Nullable KeySpace alias) {
    return () -> new MappedElement(rule, places, alias);
  }

  TableFile.Filter filter(Selection wanted) {
    return ranges ->
        wanted.acceptsValues(
            key -> {
              String column = rule.columnOf(key);
              return column == null ? null : ranges.apply(column);
            });
  }

  /** A data set's size is not known. */
  double bytes() {
    return supplied != null
        ? Long.MAX_VALUE
        : files.stream().mapToLong(file -> file.input().length()).sum();
  }

  static List<String> columnsOf(List<TableFile> files, @Nullable SuppliedTable supplied) {
    return supplied != null
        ? supplied.columns()
        : files.stream().flatMap(file -> file.columns().stream()).distinct().toList();
  }
}
