package io.cypherflow.loading;

import io.cypherflow.csv.CsvOptions;
import io.cypherflow.csv.CsvTableFile;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Redirect;
import io.cypherflow.files.Storage;
import io.cypherflow.input.ForeignFormats;
import io.cypherflow.input.InputFile;
import io.cypherflow.parquet.ParquetTableFile;
import io.cypherflow.tables.JsonArrayFile;
import io.cypherflow.tables.JsonLinesFile;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Spelling;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Opens the files of a table: one file, a folder of parts, or a glob.
 *
 * @param notices takes what a user should know about how they were understood
 */
public record TableOpener(CsvOptions options, List<String> notices) {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /** The formats of tables. */
  public enum Encoding {
    CSV,
    PARQUET,
    JSON_LINES;

    /** Parquet has a mark of its own, and the name tells JSON from other text. */
    public static Encoding of(Path file) {
      String name = Compression.plainName(file);
      return ParquetTableFile.isAt(file)
          ? PARQUET
          : name.matches(".*\\.(jsonl?|ndjson)") ? JSON_LINES : CSV;
    }
  }

  /**
   * Gives at least one file.
   *
   * @param location relative to the folder, unless it is absolute
   * @param names the columns of a CSV table that has no header, or null
   */
  public List<TableFile> open(Path folder, String location, @Nullable List<String> names) {
    Path whole = new Redirect(resolve(folder, location)).follow();
    Matcher wildcard = WILDCARD.matcher(location);
    if (Storage.exists(whole)) {
      ForeignFormats.refuse(whole);
      return open(whole, InputFile.allAt(whole), names);
    } else if (!wildcard.find()) {
      List<String> beside =
          Storage.isFolder(whole.getParent())
              ? Storage.children(whole.getParent()).stream()
                  .map(it -> it.getPath().getName())
                  .toList()
              : List.of();
      throw Errors.data(
          ("There is no file "
                  + Storage.name(whole)
                  + ". "
                  + Spelling.hint(whole.getName(), beside))
              .strip());
    }
    int fixed = location.lastIndexOf('/', wildcard.start()) + 1;
    Path root = resolve(folder, location.substring(0, fixed));
    List<FileStatus> found =
        Storage.isFolder(root) ? Glob.find(root, location.substring(fixed)) : List.of();
    Compression.requireNoCopies(found);
    if (found.isEmpty()) {
      throw Errors.data(
          "No file in " + Storage.name(root) + " matches `" + location.substring(fixed) + "`");
    }
    return open(root, found.stream().map(InputFile::of).toList(), names);
  }

  /** Whether a path is a table's, lies above it, or would be among its parts. */
  public static boolean overlaps(Path folder, String location, Path other) {
    Matcher wildcard = WILDCARD.matcher(location);
    int fixed =
        wildcard.find() && !Storage.exists(resolve(folder, location))
            ? location.lastIndexOf('/', wildcard.start()) + 1
            : location.length();
    Path root = resolve(folder, location.substring(0, fixed));
    return Storage.contains(other, root)
        || (Storage.contains(root, other)
            && (fixed == location.length()
                || Glob.matches(
                    location.substring(fixed),
                    Storage.name(other)
                        .substring(
                            Math.min(
                                Storage.name(other).length(), Storage.name(root).length() + 1)))));
  }

  /** The parts of a table that must be Parquet, whatever they are called. */
  public static List<TableFile> parquet(Path root, List<InputFile> parts) {
    ForeignFormats.refusePartsOfLakeTables(parts.stream().map(InputFile::path).toList());
    return PartitionedFile.of(parts.stream().<TableFile>map(ParquetTableFile::new).toList(), root);
  }

  private static Path resolve(Path folder, String location) {
    if (location.indexOf('\0') >= 0) {
      throw Errors.data("No file's name has a null character");
    }
    String plain = location.replaceFirst("(?<=.)/$", "");
    return plain.matches("(?s)(/|[a-zA-Z][\\w+.-]*:[/\\\\]).*")
        ? Storage.path(plain)
        : Storage.isLocal(folder)
            ? Storage.path(Storage.name(folder) + "/" + plain)
            : Storage.child(folder, plain);
  }

  public List<TableFile> open(Path root, List<InputFile> all, @Nullable List<String> names) {
    List<InputFile> parts =
        all.size() == 1 ? all : all.stream().filter(file -> file.size() > 0).toList();
    if (parts.isEmpty()) {
      throw Errors.data(Storage.name(root) + " has no file with content");
    }
    ForeignFormats.refusePartsOfLakeTables(parts.stream().map(InputFile::path).toList());
    Encoding encoding = Encoding.of(parts.get(0).path());
    for (InputFile part : parts) {
      ForeignFormats.refuse(part.path());
      if (Encoding.of(part.path()) != encoding) {
        throw Errors.data(
            parts.get(0).name()
                + " and "
                + part.name()
                + " differ in their format, so they are no parts of one table. Name the parts with a glob, such as `*.parquet`.");
      }
    }
    if (names != null && encoding != Encoding.CSV) {
      throw Errors.data(
          parts.get(0).name()
              + " names its own columns. Only a CSV file without a header takes a list of them.");
    }
    return PartitionedFile.of(
        switch (encoding) {
          case CSV ->
              CsvTableFile.open(root, parts, names, UnaryOperator.identity(), options, notices);
          case PARQUET -> parts.stream().<TableFile>map(ParquetTableFile::new).toList();
          case JSON_LINES ->
              parts.stream()
                  .<TableFile>map(
                      part ->
                          JsonArrayFile.isAt(part)
                              ? new JsonArrayFile(part)
                              : new JsonLinesFile(part))
                  .toList();
        },
        root);
  }
}
