package io.cypherflow.parquet;

import io.cypherflow.CypherException;
import io.cypherflow.input.InputFile;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Writes rows as a Parquet file. */
public final class ParquetOutput {
  /** Each task holds a row group until it is full. */
  private static final long GROUP_BYTES = 32 << 20;

  private static final ParquetProperties SETTINGS =
      ParquetProperties.builder().withSizeStatisticsEnabled(false).build();

  private final List<ColumnSpelling> columns;
  private final MessageType schema;
  private final ParquetFileWriter file;
  private final CompressionCodecFactory.BytesInputCompressor compressor =
      new PageCodecs().getCompressor(CompressionCodecName.SNAPPY);
  private @Nullable RowGroup group;

  public ParquetOutput(TableShape shape, OutputStream out) {
    columns = shape.spellings();
    schema = shape.schema();
    try {
      file = start(schema, out);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static ParquetFileWriter start(MessageType schema, OutputStream out) throws IOException {
    ParquetFileWriter file =
        new ParquetFileWriter(
            ParquetStreams.output(out),
            schema,
            ParquetFileWriter.Mode.CREATE,
            GROUP_BYTES,
            0,
            null,
            SETTINGS);
    file.start();
    return file;
  }

  void write(CellRows rows) {
    try {
      RowGroup open = group != null ? group : new RowGroup();
      group = open;
      open.add(rows);
      if (open.bytes() >= GROUP_BYTES) {
        open.write();
        group = null;
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Also closes the stream. */
  public void finish() {
    try (file) {
      if (group != null) {
        group.write();
      }
      file.end(Map.of());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * The pages of all columns. Those that are not {@link PlainPages} go through the library's
   * records.
   */
  private final class RowGroup {
    private final ColumnChunkPageWriteStore pages =
        new ColumnChunkPageWriteStore(
            compressor, schema, SETTINGS.getAllocator(), SETTINGS.getColumnIndexTruncateLength());
    private final Map<Integer, PlainPages> plain = new TreeMap<>();
    private final List<Integer> others = new ArrayList<>();
    private final ColumnWriteStore encoders;
    private final RecordConsumer records;
    private long count;

    RowGroup() {
      for (int i = 0; i < columns.size(); i++) {
        Type type = columns.get(i).type();
        if (PlainPages.encodes(type)) {
          PageWriter writer =
              pages.getPageWriter(schema.getColumnDescription(new String[] {type.getName()}));
          plain.put(i, new PlainPages(type.asPrimitiveType(), writer));
        } else {
          others.add(i);
        }
      }
      MessageType rest = new MessageType("rest", others.stream().map(schema::getType).toList());
      encoders = SETTINGS.newColumnWriteStore(rest, pages);
      records = new ColumnIOFactory().getColumnIO(rest).getRecordWriter(encoders);
    }

    void add(CellRows rows) throws IOException {
      for (Map.Entry<Integer, PlainPages> column : plain.entrySet()) {
        column.getValue().add(rows, column.getKey());
      }
      for (int row = 0; !others.isEmpty() && row < rows.size(); row++) {
        records.startMessage();
        for (int i = 0; i < others.size(); i++) {
          columns.get(others.get(i)).write(records, i, rows.get(others.get(i), row));
        }
        records.endMessage();
      }
      count += rows.size();
    }

    long bytes() {
      return encoders.getBufferedSize()
          + plain.values().stream().mapToLong(PlainPages::bytes).sum();
    }

    void write() throws IOException {
      records.flush();
      encoders.flush();
      for (PlainPages column : plain.values()) {
        column.flush();
      }
      file.startBlock(count);
      pages.flushToFileWriter(file);
      file.endBlock();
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
    try (ParquetFileWriter whole = start(schema, out)) {
      for (Path part : parts) {
        try (ParquetFileReader reader = reader(part)) {
          reader.appendTo(whole);
        }
      }
      whole.end(Map.of());
    }
  }

  private static ParquetFileReader reader(Path part) throws IOException {
    return ParquetStreams.reader(part, ParquetFooter.of(InputFile.at(part)).metadata());
  }
}
