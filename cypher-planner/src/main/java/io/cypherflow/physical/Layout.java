package io.cypherflow.physical;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.query.Column;
import io.cypherflow.query.Variable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Where a row keeps each column: vertices and edges as ids in front, all else as values behind. */
public record Layout(List<Column> ids, List<Column> values) implements Serializable {
  public static Layout of(Collection<? extends Column> columns) {
    List<Column> ids = new ArrayList<>();
    List<Column> values = new ArrayList<>();
    for (Column column : columns) {
      (column instanceof Variable && column.type().isElement() ? ids : values).add(column);
    }
    return new Layout(ids, values);
  }

  /** The columns in the order that a row has them. */
  public List<Column> columns() {
    return Stream.concat(ids.stream(), values.stream()).toList();
  }

  public boolean has(Column column) {
    return ids.contains(column) || values.contains(column);
  }

  /** The offset of an element's id entry. */
  public int entry(Column element) {
    int index = ids.indexOf(element);
    if (index < 0) {
      throw new IllegalStateException("The plan has no id column " + element + " in " + this);
    }
    return index * Embeddings.ID_ENTRY;
  }

  /** The offset of the first value. */
  public int idBytes() {
    return ids.size() * Embeddings.ID_ENTRY;
  }
}
