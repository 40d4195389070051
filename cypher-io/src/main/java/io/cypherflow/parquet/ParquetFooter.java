package io.cypherflow.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;

/**
 * The end of a Parquet file, which describes all the rest.
 *
 * @param unknown the columns with a logical type that is newer than the library. They fail only the
 *     queries that read them.
 */
record ParquetFooter(ParquetMetadata metadata, WriterHints hints, Set<String> unknown) {
  private static final int MAX_BYTES = 64 << 20;

  /** The footer's length and the file's mark. */
  private static final int END_BYTES = 8;

  static ParquetFooter of(InputFile input) throws IOException {
    FileMetaData raw;
    try (InputStream in = Storage.openAt(input.path(), input.size() - END_BYTES - length(input))) {
      raw = Util.readFileMetaData(new BufferedInputStream(in), MAX_BYTES);
    }
    Set<String> unknown = new HashSet<>();
    String column = "";
    int inside = 0;
    for (SchemaElement element : raw.getSchema().subList(1, raw.getSchemaSize())) {
      column = inside == 0 ? element.getName() : column;
      inside = Math.max(0, inside - 1) + element.getNum_children();
      if (element.isSetLogicalType() && !element.getLogicalType().isSet()) {
        element.unsetLogicalType();
        unknown.add(column);
      }
    }
    ParquetMetadata metadata = new ParquetMetadataConverter().fromParquetMetadata(raw);
    return new ParquetFooter(metadata, WriterHints.of(metadata), unknown);
  }

  private static int length(InputFile input) throws IOException {
    if (Compression.isCompressed(input.path())) {
      throw new ZipException("Parquet is not read from an archive. Unpack it first");
    }
    try (InputStream in = Storage.openAt(input.path(), Math.max(0, input.size() - END_BYTES))) {
      byte[] end = Arrays.copyOf(in.readNBytes(END_BYTES), END_BYTES);
      String mark = new String(end, 4, 4, ISO_8859_1);
      int length = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt();
      if (!mark.equals("PAR1")) {
        throw new EOFException(
            mark.equals("PARE")
                ? "it is encrypted"
                : "it does not end as a Parquet file does. It may be cut short");
      } else if (length > MAX_BYTES) {
        throw new ZipException("its footer is longer than " + (MAX_BYTES >> 20) + " MB");
      } else if (length < 0 || length > input.size() - END_BYTES) {
        throw new EOFException("it is damaged (its footer is longer than the file)");
      }
      return length;
    }
  }

  MessageType schema() {
    return metadata.getFileMetaData().getSchema();
  }

  List<String> columns() {
    return Stream.concat(
            hints.ranges().keySet().stream(),
            schema().getFields().stream().map(org.apache.parquet.schema.Type::getName))
        .toList();
  }
}
