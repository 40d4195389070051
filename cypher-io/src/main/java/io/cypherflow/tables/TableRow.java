package io.cypherflow.tables;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The row that a reader is at. It decodes only what is asked for. */
public interface TableRow {
  List<String> columns();

  /** A Cypher value. Null also if there is no such column. */
  @Nullable Object get(String column);

  /** The value where it names a vertex. */
  default @Nullable Object key(String column) {
    return get(column);
  }

  /** No other row of its file has the same. */
  long number();

  /** As in "line 3 of people.csv". */
  String place();
}
