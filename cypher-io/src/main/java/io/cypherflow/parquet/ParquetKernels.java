package io.cypherflow.parquet;

import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.Page;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/** Writes a table as Parquet within one job, in two passes: the first finds its columns' types. */
public final class ParquetKernels {
  private ParquetKernels() {}

  /** Takes a {@link CellPacker}'s blocks, and gives what their columns have held. */
  public static Kernel shaping(TableShape empty, UnaryOperator<@Nullable Object> finishing) {
    TableShape shape = empty.copy();
    CellRows rows = new CellRows(shape.width(), finishing);
    return new Kernel() {
      @Override
      public void handle(byte[] block, Output out) {
        shape.add(rows.of(block));
      }

      @Override
      public void finish(Output out) {
        try {
          out.collect(InstantiationUtil.serializeObject(shape));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  /**
   * Takes the same blocks and all that {@link #shaping} has given, and gives the bytes of a file.
   */
  public static Kernel encoding(
      TableShape empty, List<Page> shapes, UnaryOperator<@Nullable Object> finishing) {
    TableShape shape = empty.copy();
    try {
      for (Page page : shapes) {
        shape.merge(
            InstantiationUtil.deserializeObject(page.bytes(), TableShape.class.getClassLoader()));
      }
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("A task cannot read what another has written", e);
    }
    CellRows rows = new CellRows(shape.width(), finishing);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ParquetOutput file = new ParquetOutput(shape, bytes);
    return new Kernel() {
      @Override
      public void handle(byte[] block, Output out) {
        file.write(rows.of(block));
        passOn(out);
      }

      @Override
      public void finish(Output out) {
        file.finish();
        passOn(out);
      }

      private void passOn(Output out) {
        if (bytes.size() > 0) {
          out.collect(bytes.toByteArray());
          bytes.reset();
        }
      }
    };
  }

  public static byte[] withoutRows(TableShape empty) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new ParquetOutput(empty, bytes).finish();
    return bytes.toByteArray();
  }
}
