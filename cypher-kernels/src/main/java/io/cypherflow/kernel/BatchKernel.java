package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.VectorCodec;
import io.cypherflow.physical.Layout;
import io.cypherflow.values.Kind;

/**
 * A kernel that works on batches. Rows that come one at a time, as from a join, are gathered into
 * those.
 */
public abstract class BatchKernel implements Kernel {
  private final byte[] idTags;
  private final ColumnVector[] gathered;
  private int size;
  private long bytes;

  protected BatchKernel(Layout input) {
    idTags = new byte[input.ids().size()];
    for (int i = 0; i < idTags.length; i++) {
      idTags[i] =
          input.ids().get(i).type().is(Kind.VERTEX) ? ColumnVector.VERTEX : ColumnVector.EDGE;
    }
    gathered = ColumnVector.many(input.columns().size());
  }

  /** The batch is not empty. */
  protected abstract void process(Batch rows, Output out);

  /** Emits what was held back. */
  protected void end(Output out) {}

  @Override
  public boolean prefersBatches(Output out) {
    return true;
  }

  @Override
  public void handle(byte[] row, Output out) {
    int at = 0;
    for (int i = 0; i < idTags.length; i++, at += Embeddings.ID_ENTRY) {
      if (Embeddings.isNull(row, at)) {
        gathered[i].addNull();
      } else {
        gathered[i].addBytes(idTags[i], row, at + 1, Embeddings.ID_BYTES);
      }
    }
    for (int i = idTags.length; i < gathered.length; i++) {
      int start = VectorCodec.afterLength(row, at);
      at = Embeddings.endOfSized(row, at);
      VectorCodec.readValue(row, start, at, gathered[i]);
    }
    bytes += at;
    if (++size == Batch.ROWS || bytes > Batch.BYTES) {
      processGathered(out);
    }
  }

  private void processGathered(Output out) {
    if (size > 0) {
      process(new Batch(idTags.length, gathered, size), out);
      for (ColumnVector column : gathered) {
        column.clear();
      }
      size = 0;
      bytes = 0;
    }
  }

  @Override
  public final void handle(Batch rows, Output out) {
    processGathered(out);
    if (rows.size() > 0) {
      process(rows, out);
    }
  }

  @Override
  public final void finish(Output out) {
    processGathered(out);
    end(out);
  }
}
