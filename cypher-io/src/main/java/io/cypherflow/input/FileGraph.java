package io.cypherflow.input;

import io.cypherflow.ElementId;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;

/** A graph in files. A format says which files can hold what, and how their records are decoded. */
public abstract class FileGraph implements GraphSource {

  private final ElementId defaultGraph;

  protected FileGraph(Path path) {
    this.defaultGraph = Origin.of(path, "").graph();
  }

  /** The files that can hold wanted elements. */
  protected abstract List<DataFile> files(Selection wanted);

  @Override
  public final List<Split> splits(Selection wanted, int tasks) {
    return FileSplits.of(files(wanted), tasks);
  }

  @Override
  public long bytes() {
    return Stream.of(Kind.VERTEX, Kind.EDGE)
        .flatMap(kind -> files(() -> kind).stream())
        .mapToLong(file -> file.input().length())
        .sum();
  }

  @Override
  public final ElementId defaultGraph() {
    return defaultGraph;
  }
}
