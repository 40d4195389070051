package io.cypherflow.parquet;

import io.cypherflow.export.PartSink;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Restarts;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.InstantiationUtil;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Has each task write a {@link CellPacker}'s rows as a Parquet file. Cypher's columns have no
 * types, so a task guesses them from its first rows. It notes in a scratch file what shapes it has
 * seen. If later rows, or another task's, need other types, the job is run again with those.
 */
public final class ParquetSink extends RichOutputFormat<byte[]> {
  private static final long serialVersionUID = 1;

  /** So many bytes of rows decide the guess. */
  private static final long SAMPLE_BYTES = Thresholds.lowered(1 << 20);

  private final TableShape known;
  private final PerTask<UnaryOperator<@Nullable Object>> finishing;

  private final PartSink shapes;
  private final PartSink parts;
  private transient @Nullable Attempt attempt;

  /** Takes what earlier jobs have seen. Both folders are in the output's work folder. */
  public ParquetSink(
      TableShape known,
      PerTask<UnaryOperator<@Nullable Object>> finishing,
      Publication output,
      Path scratch,
      Path folder) {
    this.known = known.copy();
    this.finishing = finishing;
    shapes = new PartSink(output, scratch, "shape", new byte[0]);
    parts = new PartSink(output, folder, "parquet", new byte[0]);
  }

  @Override
  public void configure(Configuration parameters) {}

  @Override
  public void open(int task, int tasks) {

    shapes.open(task, tasks);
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
    try (InputStream shape = Storage.open(shapes.part(task))) {
      return InstantiationUtil.deserializeObject(shape, TableShape.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("The client cannot read what a task has written", e);
    }
  }

  /** What one run of a task holds. It leaves a part only if its guess was right to the end. */
  private final class Attempt {
    private final int task;
    private final CellRows rows = new CellRows(known.width(), finishing.create());
    private final TableShape shape = known.copy();
    private final List<byte[]> waiting = new ArrayList<>();
    private long bytes;

    private @Nullable MessageType guess;
    private @Nullable ParquetOutput output;

    Attempt(int task) {
      this.task = task;
    }

    void add(byte[] block) {
      waiting.add(block);
      bytes += block.length;
      if (bytes >= SAMPLE_BYTES) {
        Restarts.guard(this::encode);
      }
    }

    private void encode() {
      waiting.forEach(block -> shape.add(rows.of(block)));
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
      for (int i = 0; output != null && i < waiting.size(); i++) {
        // Mostly there is one block, which has just been unpacked.
        output.write(waiting.size() == 1 ? rows : rows.of(waiting.get(i)));
      }
      waiting.clear();
    }

    void finish() throws IOException {
      try {
        if (bytes > 0) {
          Restarts.guard(this::encode);
          shapes.writeRecord(InstantiationUtil.serializeObject(shape));
        }
      } finally {
        shapes.close();
        if (output != null) {
          output.finish();
        }
      }
    }
  }
}
