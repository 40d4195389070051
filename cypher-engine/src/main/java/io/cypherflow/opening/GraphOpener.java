package io.cypherflow.opening;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.csv.CsvGraph;
import io.cypherflow.csv.CsvOptions;
import io.cypherflow.exchange.ApocExport;
import io.cypherflow.exchange.ParquetGraph;
import io.cypherflow.export.ExportedFolders;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Redirect;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.gdl.GdlGraph;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.graphml.GraphMlFile;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.input.ForeignFormats;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.input.Origin;
import io.cypherflow.mapping.MappedGraph;
import io.cypherflow.parquet.ParquetTableFile;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.snap.EdgeList;
import io.cypherflow.snb.SnbCsv;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.values.Errors;
import io.cypherflow.writing.ScriptLoader;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Tells from its files which format a graph has. */
public final class GraphOpener {
  private GraphOpener() {}

  public static GraphSource open(Path location, SourceOptions options) {
    Path path = new Redirect(location).follow();
    long version = options.version();
    CsvOptions csv = options.csv();
    if (!Storage.exists(path)) {
      throw Errors.data("There is no graph at " + Storage.name(path) + ": the path does not exist");
    }
    String name = Compression.plainName(path);
    GraphSource graph;
    if (StoreVersion.isStore(path)) {
      graph = StoreGraph.open(path, version);
    } else if (version != 0) {
      throw Errors.data(Storage.name(path) + " is no store, so it has no versions");
    } else if (Storage.isFolder(path)) {
      graph = folder(path, options);
    } else if (name.endsWith(".sql")) {
      graph = MappedGraph.open(path, csv);
    } else if (name.endsWith(".cypher") || name.endsWith(".cql")) {
      graph =
          ScriptLoader.load(
              Storage.text(path),
              Storage.name(path),
              new ImportFolder(
                  requireNonNullElse(options.imports().folder(), path.getParent()),
                  options.imports().allowsHttp()));
    } else if (name.endsWith(".gdl")) {
      graph = GdlGraph.open(path);
    } else {
      graph = file(path, csv);
    }
    if (graph == null) {
      ForeignFormats.refuseByName(path);
      throw Errors.data(
          "Cannot tell the format of "
              + Storage.name(path)
              + ". Expected a store; a folder with Gradoop's metadata.csv or with LDBC SNB's files; CSV or Parquet files whose header has"
              + " `id`, or `source` and `target`, or Neo4j's `:ID`; an edge list; GraphML; an export of APOC; a .gdl file; a .cypher script; or a .sql mapping."
              + " For a delimiter other than , ; | or tab, use --delimiter. "
              + CsvGraph.MAP_ADVICE);
    } else if (graph instanceof FilesWithIds files) {
      files.checkIds(() -> StatisticsFiles.checkedFiles(path));
    }
    return graph;
  }

  private static @Nullable GraphSource folder(Path path, SourceOptions options) {
    if (ExportedFolders.isEmpty(path)) {
      return new ValueGraph(Origin.of(path, "").graph(), List.of(), List.of(), List.of());
    }
    ForeignFormats.refuse(path);
    Supplier<@Nullable GraphSource> text = () -> CsvGraph.open(path, options.csv());
    Supplier<@Nullable GraphSource> parquet = () -> ParquetGraph.open(path);
    boolean hasText =
        Storage.children(path).stream()
            .map(FileStatus::getPath)
            .anyMatch(entry -> Compression.plainName(entry).matches(".*\\.[ct]sv"));
    return first(
        List.of(
            () -> GradoopCsv.isAt(path) ? new GradoopCsv(path) : SnbCsv.open(path, options.names()),
            hasText ? text : parquet,
            hasText ? parquet : text));
  }

  private static @Nullable GraphSource file(Path path, CsvOptions csv) {
    ForeignFormats.refuse(path);
    if (ParquetTableFile.isAt(path)) {
      return ParquetGraph.open(path);
    }
    if (GraphMlFile.isAt(path)) {
      return new GraphMlFile(path);
    }
    try {
      return first(
          List.of(
              () -> ApocExport.open(path, csv),
              () -> CsvGraph.open(path, csv),
              () -> EdgeList.open(path)));
    } catch (CypherException e) {
      ForeignFormats.refuseByName(path);
      throw e;
    }
  }

  private static @Nullable GraphSource first(List<Supplier<@Nullable GraphSource>> formats) {
    return formats.stream().map(Supplier::get).filter(Objects::nonNull).findFirst().orElse(null);
  }
}
