package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.VectorCodec;
import io.cypherflow.physical.Layout;
import io.cypherflow.values.Kind;

/** Turns rows into the columns of a batch. */
public final class RowGatherer {
  private final byte[] idTags;
  private final ColumnVector[] columns;
  private int size;
  private long bytes;

  public RowGatherer(Layout layout) {
    idTags = new byte[layout.ids().size()];
    for (int i = 0; i < idTags.length; i++) {
      idTags[i] =
          layout.ids().get(i).type().is(Kind.VERTEX) ? ColumnVector.VERTEX : ColumnVector.EDGE;
    }
    columns = ColumnVector.many(layout.columns().size());
  }

  /** Tells whether the batch is full. */
  public boolean add(byte[] row) {
    int at = 0;
    for (int i = 0; i < idTags.length; i++, at += Embeddings.ID_ENTRY) {
      if (Embeddings.isNull(row, at)) {
        columns[i].addNull();
      } else {
        columns[i].addBytes(idTags[i], row, at + 1, Embeddings.ID_BYTES);
      }
    }
    for (int i = idTags.length; i < columns.length; i++) {
      int start = VectorCodec.afterLength(row, at);
      at = Embeddings.endOfSized(row, at);
      VectorCodec.readValue(row, start, at, columns[i]);
    }
    bytes += at;
    return ++size == Batch.ROWS || bytes > Batch.BYTES;
  }

  public int size() {
    return size;
  }

  public ColumnVector[] columns() {
    return columns;
  }

  Batch batch() {
    return new Batch(idTags.length, columns, size);
  }

  public void clear() {
    for (ColumnVector column : columns) {
      column.clear();
    }
    size = 0;
    bytes = 0;
  }
}
