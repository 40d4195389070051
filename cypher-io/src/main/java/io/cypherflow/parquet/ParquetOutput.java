package io.cypherflow.parquet;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.input.InputFile;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Writes rows as a Parquet file. */
public final class ParquetOutput {
  /** Each task holds a row group until it is full. */
  private static final long GROUP_BYTES = 32 << 20;

  private final ParquetWriter<CellRows> writer;

  public ParquetOutput(TableShape shape, OutputStream out) {
    try {
      writer =
          new Builder(ParquetStreams.output(out), shape.spellings())
              .withConf(new PlainParquetConfiguration())
              .withCodecFactory(new PageCodecs())
              .withCompressionCodec(CompressionCodecName.SNAPPY)
              .withRowGroupSize(GROUP_BYTES)
              .withSizeStatisticsEnabled(false)
              .build();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void write(CellRows rows) {
    try {
      for (rows.row = 0; rows.row < rows.size(); rows.row++) {
        writer.write(rows);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Also closes the stream. */
  public void finish() {
    try {
      writer.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static CypherException failure(IOException cause) {
    return Errors.data("Cannot write Parquet", cause);
  }

  /** Joins files of one schema, without decoding them. There must be at least one. */
  public static void join(List<Path> parts, OutputStream out) throws IOException {
    MessageType schema;
    try (ParquetFileReader first = reader(parts.get(0))) {
      schema = first.getFileMetaData().getSchema();
    }
    try (ParquetFileWriter whole =
        new ParquetFileWriter(
            ParquetStreams.output(out),
            schema,
            ParquetFileWriter.Mode.CREATE,
            GROUP_BYTES,
            0,
            null,
            org.apache.parquet.column.ParquetProperties.builder().build())) {
      whole.start();
      for (Path part : parts) {
        try (ParquetFileReader reader = reader(part)) {
          reader.appendTo(whole);
        }
      }
      whole.end(Map.of());
    }
  }

  private static final class Builder extends ParquetWriter.Builder<CellRows, Builder> {
    private final List<ColumnSpelling> columns;

    Builder(OutputFile file, List<ColumnSpelling> columns) {
      super(file);
      this.columns = columns;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<CellRows> getWriteSupport(ParquetConfiguration settings) {
      return new RowSupport(columns);
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    protected WriteSupport<CellRows> getWriteSupport(
        org.apache.hadoop.conf.Configuration settings) {
      return new RowSupport(columns);
    }
  }

  private static final class RowSupport extends WriteSupport<CellRows> {
    private final List<ColumnSpelling> columns;
    private @Nullable RecordConsumer consumer;

    RowSupport(List<ColumnSpelling> columns) {
      this.columns = columns;
    }

    @Override
    public WriteContext init(ParquetConfiguration settings) {
      return context();
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    public WriteContext init(org.apache.hadoop.conf.Configuration settings) {
      return context();
    }

    private WriteContext context() {
      return new WriteContext(
          new MessageType("result", columns.stream().map(ColumnSpelling::type).toList()), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer out) {
      consumer = out;
    }

    @Override
    public void write(CellRows rows) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int i = 0; i < columns.size(); i++) {
        columns.get(i).writeCell(out, i, rows);
      }
      out.endMessage();
    }
  }

  private static ParquetFileReader reader(Path part) throws IOException {
    return ParquetStreams.reader(part, ParquetFooter.of(InputFile.at(part)).metadata());
  }
}
