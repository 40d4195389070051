package io.cypherflow.parquet;

import io.cypherflow.tables.TableRow;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Walks through row groups. A column's pages are read from the file when it is first asked for. */
final class ParquetRow implements TableRow {
  private final String file;
  private final ParquetFooter footer;
  private final ParquetFileReader reader;
  private final MessageType schema;
  private final List<String> columns;
  private final Map<String, GroupColumn> open = new HashMap<>();

  private int group;
  private long first;
  private long row;

  ParquetRow(String file, ParquetFooter footer, ParquetFileReader reader) {
    this.footer = footer;
    this.file = file;
    this.reader = reader;
    schema = reader.getFileMetaData().getSchema();
    columns = footer.columns();
  }

  void readGroup(int number, Consumer<TableRow> consumer) {
    List<BlockMetaData> groups = reader.getRowGroups();
    group = number;
    first = groups.subList(0, number).stream().mapToLong(BlockMetaData::getRowCount).sum();
    open.clear();

    long rows = groups.get(number).getRowCount();
    for (row = 0; row < rows; row++) {
      if ((row & 0xFFF) == 0) {
        Cancellation.check();
      }
      consumer.accept(this);
    }
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public @Nullable Object get(String column) {
    try {
      return cells(column).at(row);
    } catch (LeafValues.Unreadable e) {
      throw Errors.data(
          "Column `"
              + column
              + "` on "
              + place()
              + " "
              + e.getMessage()
              + ". Leave the column out, or cast it when you write the file.");
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw ParquetTableFile.unreadable("column `" + column + "` on " + place(), e);
    }
  }

  @Override
  public long number() {
    return first + row;
  }

  @Override
  public String place() {
    return "row " + (number() + 1) + " of " + file;
  }

  private GroupColumn cells(String column) throws IOException {
    GroupColumn cells = open.get(column);
    if (cells == null) {
      cells = cellsOf(column);
      open.put(column, cells);
    }

    return cells;
  }

  private GroupColumn cellsOf(String column) throws IOException {
    WriterHints.Range range = footer.hints().ranges().get(column);
    UnaryOperator<@Nullable Object> durations = footer.hints().durations().get(column);
    if (range != null) {
      return wanted -> range.start() + (first + wanted) * range.step();
    } else if (!schema.containsField(column)) {
      return wanted -> null;
    } else if (footer.unknown().contains(column)) {
      throw new LeafValues.Unreadable("has a logical type that this release does not know");
    }
    Type field = schema.getType(column);
    if (durations == null) {
      return cellsOf(field);
    }
    GroupColumn counts =
        cellsOf(
            field.isPrimitive() ? field.asPrimitiveType().withLogicalTypeAnnotation(null) : field);
    return wanted -> durations.apply(counts.at(wanted));
  }

  private GroupColumn cellsOf(Type field) throws IOException {
    ValueAssembly assembly = new ValueAssembly(field);
    MessageType one = new MessageType(schema.getName(), field);
    reader.setRequestedSchema(one);
    PageReadStore pages = reader.readRowGroup(group);
    String writer = reader.getFileMetaData().getCreatedBy();
    boolean repeated = field.isRepetition(Type.Repetition.REPEATED);
    if (field.isPrimitive() && !repeated) {
      ColumnDescriptor column = one.getColumns().get(0);
      return IntegerColumn.reads(field)
          ? new IntegerColumn(column, pages.getPageReader(column))
          : new FlatColumn(
              new ColumnReadStoreImpl(pages, assembly, one, writer).getColumnReader(column),
              assembly);
    }
    RecordMaterializer<Boolean> rows =
        new RecordMaterializer<>() {
          @Override
          public Boolean getCurrentRecord() {
            return true;
          }

          @Override
          public GroupConverter getRootConverter() {
            return assembly;
          }
        };
    org.apache.parquet.io.RecordReader<Boolean> records =
        new ColumnIOFactory(writer).getColumnIO(one).getRecordReader(pages, rows);
    long[] next = {0};
    return wanted -> {
      for (; next[0] <= wanted; next[0]++) {
        records.read();
      }
      return repeated && assembly.value() == null ? List.of() : assembly.value();
    };
  }

  /** Passes over the values between those that are asked for, without building them. */
  private static final class FlatColumn implements GroupColumn {
    private final ColumnReader values;
    private final ValueAssembly assembly;
    private final int present;
    private long position;
    private boolean built;

    FlatColumn(ColumnReader values, ValueAssembly assembly) {
      this.values = values;
      this.assembly = assembly;
      present = values.getDescriptor().getMaxDefinitionLevel();
    }

    @Override
    public @Nullable Object at(long row) {
      for (; position < row; position++, built = false) {
        if (values.getCurrentDefinitionLevel() == present) {
          values.skip();
        }
        values.consume();
      }
      if (values.getCurrentDefinitionLevel() != present) {
        return null;
      } else if (!built) {
        values.writeCurrentValueToConverter();
        built = true;
      }
      return assembly.value();
    }
  }
}
