package io.cypherflow.parquet;

import io.cypherflow.export.PartSink;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Restarts;
import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Thresholds;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.InstantiationUtil;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Has each task write a {@link BlockPacker}'s rows as a Parquet file. Cypher's columns have no
 * types, so a task guesses them from its first rows. It also keeps all rows in a scratch file, from
 * which {@link #rewrite} makes the part anew if later rows, or another task's, need other types.
 *
 * <pre>
 * scratch file = blocks of rows, each after its length; a zero; the columns' shapes; their length
 * </pre>
 */
public final class ParquetSink extends RichOutputFormat<byte[]> {
  private static final long serialVersionUID = 1;

  /** So many bytes of rows decide the guess. */
  private static final long SAMPLE_BYTES = Thresholds.lowered(1 << 20);

  private final List<String> columns;
  private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;
  private final boolean lossy;
  private final PartSink kept;
  private final PartSink parts;
  private transient @Nullable Attempt attempt;

  /** Both folders are in the output's work folder. */
  public ParquetSink(
      List<String> columns,
      PerTask<Function<byte[], List<@Nullable Object>>> decoder,
      boolean lossy,
      Publication output,
      Path scratch,
      Path folder) {
    this.columns = List.copyOf(columns);
    this.decoder = decoder;
    this.lossy = lossy;
    kept = new PartSink(output, scratch, "rows", new byte[0]);
    parts = new PartSink(output, folder, "parquet", new byte[0]);
  }

  @Override
  public void configure(Configuration parameters) {}

  @Override
  public void open(int task, int tasks) {
    kept.open(task, tasks);
    parts.open(task, tasks);
    attempt = new Attempt(task);
  }

  @Override
  public void writeRecord(byte[] block) throws IOException {
    Objects.requireNonNull(attempt).add(block);
  }

  @Override
  public void close() throws IOException {
    Attempt ending = attempt;
    attempt = null;
    if (ending != null) {
      ending.finish();
    }
  }

  public Path part(int task) {
    return parts.part(task);
  }

  /** Gives the shapes that a task has seen, once its job has ended. */
  public TableShape shapeOf(int task) throws IOException {
    Path file = kept.part(task);
    long end = Storage.status(file).getLen() - Integer.BYTES;
    try (DataInputStream last = new DataInputStream(Storage.openAt(file, end));
        InputStream shape = new BufferedInputStream(Storage.openAt(file, end - last.readInt()))) {
      return InstantiationUtil.deserializeObject(shape, TableShape.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("The client cannot read what a task has written", e);
    }
  }

  /** Writes a task's part again, with the types of the whole table. */
  public void rewrite(int task, TableShape whole) {
    Function<byte[], List<@Nullable Object>> decode = decoder.create();
    try (DataInputStream blocks = new DataInputStream(Storage.open(kept.part(task)));
        OutputStream file = parts.create(task)) {
      ParquetOutput out = new ParquetOutput(whole, file);
      for (int length = blocks.readInt(); length > 0; length = blocks.readInt()) {
        Cancellation.check();
        byte[] block = new byte[length];
        blocks.readFully(block);
        BlockPacker.rowsOf(block).forEach(row -> out.write(decode.apply(row)));
      }
      out.finish();
    } catch (IOException e) {
      throw Errors.data("Cannot write " + Storage.name(part(task)), e);
    }
  }

  /** What one run of a task holds. It leaves a part only if its guess was right to the end. */
  private final class Attempt {
    private final int task;
    private final Function<byte[], List<@Nullable Object>> decode = decoder.create();
    private final TableShape shape = new TableShape(columns, lossy);
    private final List<List<@Nullable Object>> rows = new ArrayList<>();
    private long bytes;
    private @Nullable MessageType guess;
    private @Nullable ParquetOutput output;

    Attempt(int task) {
      this.task = task;
    }

    void add(byte[] block) throws IOException {
      kept.writeRecord(new ByteSink().writeInt(block.length).toArray());
      kept.writeRecord(block);
      BlockPacker.rowsOf(block).forEach(row -> rows.add(decode.apply(row)));
      bytes += block.length;
      if (bytes >= SAMPLE_BYTES) {
        Restarts.guard(this::encode);
      }
    }

    private void encode() {
      rows.forEach(shape::add);
      if (guess == null) {
        guess = shape.schema();
        try {
          output = new ParquetOutput(shape, parts.create(task));
        } catch (IOException e) {
          throw Storage.cannotWrite(part(task), e);
        }
      } else if (output != null && !guess.equals(shape.schema())) {
        output.finish();
        output = null;
        Storage.delete(part(task));
      }
      if (output != null) {
        rows.forEach(output::write);
      }
      rows.clear();
    }

    void finish() throws IOException {
      try {
        if (bytes > 0) {
          Restarts.guard(this::encode);
          byte[] seen = InstantiationUtil.serializeObject(shape);
          kept.writeRecord(new ByteSink().writeInt(0).write(seen).writeInt(seen.length).toArray());
        }
      } finally {
        kept.close();
        if (output != null) {
          output.finish();
        }
      }
    }
  }
}
