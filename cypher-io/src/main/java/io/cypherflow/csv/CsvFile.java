package io.cypherflow.csv;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Compression;
import io.cypherflow.files.DataFile;
import io.cypherflow.files.InputFile;
import io.cypherflow.files.Storage;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file, once it is known how to read it.
 *
 * @param starts the first is the file's own, after a byte order mark
 * @param headerLine the records up to this line are no data
 */
record CsvFile(
    InputFile input,
    Spelling spelling,
    List<Outline.Start> starts,
    long lines,
    long headerLine,
    Header header,
    List<ColumnType> types)
    implements DataFile {
  /**
   * How the text is written.
   *
   * @param quotesAll whether even empty fields have quotes, so that {@code ""} is no string
   */
  record Spelling(String encoding, char delimiter, char itemSeparator, boolean quotesAll)
      implements Serializable {}

  @Override
  public List<Split> split(long size) {
    List<Split> pieces = new ArrayList<>();
    Outline.Start from = starts.get(0);
    // A piece takes no list of starts along.
    CsvFile file = new CsvFile(input, spelling, List.of(), lines, headerLine, header, types);
    for (Outline.Start next :
        Compression.isCompressed(input.path()) ? List.<Outline.Start>of() : starts) {
      if (next.offset() - from.offset() >= size) {
        pieces.add(file.piece(from, next.line()));
        from = next;
      }
    }
    pieces.add(file.piece(from, Long.MAX_VALUE));
    return pieces;
  }

  private Split piece(Outline.Start from, long endLine) {
    return consumer -> {
      CsvElement element = new CsvElement(this);
      forEachRow(
          from,
          row -> {
            if (row.line() < endLine) {
              consumer.accept(element.moveTo(row));
            }
            return row.line() < endLine;
          });
    };
  }

  /** Visits the rows of data from a start on, while the visitor returns true. */
  void forEachRow(Outline.Start from, Predicate<CsvRow> visitor) {
    Cancellation.check();
    boolean compressed = Compression.isCompressed(input.path());
    try (InputStream in = Storage.openAt(input.path(), compressed ? 0 : from.offset())) {
      in.skipNBytes(compressed ? from.offset() : 0);
      Reader text = new InputStreamReader(in, Charset.forName(spelling.encoding).newDecoder());
      Iterator<CsvRow> rows = CsvRow.reader(text, spelling.delimiter, from.line()).iterator();
      for (CsvRow row = next(rows, from.line()); row != null; row = next(rows, row.line())) {
        if (row.line() > headerLine && !row.isBlank() && !visitor.test(checked(row))) {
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
      String reason =
          cause instanceof CharacterCodingException
              ? "it is not " + spelling.encoding + ". Name the encoding with --encoding"
              : cause.getMessage();
      throw new CypherException(
          ErrorKind.DATA_ERROR,
          "Cannot read " + input.name() + " after line " + lastLine + ": " + reason,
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
    return new CsvFile(input, spelling, starts, lines, headerLine, header, others);
  }
}
