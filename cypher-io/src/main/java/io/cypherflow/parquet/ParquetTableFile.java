package io.cypherflow.parquet;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import io.cypherflow.scan.ValueRange;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A Parquet file, whose pieces are runs of row groups. */
public final class ParquetTableFile implements TableFile {

  private final InputFile input;
  private final ParquetFooter footer;

  public ParquetTableFile(InputFile input) {
    requireHadoop();
    this.input = input;
    footer = footerOf(input);
    Limits.checkColumns(columns().size(), input.name());
    if (Set.copyOf(columns()).size() < columns().size()) {
      throw Errors.data(input.name() + " has two columns of one name");
    }
  }

  /** A program that needs no Parquet may leave Hadoop out, whose classes Parquet's own name. */
  private static void requireHadoop() {
    if (ParquetTableFile.class.getResource("/org/apache/hadoop/conf/Configuration.class") == null) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "Parquet needs org.apache.hadoop:hadoop-client-api, which is not on the class path.");
    }
  }

  /** By its name, or by the mark at its start and the byte that no text has there. */
  public static boolean isAt(Path file) {
    return Compression.plainName(file).endsWith(".parquet")
        || new String(Storage.head(file, 5), StandardCharsets.ISO_8859_1).equals("PAR1\u0015");
  }

  private static ParquetFooter footerOf(InputFile input) {
    try {
      return ParquetFooter.of(input);
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw unreadable(input.name(), e);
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
    return footer.columns();
  }

  @Override
  public List<Piece> pieces(long size, Filter filter) {
    List<Piece> pieces = new ArrayList<>();
    List<Integer> groups = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < footer.metadata().getBlocks().size(); i++) {
      BlockMetaData group = footer.metadata().getBlocks().get(i);
      if (group.getRowCount() > 0
          && filter.accepts(column -> isPlain(column) ? range(group, column) : null)) {
        groups.add(i);
        bytes += group.getCompressedSize() * (input.length() / input.size());
      }
      if (!groups.isEmpty() && (bytes >= size || i + 1 == footer.metadata().getBlocks().size())) {
        pieces.add(piece(input, List.copyOf(groups)));
        groups.clear();
        bytes = 0;
      }
    }
    return pieces;
  }

  private static Piece piece(InputFile input, List<Integer> groups) {
    return consumer -> {
      ParquetFooter footer = footerOf(input);
      try (ParquetFileReader reader = ParquetStreams.reader(input.path(), footer.metadata())) {
        ParquetRow row = new ParquetRow(input.name(), footer, reader);
        groups.forEach(group -> row.readGroup(group, consumer));
      } catch (IOException e) {
        throw unreadable(input.name(), e);
      }
    };
  }

  private boolean isPlain(String column) {
    return !footer.hints().changes(column) && !footer.unknown().contains(column);
  }

  @Override
  public boolean holdsIntegers(String column) {
    if (!isPlain(column)) {
      return footer.hints().ranges().containsKey(column);
    }
    Type type = footer.schema().getType(column);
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
    Object value =
        LeafValues.of(type).apply(raw instanceof Binary ? raw : requireNonNull(Values.from(raw)));
    return requireNonNull(Decimals.rounded(value));
  }
}
