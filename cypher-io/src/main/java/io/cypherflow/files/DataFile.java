package io.cypherflow.files;

import io.cypherflow.scan.ElementCursor;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** A file of vertices, of edges or of graph heads. */
public interface DataFile extends Serializable {
  InputFile input();

  /** Cuts it into pieces of about this size, if it can be cut. */
  List<Piece> split(long size);

  /** What one task reads in one go. */
  interface Piece extends Serializable {
    /** The cursor is valid only during the call. */
    void read(Consumer<ElementCursor> consumer);
  }
}
