package io.cypherflow.engine;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.embedding.RowFile;
import io.cypherflow.files.Storage;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Carries rows from a job's tasks to its client through one file for each task, so that a result
 * need not fit in memory. Both must see the folder. Files that are each sorted are merged.
 */
public final class Spool implements AutoCloseable {
  private final Path folder;

  private final List<Part> parts = new ArrayList<>();
  private final PriorityQueue<Part> unread =
      new PriorityQueue<>((a, b) -> Arrays.compareUnsigned(a.key, b.key));

  public Spool(Path folder) {
    this.folder = folder;
  }

  public void write(DataSet<byte[]> rows, boolean inOneTask) {
    rows.output(new Sink(folder))
        .name("Spool the result")
        .setParallelism(inOneTask ? 1 : ExecutionConfig.PARALLELISM_DEFAULT);
  }

  /** Opens the rows after the job. They come in the order of their keys if there is a key. */
  void open(@Nullable UnaryOperator<byte[]> order) {
    try {
      for (FileStatus file : Storage.files(folder)) {
        parts.add(new Part(new RowFile.Reader(Storage.open(file.getPath())), order));
      }
      for (Part part : parts) {
        if (ByteBuffer.wrap(requireNonNull(part.in.next())).getInt() != parts.size()) {
          throw new IOException("some parts are missing. All machines must share that folder");
        } else if (part.advance()) {
          unread.add(part);
        }
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Null after the last row. */
  byte @Nullable [] next() {
    Cancellation.check();
    Part part = unread.poll();
    if (part == null) {
      return null;
    }
    byte[] row = part.row;
    try {
      if (part.advance()) {
        unread.add(part);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    return row;
  }

  private CypherException unreadable(IOException cause) {
    return Errors.data("Cannot read the result from " + Storage.name(folder), cause);
  }

  @Override
  public void close() {
    parts.forEach(part -> IOUtils.closeQuietly(part.in));
    Storage.delete(folder);
  }

  private static final class Part {
    private final RowFile.Reader in;
    private final @Nullable UnaryOperator<byte[]> order;
    private byte[] row = {};
    private byte[] key = {};

    Part(RowFile.Reader in, @Nullable UnaryOperator<byte[]> order) {
      this.in = in;
      this.order = order;
    }

    boolean advance() throws IOException {
      byte[] next = in.next();
      if (next == null) {
        return false;
      }
      row = next;
      key = order == null ? key : order.apply(row);
      return true;
    }
  }

  /** Writes the number of tasks, and then the rows. A new attempt starts over. */
  private static final class Sink extends RichOutputFormat<byte[]> {
    private static final long serialVersionUID = 1;

    private final Path folder;
    private transient RowFile.@Nullable Writer out;

    Sink(Path folder) {
      this.folder = folder;
    }

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(int task, int tasks) throws IOException {
      out = new RowFile.Writer(Storage.createScratch(new Path(folder, "part-" + task)));
      out.write(new ByteSink().writeInt(tasks).toArray());
    }

    @Override
    public void writeRecord(byte[] row) throws IOException {
      requireNonNull(out).write(row);
    }

    @Override
    public void close() throws IOException {
      RowFile.Writer file = out;
      out = null;
      if (file != null) {
        file.close();
      }
    }
  }
}
