package io.cypherflow.tables;

import io.cypherflow.input.InputFile;
import io.cypherflow.scan.ValueRange;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One file of a table, once its columns are known. */
public interface TableFile {
  InputFile input();

  List<String> columns();

  /** False if later rows may have more {@link #columns}. */
  default boolean knowsAllColumns() {
    return true;
  }

  default boolean has(String column) {
    return columns().contains(column);
  }

  /** Whether the file says that a column has integers. */
  default boolean holdsIntegers(String column) {
    return false;
  }

  /** Cuts it into pieces of about this size, and may leave out those that the filter refuses. */
  List<Piece> pieces(long size, Filter filter);

  /** What a task reads in one go. */
  interface Piece extends Serializable {
    /** The row is valid only during the call. */
    void read(Consumer<TableRow> consumer);
  }

  /** Tells from the ranges of their columns whether some rows are wanted. */
  interface Filter {
    Filter ALL = ranges -> true;

    boolean accepts(Function<String, @Nullable ValueRange> ranges);
  }

  /** Reads all rows in this thread. */
  default void forEach(Consumer<TableRow> consumer) {
    pieces(Long.MAX_VALUE / 2, Filter.ALL).forEach(piece -> piece.read(consumer));
  }
}
