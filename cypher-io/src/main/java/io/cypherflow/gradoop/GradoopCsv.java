package io.cypherflow.gradoop;

import static java.util.Objects.requireNonNull;

import io.cypherflow.files.DataFile;
import io.cypherflow.files.Lines;
import io.cypherflow.files.Storage;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.ScanRequest;
import io.cypherflow.scan.WantedElements;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/** A graph in Gradoop's CSV format. Of an indexed one, a scan opens only the labels it wants. */
public final class GradoopCsv implements GraphSource {
  static final String METADATA = "metadata.csv";

  private final ExecutionEnvironment environment;
  private final Path folder;
  private final Map<String, Metadata> metadata;

  public GradoopCsv(ExecutionEnvironment environment, Path folder) {
    this.environment = environment;
    this.folder = folder;
    this.metadata = Metadata.read(new Path(folder, METADATA));
    if (Stream.of("vertices", "vertices.csv", "graphs", "graphs.csv")
        .noneMatch(name -> Storage.exists(new Path(folder, name)))) {
      throw Errors.data(
          Storage.name(folder)
              + " has a metadata.csv, but neither vertices.csv nor a folder vertices");
    }
  }

  public static boolean isAt(Path folder) {
    return Storage.exists(new Path(folder, METADATA));
  }

  @Override
  public ExecutionEnvironment environment() {
    return environment;
  }

  @Override
  public long bytes() {
    return Stream.of(Kind.VERTEX, Kind.EDGE)
        .flatMap(kind -> files(kind, label -> true).stream())
        .mapToLong(DataFile::length)
        .sum();
  }

  @Override
  public DataSet<byte[]> scan(ScanRequest request) {
    return Lines.scan(environment, files(request.kind(), request::accepts), request);
  }

  @Override
  public DataSet<EPGMGraphHead> heads() {
    List<DataFile> files = files(null, label -> true);
    return files.isEmpty()
        ? EpgmElements.defaultHead(environment)
        : Lines.elements(environment, files, EPGMGraphHead.class);
  }

  @Override
  public DataSet<EPGMVertex> vertices() {
    return Lines.elements(environment, files(Kind.VERTEX, label -> true), EPGMVertex.class);
  }

  @Override
  public DataSet<EPGMEdge> edges() {
    return Lines.elements(environment, files(Kind.EDGE, label -> true), EPGMEdge.class);
  }

  @Override
  public <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    return Lines.elements(environment, files(wanted.kind(), wanted::accepts), type, wanted);
  }

  private List<DataFile> files(@Nullable Kind kind, Predicate<String> wanted) {
    String name = kind == null ? "graphs" : kind == Kind.VERTEX ? "vertices" : "edges";
    Metadata labels = requireNonNull(metadata.get(name.substring(0, 1)));
    List<DataFile> files = new ArrayList<>();
    for (Path part : parts(name, labels, wanted)) {
      for (FileStatus file : Storage.files(part)) {
        Path path = file.getPath();
        files.add(
            new DataFile(path, file.getLen(), false, () -> new GradoopLine(path, kind, labels)));
      }
    }
    return files;
  }

  private List<Path> parts(String name, Metadata labels, Predicate<String> wanted) {
    Path plain = new Path(folder, name + ".csv");
    Path indexed = new Path(folder, name);
    if (Storage.exists(plain)) {
      return List.of(plain);
    } else if (!Storage.exists(indexed)) {
      if (!labels.byLabel().isEmpty() && !name.equals("graphs")) {
        throw Errors.data(Storage.name(plain) + " is missing, though metadata.csv lists " + name);
      }
      return List.of();
    }
    // A folder that no known label explains is read, so that a short metadata.csv loses nothing.
    Map<String, Boolean> needed = new HashMap<>();
    labels
        .byLabel()
        .keySet()
        .forEach(
            label -> needed.merge(CsvText.folder(label), wanted.test(label), Boolean::logicalOr));
    return Storage.children(indexed).stream()
        .filter(entry -> entry.isDir() && needed.getOrDefault(entry.getPath().getName(), true))
        .map(FileStatus::getPath)
        .toList();
  }
}
