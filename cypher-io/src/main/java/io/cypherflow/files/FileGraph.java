package io.cypherflow.files;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Pass;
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
import org.apache.flink.core.fs.Path;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;

/** A graph in files. A format says which files can hold what, and how their records are decoded. */
public abstract class FileGraph implements GraphSource {
  private static final long MAX_CHECKED = 1 << 20;

  private final ExecutionEnvironment environment;

  private final ElementId defaultGraph;

  protected FileGraph(ExecutionEnvironment environment, Path path) {
    this.defaultGraph = Origin.of(path, "").graph();
    this.environment = environment;
  }

  /** The files that can hold vertices, or edges, with a wanted label. */
  protected abstract List<DataFile> files(Kind kind, Predicate<String> wanted);

  /**
   * For a format whose ids programs write. Checking a large graph would slow every query down, and
   * is left to the jobs that read all of it. A broken file is left to the queries that need it.
   */
  protected final void refuseRepeatedIds() {
    for (Kind kind : bytes() > MAX_CHECKED ? List.<Kind>of() : List.of(Kind.VERTEX, Kind.EDGE)) {
      Map<ElementId, InputFile> seen = new HashMap<>();
      List<String> faults = new ArrayList<>();
      try {
        for (DataFile file : files(kind, label -> true)) {
          file.split(MAX_CHECKED)
              .forEach(
                  piece ->
                      piece.read(
                          element -> {
                            ElementId id = element.id(ElementCursor.Id.OWN);
                            InputFile first = seen.put(id, file.input());
                            if (first != null && faults.isEmpty()) {
                              faults.add(
                                  "Two "
                                      + (kind == Kind.VERTEX ? "vertices" : "edges")
                                      + " have the id "
                                      + id
                                      + ", in "
                                      + first.name()
                                      + " and "
                                      + file.input().name()
                                      + ". Queries would repeat their matches. Remove one.");
                            }
                          }));
        }
      } catch (CypherException broken) {
        continue;
      }
      if (!faults.isEmpty()) {
        throw Errors.data(faults.get(0));
      }
    }
  }

  /** The files that a pass must read. */
  protected List<DataFile> files(Pass pass) {
    return files(pass.kind(), pass::accepts);
  }

  @Override
  public final ExecutionEnvironment environment() {
    return environment;
  }

  @Override
  public long bytes() {
    return Stream.of(Kind.VERTEX, Kind.EDGE)
        .flatMap(kind -> files(kind, label -> true).stream())
        .mapToLong(file -> file.input().length())
        .sum();
  }

  @Override
  public final DataSet<byte[]> scan(Pass pass) {
    return Reading.scan(environment, files(pass), pass);
  }

  @Override
  public DataSet<EPGMGraphHead> heads() {
    return EpgmElements.defaultHead(environment, defaultGraph);
  }

  @Override
  public final ElementId defaultGraph() {
    return defaultGraph;
  }

  @Override
  public final DataSet<EPGMVertex> vertices() {
    return Reading.elements(
        environment, files(Kind.VERTEX, label -> true), EPGMVertex.class, defaultGraph);
  }

  @Override
  public final DataSet<EPGMEdge> edges() {
    return Reading.elements(
        environment, files(Kind.EDGE, label -> true), EPGMEdge.class, defaultGraph);
  }

  @Override
  public final <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    return Reading.elements(
        environment, files(wanted.kind(), wanted::accepts), type, defaultGraph, wanted);
  }
}
