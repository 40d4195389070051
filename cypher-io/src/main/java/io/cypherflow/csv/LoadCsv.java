package io.cypherflow.csv;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.TextFiles;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Records;
import io.cypherflow.values.Type;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The function behind {@code LOAD CSV}. */
public final class LoadCsv {
  private static final int USUAL_RECORD_BYTES = 30;

  private LoadCsv() {}

  /**
   * It takes a URL, whether there are headers, the delimiter, and whether to give each record with
   * its place.
   */
  public static ScalarFunction in(ImportFolder folder) {
    return ScalarFunction.function("loadCsv", Type.ANY, Type.BOOLEAN, Type.STRING, Type.BOOLEAN)
        .with(ScalarFunction.Trait.SEES_NULL)
        .readsFile(url -> folder.records(url, USUAL_RECORD_BYTES))
        .as(
            arguments -> {
              List<@Nullable Object> given = arguments.all();
              if (!(given.get(0) instanceof String url)) {
                throw Errors.expected("LOAD CSV", "a URL", given.get(0));
              }
              return new Loaded(
                  folder,
                  url,
                  Boolean.TRUE.equals(given.get(1)),
                  String.valueOf(given.get(2)).charAt(0),
                  Boolean.TRUE.equals(given.get(3)));
            });
  }

  private record Loaded(
      ImportFolder folder, String url, boolean headers, char delimiter, boolean withPlaces)
      implements Records {
    @Override
    public void forEach(Consumer<Object> consumer) {
      String name = folder.name(url);
      try (InputStream in = folder.open(url);
          CsvReader<CsvRow> reader =
              CsvRow.verbatim(
                  new BackslashQuotes(TextFiles.reader(in), delimiter, false), delimiter)) {
        Iterator<CsvRow> rows = reader.iterator();
        CsvRow last = headers ? next(rows, null, name) : null;
        List<@Nullable String> header = last == null ? null : values(last);
        long number = headers ? 2 : 1;
        for (last = next(rows, last, name); last != null; last = next(rows, last, name)) {
          Object row = header == null ? values(last) : byHeader(header, values(last));
          consumer.accept(withPlaces ? List.of(row, number++, name) : row);
        }
      } catch (ConnectException e) {
        throw Errors.data("Cannot load " + name + ": no server answers there");
      } catch (IOException e) {
        throw Errors.data("Cannot read " + name, e);
      }
    }
  }

  /** The next record that is no empty line. The one before tells where a broken one starts. */
  private static @Nullable CsvRow next(Iterator<CsvRow> rows, @Nullable CsvRow last, String name) {
    CsvRow row = read(rows, last, name);
    while (row != null && row.fields().isEmpty()) {
      row = read(rows, row, name);
    }
    if (last == null && row != null && String.join("", row.fields()).indexOf(0) >= 0) {
      throw Errors.data(
          name
              + ", line "
              + row.line()
              + ": the text has null bytes. If it is UTF-16, save it as UTF-8, or with a byte order mark.");
    }
    return row;
  }

  private static @Nullable CsvRow read(Iterator<CsvRow> rows, @Nullable CsvRow last, String name) {
    CsvRow row;
    try {
      row = rows.hasNext() ? rows.next() : null;
    } catch (CsvParseException | UncheckedIOException e) {
      Cancellation.check();
      Throwable cause = requireNonNullElse(e.getCause(), e);
      long line =
          last == null ? 1 : last.line() + (String.join("", last.fields()) + ".").lines().count();
      String reason =
          String.valueOf(cause.getMessage()).contains("after closing quote")
              ? "a field goes on after its closing quote. Inside quotes, write a quote twice, and a backslash before one twice too"
              : cause.getMessage();
      throw new CypherException(
          ErrorKind.DATA_ERROR,
          name + ", line " + line + ": " + reason + ".",
          null,
          cause instanceof IOException ? cause : null);
    }
    if (row != null && row.isGarbled()) {
      throw Errors.data(
          name
              + ", line "
              + row.line()
              + ": the text is not UTF-8. Save the file in that encoding.");
    }
    return row;
  }

  /** As in Neo4j, an empty field is null unless it is quoted. */
  private static List<@Nullable String> values(CsvRow row) {
    List<@Nullable String> values = new ArrayList<>(row.fields());
    for (int i = 0; i < values.size(); i++) {
      if (row.fields().get(i).isEmpty() && !row.quoted().get(i)) {
        values.set(i, null);
      }
    }
    return values;
  }

  /** A column without a name is left out. */
  private static Map<String, @Nullable String> byHeader(
      List<@Nullable String> header, List<@Nullable String> fields) {
    Map<String, @Nullable String> row = new LinkedHashMap<>();
    for (int i = 0; i < header.size(); i++) {
      if (header.get(i) != null) {
        row.put(header.get(i), i < fields.size() ? fields.get(i) : null);
      }
    }
    return row;
  }
}
