package io.cypherflow.mapping;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How a table's rows become vertices or edges.
 *
 * @param key null if a row's id comes from its place
 * @param distinct whether rows may repeat a key, or lack one
 * @param ends none for vertices
 * @param listed the column of each property that the mapping names
 * @param excepted null unless all columns but these are properties too
 */
record ElementRule(
    String label,
    @Nullable KeySpace key,
    boolean distinct,
    List<End> ends,
    Map<String, String> listed,
    @Nullable Set<String> excepted)
    implements Serializable {

  /**
   * One end of the edges.
   *
   * @param table the index of its vertex table
   * @param aliased the columns of that table that it refers to, unless they are its key
   */
  record End(KeySpace reference, int table, @Nullable KeySpace aliased) implements Serializable {}

  /** Null if it is no property. */
  @Nullable String columnOf(String property) {
    String column = listed.get(property);
    return column != null || excepted == null || excepted.contains(property) ? column : property;
  }

  /** The keys of the properties of a row with these columns. */
  Set<String> keys(Collection<String> columns) {
    Set<String> keys = new TreeSet<>(listed.keySet());
    columns.stream()
        .filter(column -> excepted != null && !excepted.contains(column))
        .forEach(keys::add);
    return keys;
  }
}
