package io.cypherflow.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.export.PartSink;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Chain;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.parquet.ParquetOutput;
import io.cypherflow.parquet.ParquetSink;
import io.cypherflow.parquet.TableShape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.io.OutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.core.fs.Path;

/**
 * Has tasks write a table as files, so that no row passes through the client. After {@code ORDER
 * BY}, the files' names are in the order of their rows.
 */
public final class ResultParts {
  private ResultParts() {}

  /** Runs the job. Each file starts with the header. */
  public static void writeCsv(
      TableResult table, Publication output, String header, RowReceiver.RowFormat format)
      throws IOException {
    byte[] start = header.getBytes(UTF_8);
    Path folder = output.draft();
    PartSink sink = new PartSink(output, folder, "csv", start);
    if (run(table.formatted(Chain.over(table.inOrder(table.rows())), format), folder, sink)
        .isEmpty()) {
      Storage.write(sink.part(0), start);
    }
  }

  /** Gives the files. A second job runs only if some task has guessed the columns' types wrong. */
  public static List<Path> writeParquet(
      TableResult table, Publication output, Path scratch, Path folder, boolean lossy)
      throws IOException {
    TableShape whole = new TableShape(table.columns(), lossy);
    DataSet<byte[]> blocks = table.cells();
    // Shapes only widen, so this ends even if random values give each job other rows.
    while (true) {
      ParquetSink sink = new ParquetSink(whole, table.finishing(), output, scratch, folder);
      List<Integer> tasks = run(blocks, scratch, sink);
      if (tasks.isEmpty()) {
        new ParquetOutput(whole, Storage.create(sink.part(0))).finish();
        return List.of(sink.part(0));
      }
      List<TableShape> shapes = new ArrayList<>();
      for (int task : tasks) {
        shapes.add(sink.shapeOf(task));
      }
      shapes.forEach(whole::merge);
      List<Path> parts = tasks.stream().map(sink::part).toList();
      if (shapes.stream().allMatch(whole::hasTypesOf) && parts.stream().allMatch(Storage::exists)) {
        return parts;
      }
    }
  }

  /** Gives the tasks that have left a file in the folder. */
  private static List<Integer> run(DataSet<byte[]> bytes, Path folder, OutputFormat<byte[]> sink) {
    Jobs.await(
        bytes.getExecutionEnvironment(),
        TableResult.JOB,
        () -> bytes.output(sink).name("Write the parts"));
    return Storage.exists(folder)
        ? Storage.files(folder).stream()
            .map(file -> PartSink.taskOf(file.getPath()))
            .distinct()
            .toList()
        : List.of();
  }
}
