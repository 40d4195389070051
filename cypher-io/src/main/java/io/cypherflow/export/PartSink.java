package io.cypherflow.export;

import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Restarts;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Has each task write the bytes that it gets to a file of its own, in an output's work folder. */
public final class PartSink extends RichOutputFormat<byte[]> {
  private static final long serialVersionUID = 1;

  /** The names of all such files. */
  static final String NAMES = "part-\\d{5}\\.(csv|parquet|jsonl)";

  private final Publication output;
  private final Path folder;
  private final @Nullable String suffix;
  private final byte[] header;
  private int task;
  private transient @Nullable OutputStream out;

  /**
   * Takes what each file starts with. A task without bytes writes none. Without a suffix there is
   * one task, whose file has the folder's name.
   */
  public PartSink(Publication output, Path folder, @Nullable String suffix, byte[] header) {
    this.output = output;
    this.folder = folder;
    this.suffix = suffix;
    this.header = header.clone();
  }

  /** Starts a task's file. Only one in the draft is published, and so has to be synced. */
  public OutputStream create(int number) throws IOException {
    return folder.equals(output.draft())
        ? Storage.create(part(number))
        : Storage.createScratch(part(number));
  }

  public Path part(int number) {
    return suffix == null
        ? folder
        : Storage.child(folder, String.format(Locale.ROOT, "part-%05d.%s", number, suffix));
  }

  public static int taskOf(Path part) {
    return Integer.parseInt(part.getName().replaceAll("\\D", ""));
  }

  @Override
  public void configure(Configuration parameters) {}

  @Override
  public void open(int number, int tasks) {
    task = number;
    Restarts.guard(
        () -> {
          output.requireShared();
          // An earlier attempt may have had rows, and this one none.
          Storage.delete(part(task));
        });
  }

  @Override
  public void writeRecord(byte[] bytes) throws IOException {
    if (out == null && bytes.length > 0) {
      out = create(task);
      out.write(header);
    }
    if (out != null) {
      out.write(bytes);
    }
  }

  @Override
  public void close() throws IOException {
    OutputStream file = out;
    out = null;
    if (file != null) {
      file.close();
    }
  }
}
