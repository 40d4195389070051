package io.cypherflow.loading;

import io.cypherflow.files.Redirect;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.input.InputFile;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Records;
import io.cypherflow.values.Type;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** The function behind {@code LOAD PARQUET}. */
public final class LoadParquet {
  private static final int USUAL_ROW_BYTES = 10;

  private LoadParquet() {}

  /**
   * It takes a URL, the columns that the statement reads or null for all, and whether to give each
   * row with its place.
   */
  public static ScalarFunction in(ImportFolder folder, boolean lossy) {
    return ScalarFunction.function("loadParquet", Type.ANY, Type.ANY, Type.BOOLEAN)
        .with(ScalarFunction.Trait.SEES_NULL)
        .readsFile(url -> folder.records(url, USUAL_ROW_BYTES))
        .as(
            arguments -> {
              List<@Nullable Object> given = arguments.all();
              if (!(given.get(0) instanceof String url)) {
                throw Errors.expected("LOAD PARQUET", "a URL", given.get(0));
              }
              return new Loaded(
                  folder, url, (List<?>) given.get(1), Boolean.TRUE.equals(given.get(2)), lossy);
            });
  }

  private record Loaded(
      ImportFolder folder, String url, @Nullable List<?> wanted, boolean withPlaces, boolean lossy)
      implements Records {
    @Override
    public void forEach(Consumer<Object> consumer) {
      if (!ImportFolder.isHttp(url)) {
        Path path = new Redirect(folder.resolve(url)).follow();
        if (!Storage.exists(path)) {
          throw Errors.data("Cannot load " + url + ": there is no file " + Storage.name(path));
        }
        read(path, folder.filesAt(url), consumer);
        return;
      }
      // A Parquet file is read from its end.
      try (WorkFolder temporary = WorkFolder.temporary("download");
          InputStream in = folder.open(url)) {
        Path copy = Storage.child(temporary.path(), "download.parquet");
        Files.copy(in, Storage.local(copy));
        read(copy, InputFile.allAt(copy), consumer);
      } catch (IOException e) {
        throw Errors.data("Cannot load " + url, e);
      }
    }

    private void read(Path root, List<InputFile> files, Consumer<Object> consumer) {
      for (TableFile file : TableOpener.parquet(root, files)) {
        String name = ImportFolder.isHttp(url) ? url : file.input().name();
        List<String> columns =
            file.columns().stream()
                .filter(column -> wanted == null || wanted.contains(column))
                .toList();
        file.forEach(
            row -> {
              Map<String, @Nullable Object> values = new LinkedHashMap<>();
              columns.forEach(
                  column ->
                      values.put(
                          column, Decimals.read(column, row.get(column), lossy, row::place)));
              consumer.accept(withPlaces ? List.of(values, row.number() + 1, name) : values);
            });
      }
    }
  }
}
