package io.cypherflow.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.engine.RowFormats;
import io.cypherflow.engine.RowReceiver;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.util.stream.IntStream;
import org.apache.flink.api.common.io.FileOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.DataSink;
import org.apache.flink.api.java.operators.SingleInputOperator;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.types.Row;

/** A table's rows, on which Flink's {@code writeAsCsv} works. By itself it takes only tuples. */
public final class TableRows extends SingleInputOperator<Row, Row, TableRows> {
  public TableRows(DataSet<Row> rows) {
    super(rows, rows.getType());
  }

  @Override
  protected org.apache.flink.api.common.operators.Operator<Row> translateToDataFlow(
      org.apache.flink.api.common.operators.Operator<Row> input) {
    return input;
  }

  @Override
  public DataSink<Row> writeAsCsv(String path, String rowDelimiter, String fieldDelimiter) {
    return writeAsCsv(path, rowDelimiter, fieldDelimiter, FileSystem.WriteMode.NO_OVERWRITE);
  }

  @Override
  public DataSink<Row> writeAsCsv(String path, FileSystem.WriteMode mode) {
    return writeAsCsv(path, "\n", ",", mode);
  }

  @Override
  public DataSink<Row> writeAsCsv(
      String path, String rowDelimiter, String fieldDelimiter, FileSystem.WriteMode mode) {
    if (fieldDelimiter.length() != 1) {
      throw Errors.argument("The fields of a CSV file are separated by one character");
    }
    Lines lines =
        new Lines(new Path(path), RowFormats.csv(fieldDelimiter.charAt(0), true), rowDelimiter);
    lines.setWriteMode(mode);
    return output(lines);
  }

  private static final class Lines extends FileOutputFormat<Row> {
    private static final long serialVersionUID = 1;
    private final RowReceiver.RowFormat format;
    private final String ending;

    Lines(Path path, RowReceiver.RowFormat format, String ending) {
      super(path);
      this.format = format;
      this.ending = ending;
    }

    @Override
    public void writeRecord(Row row) throws IOException {
      String line =
          RowFormats.line(
              format, IntStream.range(0, row.getArity()).mapToObj(row::getField).toList());
      stream.write((line.substring(0, line.length() - 1) + ending).getBytes(UTF_8));
    }
  }
}
