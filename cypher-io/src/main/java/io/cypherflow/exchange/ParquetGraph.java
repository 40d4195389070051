package io.cypherflow.exchange;

import io.cypherflow.csv.ColumnRoles;
import io.cypherflow.csv.CsvGraph;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.EdgeOnlyGraph;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.KeyedFiles;
import io.cypherflow.input.Origin;
import io.cypherflow.input.SkippedFiles;
import io.cypherflow.loading.TableOpener;
import io.cypherflow.parquet.ParquetTableFile;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Selection;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Errors;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A graph in Parquet files, each of vertices or of edges as the names of its columns say. */
public final class ParquetGraph extends KeyedFiles {
  private final Map<TableFile, ColumnRoles> files = new LinkedHashMap<>();
  private final SkippedFiles skipped = new SkippedFiles();

  private ParquetGraph(Path path) {
    super(path);
  }

  /**
   * The graph in a file, or in a folder's Parquet files and folders of parts. Null if there is
   * none.
   */
  public static @Nullable GraphSource open(Path path) {
    ParquetGraph graph = new ParquetGraph(path);
    for (FileStatus entry :
        Storage.isFolder(path) ? Storage.children(path) : List.of(Storage.status(path))) {
      graph.add(entry.getPath(), entry.isDir());
    }
    if (graph.files.isEmpty()) {
      return null;
    }
    graph.checkKeysIfSmall();
    return graph.keyedFiles().isEmpty()
        ? new EdgeOnlyGraph(graph, graph.hasIntegerEnds(), 0)
        : graph;
  }

  private void add(Path table, boolean isFolder) {
    boolean named = ColumnRoles.isNamedForElements(table);
    List<FileStatus> parts =
        isFolder && !named && !table.getName().endsWith(".parquet")
            ? List.of()
            : Storage.files(table);
    if (parts.isEmpty() || !ParquetTableFile.isAt(parts.get(0).getPath())) {
      skipped.add(table);
      return;
    }
    for (TableFile file : TableOpener.parquet(table, parts.stream().map(InputFile::of).toList())) {
      ColumnRoles roles = ColumnRoles.of(file.columns(), table);
      if (roles != null) {
        files.put(file, roles);
      } else if (named) {
        throw Errors.data(
            file.input().name()
                + " lacks an `id` column, or the columns `source` and `target`. It has "
                + Errors.shorten(String.join(", ", file.columns()), 300)
                + ". "
                + CsvGraph.MAP_ADVICE);
      } else {
        skipped.add(file.input().path());
      }
    }
  }

  private boolean hasIntegerEnds() {
    return files.entrySet().stream()
        .allMatch(file -> file.getValue().ids().stream().allMatch(file.getKey()::holdsIntegers));
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    return files.entrySet().stream()
        .filter(file -> file.getValue().kind() == wanted.kind())
        .map(
            file -> {
              ColumnRoles roles = file.getValue();
              Origin origin = file.getKey().input().origin();
              TableFile.Filter filter =
                  ranges ->
                      wanted.acceptsValues(
                          key ->
                              roles.properties().containsKey(key)
                                  ? ranges.apply(roles.properties().get(key))
                                  : null);
              return RowElement.file(file.getKey(), filter, () -> new Cursor(roles, origin));
            })
        .toList();
  }

  @Override
  public List<String> notices() {
    return skipped.notices(
        "the tables of this graph are Parquet files with `id`, or with `source` and `target`");
  }

  private static final class Cursor extends NamedRow {
    private final ColumnRoles roles;

    Cursor(ColumnRoles roles, Origin origin) {
      super(roles.kind(), origin);
      this.roles = roles;
    }

    @Override
    boolean holdsElement() {
      return true;
    }

    @Override
    public String key(Id id) {
      return asKey(row.get(roles.ids().get(id == Id.TARGET ? 1 : 0)), id);
    }

    @Override
    protected String space(Id id) {
      return roles.spaces().get(id == Id.TARGET ? 1 : 0);
    }

    @Override
    public String label() {
      return asLabel(
          roles.labels().size() == 1
              ? row.get(roles.labels().get(0))
              : roles.labels().stream().map(row::get).toList());
    }

    @Override
    public @Nullable Object property(String key) {
      String column = roles.properties().get(key);
      return column == null ? null : row.get(column);
    }

    @Override
    Collection<String> keys() {
      return roles.properties().keySet();
    }

    @Override
    public String advice() {
      return super.advice() + " " + CsvGraph.MAP_ADVICE;
    }
  }
}
