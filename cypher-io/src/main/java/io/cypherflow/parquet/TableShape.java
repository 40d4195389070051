package io.cypherflow.parquet;

import io.cypherflow.embedding.ColumnVector;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.schema.MessageType;

/** What the rows of a table have held so far, and so the types that its columns need. */
public final class TableShape implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<String> columns;
  private final List<ValueShape> shapes;
  private final boolean lossy;

  /** With {@code lossy}, a column that no type holds is written as text instead of refused. */
  public TableShape(List<String> columns, boolean lossy) {
    this.columns = List.copyOf(columns);
    this.lossy = lossy;
    shapes = columns.stream().map(column -> new ValueShape()).toList();
  }

  void add(CellRows rows) {
    for (int i = 0; i < shapes.size(); i++) {
      ColumnVector column = rows.columns[i];
      // One string tells as much as all.
      for (int row = column.isAll(ColumnVector.STRING) ? rows.size() - 1 : 0;
          row < rows.size();
          row++) {
        if (column.tag(row) == ColumnVector.INTEGER) {
          shapes.get(i).addInteger(column.word(row));
        } else {
          shapes.get(i).add(rows.get(i, row));
        }
      }
    }
  }

  int width() {
    return columns.size();
  }

  TableShape copy() {
    TableShape copy = new TableShape(columns, lossy);
    copy.merge(this);
    return copy;
  }

  public void merge(TableShape other) {
    for (int i = 0; i < shapes.size(); i++) {
      shapes.get(i).merge(other.shapes.get(i));
    }
  }

  /** Whether the rows of both are written alike. */
  public boolean hasTypesOf(TableShape other) {
    return schema().equals(other.schema());
  }

  List<ColumnSpelling> spellings() {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> ColumnSpelling.of(columns.get(i), shapes.get(i), columns.get(i), lossy))
        .toList();
  }

  MessageType schema() {
    return new MessageType("result", spellings().stream().map(ColumnSpelling::type).toList());
  }
}
