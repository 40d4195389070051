package io.cypherflow.export;

import io.cypherflow.files.Storage;
import io.cypherflow.flow.Restarts;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Has each task write the bytes that it gets to a file of its own, in a folder that the client has
 * made.
 */
public final class PartSink extends RichOutputFormat<byte[]> {
  private static final long serialVersionUID = 1;

  /** The names of all such files. */
  static final String NAMES = "part-\\d{5}\\.(csv|parquet)";

  private final Path folder;
  private final String suffix;
  private final byte[] header;
  private int task;
  private transient @Nullable OutputStream out;

  /** Takes what each file starts with. A task without bytes writes none. */
  public PartSink(Path folder, String suffix, byte[] header) {
    this.folder = folder;
    this.suffix = suffix;
    this.header = header.clone();
  }

  public Path part(int number) {
    return Storage.child(folder, String.format(Locale.ROOT, "part-%05d.%s", number, suffix));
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
          if (!Storage.exists(folder)) {
            throw Errors.data(
                "A task does not see "
                    + Storage.name(folder)
                    + ". The client and all task managers must share the output's folder.");
          }
          // An earlier attempt may have had rows, and this one none.
          Storage.delete(part(task));
        });
  }

  @Override
  public void writeRecord(byte[] bytes) throws IOException {
    if (out == null && bytes.length > 0) {
      out = Storage.create(part(task));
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
