package io.cypherflow.csv;

import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Records;
import io.cypherflow.values.Type;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The function behind {@code LOAD CSV}. */
public final class LoadCsv {
  private LoadCsv() {}

  /**
   * It takes a URL, whether there are headers, the delimiter, and whether to give each record with
   * its place.
   */
  public static ScalarFunction in(ImportFolder folder) {
    return ScalarFunction.function("loadCsv", Type.ANY, Type.BOOLEAN, Type.STRING, Type.BOOLEAN)
        .with(ScalarFunction.Trait.READS_FILE, ScalarFunction.Trait.SEES_NULL)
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
      try (InputStream in = folder.open(url)) {
        RecordReader reader = new RecordReader(in, delimiter, name);
        List<@Nullable String> header = headers ? reader.next() : null;
        long number = headers ? 2 : 1;
        for (List<@Nullable String> fields = reader.next();
            fields != null;
            fields = reader.next()) {
          Object row = header == null ? fields : byHeader(header, fields);
          consumer.accept(withPlaces ? List.of(row, number++, name) : row);
        }
      } catch (ConnectException e) {
        throw Errors.data("Cannot load " + name + ": no server answers there");
      } catch (IOException e) {
        throw Errors.data("Cannot read " + name, e);
      }
    }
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
