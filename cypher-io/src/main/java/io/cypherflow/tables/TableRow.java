package io.cypherflow.tables;

import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The row that a reader is at. It decodes only what is asked for. */
public interface TableRow {
  List<String> columns();

  /**
   * A Cypher value, or one with {@link Decimals} that would lose digits as such. Null also if there
   * is no such column.
   */
  @Nullable Object get(String column);

  /** The value where it names a vertex. */
  default @Nullable Object key(String column) {
    Object value = get(column);
    if (Decimals.areIn(value)) {
      throw Errors.data(
          "The key `"
              + column
              + "` on "
              + place()
              + " has too many digits for an integer or a float. Write it as a string.");
    }
    return value;
  }

  /** No other row of its file has the same. */
  long number();

  /** As in "line 3 of people.csv". */
  String place();
}
