package io.cypherflow.engine;

import io.cypherflow.SnbNames;
import io.cypherflow.csv.CsvGraph;
import io.cypherflow.csv.CsvOptions;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.gdl.GdlGraph;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.snap.EdgeList;
import io.cypherflow.snb.SnbCsv;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.values.Errors;
import org.apache.flink.core.fs.Path;

/** Tells from its files which format a graph has. */
public final class GraphFormats {
  private GraphFormats() {}

  public static GraphSource open(Path path, SnbNames names, CsvOptions csv) {
    if (!Storage.exists(path)) {
      throw Errors.data("There is no graph at " + Storage.name(path) + ": the path does not exist");
    }
    String name = Compression.plainName(path);
    GraphSource graph;
    if (Storage.isFolder(path) && StoreVersion.isStore(path)) {
      graph = new StoreGraph(StoreVersion.latest(path));
    } else if (Storage.isFolder(path)) {
      graph = GradoopCsv.isAt(path) ? new GradoopCsv(path) : SnbCsv.open(path, names);
      graph = graph != null ? graph : CsvGraph.open(path, csv);
    } else if (name.endsWith(".cypher") || name.endsWith(".cql")) {
      graph = ScriptLoader.load(Storage.text(path), Storage.name(path));
    } else if (name.endsWith(".gdl")) {
      graph = GdlGraph.open(path);
    } else {
      graph = CsvGraph.open(path, csv);
      graph = graph != null ? graph : EdgeList.open(path);
    }
    if (graph == null) {
      throw Errors.data(
          "Cannot tell the format of "
              + Storage.name(path)
              + ". Expected a store; a folder with Gradoop's metadata.csv or with LDBC SNB's files; CSV files whose header has"
              + " `id`, or `source` and `target`, or Neo4j's `:ID`; an edge list; a .gdl file; or a .cypher script."
              + " For a delimiter other than , ; | or tab, use --delimiter.");
    }
    return graph;
  }
}
