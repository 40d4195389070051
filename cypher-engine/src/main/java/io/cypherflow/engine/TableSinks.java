package io.cypherflow.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.export.ExportedFolders;
import io.cypherflow.export.PartSink;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Restarts;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.parquet.ParquetKernels;
import io.cypherflow.parquet.TableShape;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.io.FinalizeOnMaster;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Adds a sink that writes a table, and starts no job. The output appears once the job has
 * succeeded.
 *
 * @param path a file, which one task writes, or with a {@code /} at its end a folder of parts
 */
public record TableSinks(TableResult table, String path, boolean overwrite) {
  public void csv(boolean guardsFormulas) {
    RowReceiver.RowFormat format = RowFormats.csv(guardsFormulas);
    text(format, "csv", RowFormats.line(format, table.columns()).getBytes(UTF_8));
  }

  public void jsonLines() {
    text(RowFormats.jsonLines(table.columns()), "jsonl", new byte[0]);
  }

  private void text(RowReceiver.RowFormat format, String suffix, byte[] header) {
    add(table.formatted(arranged(table.rows()), format), suffix, header, header);
  }

  public void parquet(boolean lossy) {
    TableShape empty = new TableShape(table.columns(), lossy);
    PerTask<UnaryOperator<@Nullable Object>> finishing = table.finishing();
    Branches rows = Branches.of(Chain.over(table.rows()));
    DataSet<byte[]> shapes =
        table
            .packed(rows.read())
            .then("Find the types", task -> ParquetKernels.shaping(empty, finishing.create()))
            .build();
    DataSet<byte[]> bytes =
        table
            .packed(arranged(rows.read().build()))
            .then(
                "Encode",
                task ->
                    ParquetKernels.encoding(
                        empty, task.broadcast(0, (pages, memory) -> pages), finishing.create()),
                List.of(shapes),
                null)
            .build();
    add(bytes, "parquet", new byte[0], ParquetKernels.withoutRows(empty));
  }

  private boolean isFolder() {
    return path.endsWith("/");
  }

  private Chain arranged(DataSet<byte[]> rows) {
    return isFolder() ? Chain.over(table.inOrder(rows)) : table.inOneTask(rows);
  }

  private void add(DataSet<byte[]> bytes, String suffix, byte[] header, byte[] withoutRows) {
    if (table.columns().isEmpty()) {
      throw Errors.argument("The statement returns nothing, so there is no table to write");
    }
    try (PendingOutput pending =
        isFolder()
            ? ExportedFolders.start(Storage.path(path), overwrite, true)
            : PendingOutput.file(Storage.path(path), overwrite, true)) {
      PartSink parts =
          new PartSink(pending.publication(), pending.draft(), isFolder() ? suffix : null, header);
      bytes
          .output(new Sink(parts, pending.publication(), withoutRows))
          .name("Write the table")
          .setParallelism(isFolder() ? ExecutionConfig.PARALLELISM_DEFAULT : 1);
      pending.leaveToJob();
    }
  }

  private static final class Sink extends RichOutputFormat<byte[]> implements FinalizeOnMaster {
    private static final long serialVersionUID = 1;
    private final PartSink parts;
    private final Publication output;

    private final byte[] withoutRows;

    Sink(PartSink parts, Publication output, byte[] withoutRows) {
      this.parts = parts;
      this.output = output;

      this.withoutRows = withoutRows;
    }

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(int task, int tasks) {
      parts.open(task, tasks);
    }

    @Override
    public void writeRecord(byte[] bytes) throws IOException {
      parts.writeRecord(bytes);
    }

    @Override
    public void close() throws IOException {
      parts.close();
    }

    @Override
    public void finalizeGlobal(int tasks) throws IOException {
      if (IntStream.range(0, tasks).mapToObj(parts::part).noneMatch(Storage::exists)) {
        Storage.write(parts.part(0), withoutRows);
      }
      Restarts.guard(output::publishAndClear);
    }
  }
}
