package io.cypherflow.snb;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.SnbNames;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.input.ForeignFormats;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.LineFile;
import io.cypherflow.input.SkippedFiles;
import io.cypherflow.parquet.ParquetTableFile;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A graph in LDBC SNB's files. A scan opens only those that can hold what it wants. */
public final class SnbCsv extends FilesWithIds {
  /** How far below the given folder the generators put {@code static} and {@code dynamic}. */
  private static final int MAX_DEPTH = 5;

  private final SnbNames names;
  private final List<SnbFile> files = new ArrayList<>();
  private final ListedProperties listed = new ListedProperties();

  private final Map<InputFile, TableFile> footers = new ConcurrentHashMap<>();
  private final SkippedFiles skipped = new SkippedFiles();

  private SnbCsv(Path folder, List<FileStatus> found, SnbNames names) {
    super(folder);
    this.names = names;
    Compression.requireNoCopies(found);
    ForeignFormats.refusePartsOfLakeTables(found.stream().map(FileStatus::getPath).toList());
    for (FileStatus file : found) {
      String property = SnbFile.listedProperty(file.getPath());
      if (file.isDir() || !SnbFile.hasSnbName(file.getPath())) {
        skipped.add(file.getPath());
      } else if (property != null) {
        listed.add(property, InputFile.of(file));
      } else if (Storage.head(file.getPath(), 1).length > 0) {
        files.addAll(SnbFile.describe(InputFile.of(file), names));
      }
    }
  }

  @Override
  protected List<Kind> kindsWithIds() {
    return List.of(Kind.VERTEX);
  }

  @Override
  public List<String> notices() {
    return skipped.notices("the files of an LDBC SNB graph are named after its vertices and edges");
  }

  /** The graph, or null if the folder has no such files. */
  public static @Nullable GraphSource open(Path folder, SnbNames names) {
    List<FileStatus> found = dataFiles(folder, MAX_DEPTH);
    // Other CSV files may be called person.csv too.
    return found.stream()
            .map(FileStatus::getPath)
            .filter(SnbFile::hasSnbName)
            .anyMatch(SnbFile::isGenerated)
        ? new SnbCsv(folder, found, names)
        : null;
  }

  private static boolean hasSnbFile(List<FileStatus> files) {
    return files.stream().anyMatch(file -> SnbFile.hasSnbName(file.getPath()));
  }

  /** The generator's files, and those that lie among them. */
  private static List<FileStatus> dataFiles(Path folder, int depth) {
    List<FileStatus> found = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    for (FileStatus entry : Storage.children(folder)) {
      String name = entry.getPath().getName();
      if (!entry.isDir() || name.equals("static") || name.equals("dynamic")) {
        found.addAll(entry.isDir() ? Storage.files(entry.getPath()) : List.of(entry));
      } else if (name.equals("initial_snapshot")) {
        // Beside it are later inserts and deletes.
        return dataFiles(entry.getPath(), 0);
      } else if (depth > 0 && !Storage.isMarker(entry.getPath())) {
        others.add(entry.getPath());
      }
    }
    if (Storage.children(folder).stream()
        .anyMatch(
            entry ->
                Compression.plainName(entry.getPath())
                    .matches("(nodes|vertices|edges)\\.([ct]sv|parquet)"))) {
      others.clear();
    }
    if (hasSnbFile(found)) {
      others.stream().map(Storage::status).forEach(found::add);
    }
    Path chosen = null;
    for (Path other : hasSnbFile(found) ? List.<Path>of() : others) {
      List<FileStatus> below = dataFiles(other, depth - 1);
      if (!below.isEmpty() && chosen != null) {
        throw Errors.data(
            "There are LDBC SNB files in both "
                + Storage.name(chosen)
                + " and "
                + Storage.name(other)
                + ". Name one of them.");
      }
      chosen = below.isEmpty() ? chosen : other;
      found.addAll(below);
    }
    return hasSnbFile(found) ? found : List.of();
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    return select(wanted.kind(), file -> isWanted(file, wanted));
  }

  private boolean isWanted(SnbFile file, Selection wanted) {
    Entity target = requireNonNullElse(file.target(), file.entity());
    return file.labels().values().stream().anyMatch(wanted::accepts)
        && file.entity().labels(names).values().stream()
            .anyMatch(
                from ->
                    target.labels(names).values().stream()
                        .anyMatch(to -> wanted.acceptsEnds(from, to)));
  }

  private List<DataFile> select(Kind kind, Predicate<SnbFile> wanted) {
    List<DataFile> selected = new ArrayList<>();
    for (SnbFile file : files) {
      ListedProperties lists = listsOf(file);
      if (file.kind() == kind && wanted.test(file)) {
        selected.add(
            SnbFile.isParquet(file.input().path())
                ? RowElement.file(
                    footers.computeIfAbsent(file.input(), ParquetTableFile::new),
                    TableFile.Filter.ALL,
                    () -> new SnbRow(file, lists))
                : new LineFile(file.input(), true, () -> new SnbLine(file, lists)));
      }
    }
    return selected;
  }

  private ListedProperties listsOf(SnbFile file) {
    return file.kind() == Kind.VERTEX && file.entity() == Entity.PERSON
        ? listed
        : new ListedProperties();
  }

  @Override
  public Schema schema() {
    Schema schema = new Schema(false);
    for (SnbFile file : files) {
      for (String label : file.labels().values()) {
        schema.add(file.kind(), label, file.properties().keySet());
        schema.add(file.kind(), label, listsOf(file).keys());
      }
    }
    return schema;
  }
}
