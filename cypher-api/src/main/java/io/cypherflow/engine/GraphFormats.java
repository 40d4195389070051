package io.cypherflow.engine;

import io.cypherflow.SnbNames;
import io.cypherflow.files.Storage;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.snb.SnbCsv;
import io.cypherflow.values.Errors;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;

/** Tells from its files which format a graph has. */
public final class GraphFormats {
  private GraphFormats() {}

  public static GraphSource open(ExecutionEnvironment environment, Path path, SnbNames names) {
    if (!Storage.exists(path)) {
      throw Errors.data("There is no graph at " + Storage.name(path) + ": the path does not exist");
    }
    boolean folder = Storage.isFolder(path);
    if (folder && GradoopCsv.isAt(path)) {
      return new GradoopCsv(environment, path);
    } else if (folder && SnbCsv.isAt(path)) {
      return new SnbCsv(environment, path, names);
    } else if (!folder && path.getName().endsWith(".cypher")) {
      return ScriptLoader.load(Storage.text(path), Storage.name(path), environment);
    }
    throw Errors.data(
        "Cannot tell the format of "
            + Storage.name(path)
            + ". Expected a folder with Gradoop's metadata.csv, a folder with LDBC SNB's static and dynamic files, or a .cypher script.");
  }
}
