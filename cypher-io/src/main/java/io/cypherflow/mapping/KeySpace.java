package io.cypherflow.mapping;

import com.dynatrace.hash4j.hashing.HashStream128;
import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.ElementId;
import io.cypherflow.input.Origin;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.tables.TableRow;
import io.cypherflow.values.Literals;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives ids to the values of some columns of one table. The number 7, 7.0 and the text {@code 7}
 * are one key, since two files may type it differently.
 *
 * @param origin no other space has the same
 */
record KeySpace(Origin origin, List<String> columns) implements Serializable {
  /** The same ids, from the columns that refer to these. */
  KeySpace over(List<String> others) {
    return new KeySpace(origin, others);
  }

  /**
   * Null if a part of the row's key is. A lone integer is the id itself, which saves hashing it.
   */
  @Nullable ElementId id(TableRow row) {
    Object first = VertexKeys.normal(row.key(columns.get(0)));
    if (first instanceof Long integer && columns.size() == 1) {
      return new ElementId(integer, origin.low());
    }
    HashStream128 hash =
        Hashing.murmur3_128().hashStream().putLong(origin.high()).putInt(origin.low());
    for (int i = 0; i < columns.size(); i++) {
      Object part = i == 0 ? first : VertexKeys.normal(row.key(columns.get(i)));
      if (part == null) {
        return null;
      }
      hash.putString(part.toString());
    }
    HashValue128 bits = hash.get();
    return new ElementId(bits.getMostSignificantBits(), (int) bits.getLeastSignificantBits());
  }

  /** As in "`id` = 7". */
  String describe(TableRow row) {
    return columns.stream()
        .map(column -> "`" + column + "` = " + Literals.start(row.get(column), 40))
        .collect(Collectors.joining(", "));
  }
}
