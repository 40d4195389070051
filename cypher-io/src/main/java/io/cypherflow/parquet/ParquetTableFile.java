package io.cypherflow.parquet;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Compression;
import io.cypherflow.files.InputFile;
import io.cypherflow.files.Storage;
import io.cypherflow.scan.ValueRange;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Values;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipException;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A Parquet file, whose pieces are runs of row groups. */
public final class ParquetTableFile implements TableFile {
  private static final int MAX_FOOTER = 64 << 20;

  private final InputFile input;
  private final ParquetMetadata footer;

  public ParquetTableFile(InputFile input) {
    this.input = input;
    try (ParquetFileReader reader = open(input)) {
      footer = reader.getFooter();
    } catch (IOException e) {
      throw unreadable(input.name(), e);
    }
    Limits.checkColumns(columns().size(), input.name());
    if (Set.copyOf(columns()).size() < columns().size()) {
      throw Errors.data(input.name() + " has two columns of one name");
    }
  }

  /** By its name, or by the mark at its start and the byte that no text has there. */
  public static boolean isAt(Path file) {
    return Compression.plainName(file).endsWith(".parquet")
        || new String(Storage.head(file, 5), StandardCharsets.ISO_8859_1).equals("PAR1\u0015");
  }

  private static ParquetFileReader open(InputFile input) {
    try {
      requireFooter(input);
      return ParquetStreams.reader(input.path());
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw unreadable(input.name(), e);
    }
  }

  private static void requireFooter(InputFile input) throws IOException {
    if (Compression.isCompressed(input.path())) {
      throw new ZipException("Parquet is not read from an archive. Unpack it first");
    }
    try (InputStream in = Storage.openAt(input.path(), Math.max(0, input.size() - 8))) {
      byte[] end = Arrays.copyOf(in.readNBytes(8), 8);
      String mark = new String(end, 4, 4, StandardCharsets.ISO_8859_1);
      if (!mark.equals("PAR1")) {
        throw new EOFException(
            mark.equals("PARE")
                ? "it is encrypted"
                : "it does not end as a Parquet file does. It may be cut short");
      } else if (ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt() > MAX_FOOTER) {
        throw new ZipException("its footer is longer than " + (MAX_FOOTER >> 20) + " MB");
      }
    }
  }

  /**
   * The library reports damage by all kinds of exception, and trusts the sizes that a file names.
   */
  static CypherException unreadable(String what, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String reason =
        cause instanceof StackOverflowError
            ? "it nests too deep"
            : cause instanceof OutOfMemoryError
                ? "it is damaged, or too large for this heap (-Xmx)"
                : cause instanceof IOException && cause.getMessage() != null
                    ? cause.getMessage()
                    : "it is damaged ("
                        + Errors.shorten(String.valueOf(failure.getMessage()), 200)
                        + ")";
    return new CypherException(
        ErrorKind.DATA_ERROR,
        "Cannot read " + what + ": " + reason,
        null,
        cause instanceof IOException ? cause : null);
  }

  @Override
  public InputFile input() {
    return input;
  }

  @Override
  public List<String> columns() {
    return footer.getFileMetaData().getSchema().getFields().stream().map(Type::getName).toList();
  }

  @Override
  public List<Piece> pieces(long size, Filter filter) {
    List<Piece> pieces = new ArrayList<>();
    List<Integer> groups = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < footer.getBlocks().size(); i++) {
      BlockMetaData group = footer.getBlocks().get(i);
      if (group.getRowCount() > 0 && filter.accepts(column -> range(group, column))) {
        groups.add(i);
        bytes += group.getCompressedSize() * (input.length() / input.size());
      }
      if (!groups.isEmpty() && (bytes >= size || i + 1 == footer.getBlocks().size())) {
        pieces.add(piece(input, List.copyOf(groups)));
        groups.clear();
        bytes = 0;
      }
    }
    return pieces;
  }

  private static Piece piece(InputFile input, List<Integer> groups) {
    return consumer -> {
      try (ParquetFileReader reader = open(input)) {
        ParquetRow row = new ParquetRow(input.name(), reader);
        groups.forEach(group -> row.readGroup(group, consumer));
      } catch (IOException e) {
        throw unreadable(input.name(), e);
      }
    };
  }

  @Override
  public boolean holdsIntegers(String column) {
    Type type = footer.getFileMetaData().getSchema().getType(column);
    return type.isPrimitive()
        && type.asPrimitiveType().getPrimitiveTypeName().name().matches("INT(32|64)");
  }

  /** Only for the types whose order in Parquet is their order in Cypher. */
  private static @Nullable ValueRange range(BlockMetaData group, String column) {
    for (ColumnChunkMetaData chunk : group.getColumns()) {
      if (chunk.getPath().size() == 1 && chunk.getPath().toDotString().equals(column)) {
        try {
          PrimitiveType type = chunk.getPrimitiveType();
          org.apache.parquet.column.statistics.Statistics<?> known = chunk.getStatistics();
          boolean ordered =
              !type.isRepetition(Type.Repetition.REPEATED)
                  && type.getPrimitiveTypeName() != PrimitiveType.PrimitiveTypeName.INT96
                  && !String.valueOf(type.getLogicalTypeAnnotation())
                      .matches("TIME\\(.*|INTERVAL|FLOAT16");
          return ordered && known != null && known.hasNonNullValue()
              ? new ValueRange(
                  bound(type, known.genericGetMin()), bound(type, known.genericGetMax()))
              : null;
        } catch (RuntimeException noValue) {
          return null;
        }
      }
    }
    return null;
  }

  private static Object bound(PrimitiveType type, Object raw) {
    return LeafValues.of(type)
        .apply(raw instanceof Binary ? raw : Objects.requireNonNull(Values.from(raw)));
  }
}
