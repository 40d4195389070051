package io.cypherflow.kernel;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.RowBlock;
import io.cypherflow.embedding.VectorCodec;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Column;
import io.cypherflow.values.ByteSink;
import java.util.List;

/**
 * Packs some columns of its rows as blocks of {@link VectorCodec cells}, which a sink reads as
 * vectors again.
 */
public final class CellPacker extends BatchKernel {
  private final int[] places;
  private final ByteSink block = new ByteSink();

  public CellPacker(Layout input, List<Column> columns) {
    super(input);
    places = columns.stream().mapToInt(input.columns()::indexOf).toArray();
  }

  /** Replaces the rows of the vectors, of which there is at least one, with a block's. */
  public static void unpack(byte[] block, ColumnVector[] columns) {
    for (ColumnVector column : columns) {
      column.clear();
    }
    for (int at = 0; at < block.length; ) {
      for (ColumnVector column : columns) {
        at = VectorCodec.readCell(block, at, column);
      }
    }
  }

  @Override
  protected void process(Batch rows, Output out) {
    for (int row = 0; row < rows.size(); row++) {
      for (int place : places) {
        VectorCodec.writeCell(rows.columns()[place], row, block);
      }
      if (block.size() >= RowBlock.USUAL_BYTES) {
        end(out);
      }
    }
  }

  @Override
  protected void end(Output out) {
    if (block.size() > 0) {
      out.collect(block.toArray());
      block.clear();
    }
  }
}
