package io.cypherflow.results;

import io.cypherflow.engine.ResultParts;
import io.cypherflow.engine.RowFormats;
import io.cypherflow.engine.RowReceiver;
import io.cypherflow.engine.TableResult;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.parquet.ParquetOutput;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Leaves a table to the tasks of its job, which write it as the files of a folder. A script may
 * have only one.
 *
 * @param csv null for Parquet
 * @param joined whether the parts then become one file
 */
public record PartWriter(
    PendingOutput output, RowReceiver.@Nullable RowFormat csv, boolean lossy, boolean joined)
    implements ResultWriter {
  @Override
  public void table(TableResult table, @Nullable Path shared) throws IOException {
    if (table.columns().isEmpty()) {
      return;
    }
    Path rows = Storage.child(output.scratch(), "rows");
    try {
      if (csv != null) {
        ResultParts.writeCsv(
            table, output.publication(), RowFormats.line(csv, table.columns()), csv);
      } else if (joined) {
        ParquetOutput.join(
            ResultParts.writeParquet(
                table, output.publication(), rows, Storage.child(output.scratch(), "parts"), lossy),
            Storage.create(output.draft()));
      } else {
        ResultParts.writeParquet(table, output.publication(), rows, output.draft(), lossy);
      }
    } catch (IOException e) {
      throw output.failure(e);
    }
  }

  @Override
  public void start(List<String> columns) {
    throw Errors.argument("A plan is no table. Leave out --format and --output.");
  }

  @Override
  public void row(List<@Nullable Object> values) {
    throw new IllegalStateException("No table was started");
  }

  @Override
  public void end() {
    throw new IllegalStateException("No table was started");
  }
}
