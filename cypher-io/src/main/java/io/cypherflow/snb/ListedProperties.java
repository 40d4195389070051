package io.cypherflow.snb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.input.InputFile;
import io.cypherflow.parquet.ParquetTableFile;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Errors;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The persons' emails and languages, where those have files of their own. A task reads them when a
 * query first asks for one.
 */
final class ListedProperties implements Serializable {
  private final Map<String, List<InputFile>> files = new TreeMap<>();
  private transient @Nullable Map<String, Map<String, List<String>>> loaded;

  void add(String key, InputFile file) {
    files.computeIfAbsent(key, unused -> new ArrayList<>()).add(file);
  }

  Set<String> keys() {
    return files.keySet();
  }

  @Nullable List<String> get(String key, String person) {
    if (loaded == null) {
      loaded = new HashMap<>();
    }
    return loaded.computeIfAbsent(key, this::load).get(person);
  }

  private Map<String, List<String>> load(String key) {
    Map<String, List<String>> byPerson = new HashMap<>();
    for (InputFile file : files.getOrDefault(key, List.of())) {
      file.whileUnchanged(
          () -> {
            if (SnbFile.isParquet(file.path())) {
              readParquet(file, byPerson);
            } else {
              read(file, byPerson);
            }
          });
    }
    return byPerson;
  }

  private static void readParquet(InputFile file, Map<String, List<String>> byPerson) {
    TableFile table = new ParquetTableFile(file);
    List<String> columns = table.columns();
    if (columns.size() < 2) {
      throw Errors.data(file.name() + " needs a column of persons and one of values");
    }
    table.forEach(
        row ->
            byPerson
                .computeIfAbsent(
                    String.valueOf(row.get(columns.get(columns.size() - 2))),
                    unused -> new ArrayList<>())
                .add(String.valueOf(row.get(columns.get(columns.size() - 1)))));
  }

  private static void read(InputFile file, Map<String, List<String>> byPerson) {
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(Storage.openAt(file.path(), 0), ISO_8859_1))) {
      // Latin-1 keeps each line's bytes as they are, for the fields to decode.
      String header =
          TextFiles.decode(requireNonNullElse(in.readLine(), "").getBytes(ISO_8859_1), null);
      int columns = SnbFields.ofHeader(header).size();
      SnbFields fields =
          new SnbFields(
              SnbFields.mayQuote(file.path(), header),
              () -> Errors.data(file.name() + " is not UTF-8. Save it in that encoding."));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        byte[] bytes = line.getBytes(ISO_8859_1);
        // Some generators put dates first.
        if (columns >= 2 && fields.split(bytes, 0, bytes.length, columns) == columns) {
          byPerson
              .computeIfAbsent(fields.text(columns - 2), unused -> new ArrayList<>())
              .add(fields.text(columns - 1));
        } else if (!line.isEmpty()) {
          throw Errors.data(
              "Broken line in "
                  + file.name()
                  + ": expected a person and a value\n  "
                  + Errors.shorten(new String(bytes, UTF_8), 300));
        }
      }
    } catch (IOException e) {
      throw Errors.data("Cannot read " + file.name(), e);
    }
  }
}
