package io.cypherflow.tables;

import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.input.InputFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table that is one JSON array of objects. It cannot be cut, so one task reads it. */
public final class JsonArrayFile implements TableFile {
  private final InputFile input;
  private final Set<String> columns = new LinkedHashSet<>();

  /** Reads the whole file, since any object may bring a new column. */
  public JsonArrayFile(InputFile input) {
    this.input = input;
    forEach(
        row -> {
          columns.addAll(row.columns());
          Limits.checkColumns(columns.size(), input.name());
        });
  }

  public static boolean isAt(InputFile input) {
    try (Reader text = TextFiles.reader(Storage.openAt(input.path(), 0))) {
      int first = text.read();
      while (Character.isWhitespace(first)) {
        first = text.read();
      }
      return first == '[';
    } catch (IOException e) {
      throw Errors.data("Cannot read " + input.name(), e);
    }
  }

  @Override
  public InputFile input() {
    return input;
  }

  @Override
  public List<String> columns() {
    return List.copyOf(columns);
  }

  @Override
  public List<Piece> pieces(long size, Filter filter) {
    return List.of(whole(input));
  }

  private static Piece whole(InputFile file) {
    return consumer -> {
      long[] number = {0};
      try (InputStream in = Storage.openAt(file.path(), 0)) {
        JsonValues.forEachItem(
            in,
            file.name(),
            (item, line) -> {
              if (!(item instanceof Map)) {
                throw Errors.data(
                    file.name()
                        + ", line "
                        + line
                        + ": an item of a table's array must be an object, but is "
                        + Errors.describe(item));
              }
              consumer.accept(new Item(Values.map(item), number[0]++, line, file));
            });
      } catch (IOException e) {
        throw Errors.data("Cannot read " + file.name(), e);
      }
    };
  }

  private record Item(Map<String, @Nullable Object> values, long number, int line, InputFile file)
      implements TableRow {
    @Override
    public List<String> columns() {
      return List.copyOf(values.keySet());
    }

    @Override
    public @Nullable Object get(String column) {
      return values.get(column);
    }

    @Override
    public String place() {
      return "line " + line + " of " + file.name();
    }
  }
}
