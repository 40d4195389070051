package io.cypherflow.csv;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.LineRange;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file, once it is known how to read it.
 *
 * @param headerLine the records up to this line are no data
 */
record CsvFile(
    InputFile input,
    Spelling spelling,
    Outline outline,
    long headerLine,
    Header header,
    List<ColumnType> types)
    implements DataFile, Serializable {
  /**
   * How the text is written.
   *
   * @param quotesAll whether even empty fields have quotes, so that {@code ""} is no string
   * @param escapes whether a backslash escapes a quote in the file's head
   */
  record Spelling(
      String encoding, char delimiter, char itemSeparator, boolean quotesAll, boolean escapes)
      implements Serializable {}

  @Override
  public List<Split> split(long size) {
    return pieces(size).stream()
        .<Split>map(piece -> consumer -> piece.read(consumer::accept))
        .toList();
  }

  /** The records from the first start at one offset to that at another. */
  record Piece(CsvFile file, long from, long to) implements Serializable {
    void read(Consumer<CsvElement> consumer) {
      Outline.Start start = file.outline.startFrom(from);
      Outline.Start end = file.outline.startFrom(to);
      long endLine = end == null ? Long.MAX_VALUE : end.line();
      CsvElement element = new CsvElement(file);
      if (start != null && start.line() < endLine) {
        file.forEachRow(
            start,
            file.outline.escapes(),
            row -> {
              if (row.line() < endLine) {
                consumer.accept(element.moveTo(row));
              }
              return row.line() < endLine;
            });
      }
    }
  }

  List<Piece> pieces(long size) {
    return LineRange.cut(input, false, size).stream()
        .map(range -> new Piece(this, range.from(), range.to()))
        .toList();
  }

  /** Visits the first rows of data, while the visitor returns true. It needs no outline. */
  void forFirstRows(Predicate<CsvRow> visitor) {
    forEachRow(outline.first(), spelling.escapes, visitor);
  }

  private void forEachRow(Outline.Start from, boolean escapes, Predicate<CsvRow> visitor) {
    Cancellation.check();
    boolean compressed = Compression.isCompressed(input.path());
    try (InputStream in = Storage.openAt(input.path(), compressed ? 0 : from.offset())) {
      in.skipNBytes(compressed ? from.offset() : 0);
      Reader text = TextFiles.reader(in, Charset.forName(spelling.encoding));
      Iterator<CsvRow> rows =
          CsvRow.reader(
                  escapes ? new BackslashQuotes(text, spelling.delimiter, true) : text,
                  spelling.delimiter,
                  from.line())
              .iterator();
      for (CsvRow row = next(rows, from.line()); row != null; row = next(rows, row.line())) {
        if (row.isGarbled()) {
          throw Errors.data(
              "Line "
                  + row.line()
                  + " of "
                  + input.name()
                  + " is not "
                  + spelling.encoding
                  + ". Name the file's encoding, as in --encoding windows-1252, or save it again as UTF-8.");
        } else if (row.line() > headerLine && !row.isBlank() && !visitor.test(checked(row))) {
          return;
        }
      }
    } catch (IOException e) {
      throw Errors.data("Cannot read " + input.name(), e);
    }
  }

  private @Nullable CsvRow next(Iterator<CsvRow> rows, long lastLine) {
    Cancellation.check();
    try {
      return rows.hasNext() ? rows.next() : null;
    } catch (RuntimeException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);

      throw new CypherException(
          ErrorKind.DATA_ERROR,
          "Cannot read " + input.name() + " after line " + lastLine + ": " + cause.getMessage(),
          null,
          e instanceof UncheckedIOException ? cause : null);
    }
  }

  private CsvRow checked(CsvRow row) {
    int columns = header.columns().size();
    List<String> fields = row.fields();
    if (fields.size() < columns
        || (fields.size() > columns
            && !String.join("", fields.subList(columns, fields.size())).isEmpty())) {
      throw broken(row, "it has " + fields.size() + " fields, and the header has " + columns + ".");
    }
    return row;
  }

  CypherException broken(CsvRow row, String cause) {
    return Errors.data(
        "Broken record on line "
            + row.line()
            + " of "
            + input.name()
            + ": "
            + cause
            + "\n  "
            + Errors.shorten(String.join(String.valueOf(spelling.delimiter), row.fields()), 300));
  }

  CsvFile withTypes(List<ColumnType> others) {
    return new CsvFile(input, spelling, outline, headerLine, header, others);
  }
}
