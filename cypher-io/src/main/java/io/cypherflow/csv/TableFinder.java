package io.cypherflow.csv;

import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.SkippedFiles;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Sorts the files of a folder into tables, by their names. */
final class TableFinder {
  private static final Pattern TABLE = Pattern.compile(".*\\.[ct]sv");
  private static final Pattern HEADER_FILE = Pattern.compile("(.+?)[-_.]?headers?\\.[ct]sv");
  private static final Pattern PART_NUMBER =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\d+");
  private static final Pattern VERTEX_FILE =
      Pattern.compile("(.*[-_ .])?(nodes?|vertex|vertices)([-_ .\\d].*)");
  private static final Pattern EDGE_FILE =
      Pattern.compile("(.*[-_ .])?(edges?|rels?|relationships?|links?)([-_ .\\d].*)");

  private TableFinder() {}

  static List<Table> at(Path path, SkippedFiles skipped) {
    if (!Storage.isFolder(path)) {
      return List.of(new Table(path, kindNamedBy(path), InputFile.allAt(path), null));
    }
    List<Table> tables = new ArrayList<>();
    List<FileStatus> files = new ArrayList<>();
    for (FileStatus entry : Storage.children(path)) {
      Path child = entry.getPath();
      boolean named = TABLE.matcher(Compression.plainName(child)).matches();
      if (entry.isDir() && (named || kindNamedBy(child) != null)) {
        // Spark and Flink write a table as a folder of parts.
        List<InputFile> parts =
            InputFile.allAt(child).stream().filter(part -> part.size() > 0).toList();
        Map<String, InputFile> headers = headerFiles(parts);
        Map<Optional<InputFile>, List<InputFile>> byHeader = new LinkedHashMap<>();
        parts.forEach(
            part ->
                byHeader
                    .computeIfAbsent(
                        Optional.ofNullable(headerFileOf(part, headers)),
                        unused -> new ArrayList<>())
                    .add(part));
        byHeader.forEach(
            (header, these) ->
                tables.add(new Table(child, kindNamedBy(child), these, header.orElse(null))));
      } else if (named) {
        files.add(entry);
      } else {
        skipped.add(child);
      }
    }
    Compression.requireNoCopies(files);
    tables.addAll(grouped(files.stream().map(InputFile::of).toList()));
    return tables;
  }

  /**
   * Files are parts of one table if they share a header file, or their names differ only in
   * numbers.
   */
  private static List<Table> grouped(List<InputFile> files) {
    Map<String, InputFile> headers = headerFiles(files);
    Map<Object, Table> tables = new LinkedHashMap<>();
    for (InputFile file : files) {
      InputFile header = headerFileOf(file, headers);
      Object key =
          header != null
              ? header
              : PART_NUMBER.matcher(Compression.plainName(file.path())).replaceAll("#");
      tables
          .computeIfAbsent(
              key,
              unused -> new Table(file.path(), kindNamedBy(file.path()), new ArrayList<>(), header))
          .parts()
          .add(file);
    }
    return List.copyOf(tables.values());
  }

  /**
   * For Neo4j's tool, {@code movies_header.csv} may hold the header of {@code movies_part1.csv}.
   */
  private static Map<String, InputFile> headerFiles(List<InputFile> files) {
    Map<String, InputFile> byStem = new HashMap<>();
    for (InputFile file : files) {
      Matcher header = HEADER_FILE.matcher(Compression.plainName(file.path()));
      if (header.matches()) {
        byStem.putIfAbsent(header.group(1), file);
      }
    }
    return byStem;
  }

  private static @Nullable InputFile headerFileOf(InputFile file, Map<String, InputFile> byStem) {
    String name = Compression.plainName(file.path());
    for (int end = HEADER_FILE.matcher(name).matches() ? 0 : name.length() - 1; end > 0; end--) {
      if ("-_.0123456789".indexOf(name.charAt(end)) >= 0
          && byStem.containsKey(name.substring(0, end))) {
        return byStem.get(name.substring(0, end));
      }
    }
    return null;
  }

  static @Nullable Kind kindNamedBy(Path path) {
    String name = Compression.plainName(path) + ".";
    boolean vertices = VERTEX_FILE.matcher(name).matches();
    return vertices == EDGE_FILE.matcher(name).matches()
        ? null
        : vertices ? Kind.VERTEX : Kind.EDGE;
  }
}
