package io.cypherflow.csv;

import static java.util.Objects.requireNonNull;

import io.cypherflow.input.InputFile;
import io.cypherflow.tables.TableFile;
import io.cypherflow.tables.TableRow;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A CSV file as an ordinary table. */
public final class CsvTableFile implements TableFile {
  private final CsvFile file;

  private CsvTableFile(CsvFile file) {
    this.file = file;
  }

  /**
   * Opens the parts of one table, whose columns get one type each.
   *
   * @param names its columns, if it has no header
   * @param renaming sees the fields of its header first
   */
  public static List<TableFile> open(
      Path root,
      List<InputFile> inputs,
      @Nullable List<String> names,
      UnaryOperator<List<String>> renaming,
      CsvOptions options,
      List<String> notices) {
    HeaderSearch search = new HeaderSearch(options);
    TableHeading headings = new TableHeading(search, names, renaming);
    Table table = new Table(root, null, inputs, null);
    List<Part> parts = inputs.stream().map(input -> headings.of(table, input)).toList();
    parts.stream()
        .filter(part -> part.heading().row().line() > 1)
        .limit(1)
        .forEach(
            part ->
                notices.add(
                    "The header of "
                        + part.input().name()
                        + " is taken to be on line "
                        + part.heading().row().line()
                        + ". What is above it is not read."));
    return new Survey(options, notices)
        .study(parts).stream().<TableFile>map(CsvTableFile::new).toList();
  }

  @Override
  public InputFile input() {
    return file.input();
  }

  @Override
  public List<String> columns() {
    return columnsOf(file);
  }

  private static List<String> columnsOf(CsvFile file) {
    return file.header().columns().stream().map(column -> requireNonNull(column.key())).toList();
  }

  @Override
  public List<Piece> pieces(long size, Filter filter) {
    return file.pieces(size).stream().map(CsvTableFile::rows).toList();
  }

  private static Piece rows(CsvFile.Piece piece) {
    return consumer -> {
      List<String> columns = columnsOf(piece.file());
      piece.read(record -> consumer.accept(new Fields(columns, record)));
    };
  }

  private record Fields(List<String> columns, CsvElement record) implements TableRow {
    @Override
    public @Nullable Object get(String column) {
      return record.property(column);
    }

    /** As keys, 1.1 and 1.10 are two codes, and the column that they refer to may be text. */
    @Override
    public @Nullable Object key(String column) {
      Object value = get(column);
      return value instanceof Double number && number % 1 != 0
          ? record.row().fields().get(columns.indexOf(column))
          : value;
    }

    @Override
    public long number() {
      return record.row().line();
    }

    @Override
    public String place() {
      return record.place();
    }
  }
}
