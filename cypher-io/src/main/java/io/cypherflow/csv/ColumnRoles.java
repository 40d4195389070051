package io.cypherflow.csv;

import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the names of a table's columns say of them, by the conventions of CSV headers.
 *
 * @param ids the column of a vertex's id, or those of an edge's source and target
 * @param spaces of each of those. The ids of different spaces never meet.
 * @param properties the column of each
 */
public record ColumnRoles(
    Kind kind,
    List<String> ids,
    List<String> spaces,
    List<String> labels,
    Map<String, String> properties)
    implements Serializable {
  /** Null if they name no id and no two ends. */
  public static @Nullable ColumnRoles of(List<String> columns, Path table) {
    Header header = Header.of(columns, TableFinder.kindNamedBy(table), false);
    List<Integer> ids =
        header == null
            ? List.of(-1)
            : (header.kind() == Kind.VERTEX
                    ? Stream.of(Header.Role.ID)
                    : Stream.of(Header.Role.SOURCE, Header.Role.TARGET))
                .map(header::indexOf)
                .toList();
    if (header == null || ids.contains(-1)) {
      return null;
    }
    List<String> labels = new ArrayList<>();
    Map<String, String> properties = new TreeMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Header.Column column = header.columns().get(i);
      if (column.role() == Header.Role.LABEL) {
        labels.add(columns.get(i));
      } else if (column.key() != null) {
        properties.put(header.neo4j() ? column.key() : columns.get(i), columns.get(i));
      }
    }
    return new ColumnRoles(
        header.kind(),
        ids.stream().map(columns::get).toList(),
        ids.stream().map(i -> header.columns().get(i).space()).toList(),
        labels,
        properties);
  }

  /** Whether a name says that it holds vertices, or edges. */
  public static boolean isNamedForElements(Path table) {
    return TableFinder.kindNamedBy(table) != null;
  }
}
