package io.cypherflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.aggregate.SortRows;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Restarts;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.values.ByteSink;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.flink.api.common.io.FinalizeOnMaster;
import org.apache.flink.api.common.io.InitializeOnMaster;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes lines to the files that they name, and has the job manager publish the folder once the
 * whole job has succeeded. Each task has files of its own. It gets their lines file by file, so
 * that only one is open however many labels there are.
 */
final class LineSink extends RichOutputFormat<byte[]>
    implements InitializeOnMaster, FinalizeOnMaster {
  private final Publication output;
  private final List<String> folders;
  private final List<String> files;
  private String part = "";
  private String openName = "";
  private transient @Nullable OutputStream out;

  /** Takes the folders and files that must exist even without a line. */
  LineSink(Publication output, List<String> folders, List<String> files) {
    this.output = output;
    this.folders = folders;
    this.files = files;
  }

  /** A line starts with a hash of its file's name, which sorts faster than the name. */
  static byte[] encode(Format.Line line) {
    return new ByteSink()
        .writeId(VertexKeys.id("file", line.file()))
        .writeSized(line.file().getBytes(UTF_8))
        .writeSized(line.header().getBytes(UTF_8))
        .writeSized(line.text().getBytes(UTF_8))
        .toArray();
  }

  static DataSet<byte[]> byFile(DataSet<byte[]> lines) {
    return Flows.flatMap(
        lines, "Sort", () -> SortRows.by(RowKey.range(0, Embeddings.ID_BYTES).open()));
  }

  @Override
  public void configure(Configuration parameters) {}

  /** Also runs when another job manager takes the job over, and counts attempts from zero again. */
  @Override
  public void initializeGlobal(int tasks) throws IOException {
    Restarts.guard(output::requireShared);
    Storage.delete(output.draft());
    for (String file : files) {
      Storage.write(Storage.child(output.draft(), file), new byte[0]);
    }
  }

  @Override
  public void open(int task, int tasks) {
    part = String.valueOf(task + 1);
    // On its own disk a task would write what the job manager never publishes.
    Restarts.guard(output::requireShared);
    // A second attempt may get other labels, and would leave the first one's files standing.
    if (getRuntimeContext().getTaskInfo().getAttemptNumber() > 0) {
      deleteOwnParts(output.draft());
    }
  }

  private void deleteOwnParts(Path folder) {
    for (FileStatus entry : Storage.entriesIfAny(folder)) {
      String name = entry.getPath().getName();
      if (entry.isDir()) {
        deleteOwnParts(entry.getPath());
      } else if (name.equals(part) || name.endsWith("-" + part + ".csv")) {
        Storage.delete(entry.getPath());
      }
    }
  }

  @Override
  public void writeRecord(byte[] line) throws IOException {
    ByteSource in = new ByteSource(line, Embeddings.ID_BYTES);
    String name = in.readString();
    byte[] header = in.readSized();
    if (out == null || !name.equals(openName)) {
      close();
      out = Storage.create(Storage.child(output.draft(), name.replace(Format.PART, part)));
      openName = name;
      out.write(header);
    }
    out.write(in.readSized());
  }

  @Override
  public void close() throws IOException {
    OutputStream file = out;
    out = null;
    if (file != null) {
      file.close();
    }
  }

  @Override
  public void finalizeGlobal(int tasks) {
    Restarts.guard(
        () -> {
          output.requireShared();
          folders.forEach(folder -> keep(Storage.child(output.draft(), folder)));
          keep(output.draft());
          output.publishAndClear();
        });
  }

  /** An object store has no empty folders. All readers pass over a name with an underscore. */
  private static void keep(Path folder) {
    if (Storage.entriesIfAny(folder).isEmpty()) {
      Storage.touch(Storage.child(folder, ExportedFolders.EMPTY));
    }
  }
}
