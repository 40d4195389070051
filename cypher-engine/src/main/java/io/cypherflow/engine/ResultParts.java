package io.cypherflow.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.export.PartSink;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.parquet.ParquetOutput;
import io.cypherflow.parquet.ParquetSink;
import io.cypherflow.parquet.TableShape;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.io.OutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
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
    if (run(table.formatted(table.inOrder(table.rows()), format), folder, sink).isEmpty()) {
      Storage.write(sink.part(0), start);
    }
  }

  /** Gives the files. A second job runs only if some task has guessed the columns' types wrong. */
  public static List<Path> writeParquet(
      TableResult table, Publication output, Path scratch, Path folder, boolean lossy)
      throws IOException {
    ParquetSink sink =
        new ParquetSink(table.columns(), table.finishing(), lossy, output, scratch, folder);
    TableShape whole = new TableShape(table.columns(), lossy);
    Map<Integer, TableShape> shapes = new TreeMap<>();
    DataSet<byte[]> blocks = table.cells();
    for (int task : run(blocks, scratch, sink)) {
      shapes.put(task, sink.shapeOf(task));
    }
    if (shapes.isEmpty()) {
      new ParquetOutput(whole, Storage.create(sink.part(0))).finish();
      return List.of(sink.part(0));
    }
    shapes.values().forEach(whole::merge);
    List<Integer> wrong =
        shapes.entrySet().stream()
            .filter(
                it -> !whole.hasTypesOf(it.getValue()) || !Storage.exists(sink.part(it.getKey())))
            .map(Map.Entry::getKey)
            .toList();
    if (!wrong.isEmpty()) {
      ExecutionEnvironment environment = blocks.getExecutionEnvironment();
      DataSet<byte[]> nothing =
          Flows.flatMap(
              new WorkItems(environment, wrong.size()),
              "Write Parquet again",
              () -> (item, out) -> sink.rewrite(wrong.get(WorkItems.number(item)), whole));
      Jobs.await(
          environment, "Cypherflow Parquet", () -> nothing.output(new DiscardingOutputFormat<>()));
    }
    return shapes.keySet().stream().map(sink::part).toList();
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
