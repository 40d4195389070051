package io.cypherflow.files;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A graph in files. A format says which files can hold what, and how their records are decoded. */
public abstract class FileGraph implements GraphSource {
  /** The most bytes that are checked for repeated ids as they are opened. */
  private static final long MAX_CHECKED = 1 << 20;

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

  /**
   * For a format whose ids programs write. Checking a large graph would slow every query down, and
   * is left to the jobs that read all of it.
   */
  protected final void refuseRepeatedIds() {
    for (Kind kind : bytes() > MAX_CHECKED ? List.<Kind>of() : List.of(Kind.VERTEX, Kind.EDGE)) {
      String repeated = firstRepeatedId(kind);
      if (repeated != null) {
        throw Errors.data(
            "Two "
                + (kind == Kind.VERTEX ? "vertices" : "edges")
                + " have the id "
                + repeated
                + ". Queries would repeat their matches. Remove one.");
      }
    }
  }

  /** The id and its files. A broken file is left to the queries that need it. */
  private @Nullable String firstRepeatedId(Kind kind) {
    Map<ElementId, InputFile> seen = new HashMap<>();
    List<String> repeated = new ArrayList<>();
    try {
      for (DataFile file : files(() -> kind)) {
        Consumer<ElementCursor> check =
            element -> {
              ElementId id = element.id(ElementCursor.Id.OWN);
              InputFile first = seen.put(id, file.input());
              if (first != null) {
                repeated.add(id + ", in " + first.name() + " and " + file.input().name());
              }
            };
        file.split(MAX_CHECKED).forEach(split -> split.read(check));
      }
    } catch (CypherException broken) {
      return null;
    }
    return repeated.isEmpty() ? null : repeated.get(0);
  }
}
