package io.cypherflow.graphml;

import io.cypherflow.ElementId;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.files.TextFiles;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.KeyedFiles;
import io.cypherflow.input.NamedElement;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A graph in a GraphML file. XML cannot be cut, so one task streams its nodes, and one its edges.
 */
public final class GraphMlFile extends KeyedFiles {
  private final InputFile input;
  private final Set<String> notices = new LinkedHashSet<>();
  private @Nullable Schema schema;

  public GraphMlFile(Path path) {
    super(path);
    input = InputFile.at(path);
    if (input.length() <= MAX_CHECKED_KEYS) {
      survey();
    }
    checkKeysIfSmall();
  }

  /** By its name or its start. */
  public static boolean isAt(Path file) {
    return Compression.plainName(file).matches(".*\\.graphml(\\.xml)?")
        || TextFiles.decode(Storage.head(file, 4096), null)
            .matches("(?s)\\s*(<[?!].*)?<graphml[\\s>].*");
  }

  private void survey() {
    Schema found = new Schema(false);
    Set<ElementId> vertices = new HashSet<>();
    List<String> dangling = new ArrayList<>();
    for (Kind kind : List.of(Kind.VERTEX, Kind.EDGE)) {
      notices.addAll(
          GraphMlReader.read(
              input,
              kind,
              element -> {
                found.add(kind, element.label(), element.properties().keySet());
                if (kind == Kind.VERTEX) {
                  vertices.add(element.id(ElementCursor.Id.OWN));
                  return;
                }
                for (ElementCursor.Id end :
                    List.of(ElementCursor.Id.SOURCE, ElementCursor.Id.TARGET)) {
                  if (dangling.isEmpty()
                      && !vertices.contains(element.id(end))
                      && element instanceof NamedElement edge) {
                    dangling.add(
                        "The edge on "
                            + edge.place()
                            + " names `"
                            + Errors.shorten(edge.key(end), 40)
                            + "`, which is no node's id. Such edges never match.");
                  }
                }
              }));
    }
    notices.addAll(dangling);
    schema = found;
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    return List.of(new Section(input, wanted.kind()));
  }

  private record Section(InputFile input, Kind kind) implements DataFile, Split {
    @Override
    public List<Split> split(long size) {
      return List.of(this);
    }

    @Override
    public void read(Consumer<ElementCursor> consumer) {
      GraphMlReader.read(input, kind, consumer);
    }
  }

  /** Parsing costs far more than handing rows over. */
  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return Set.of(kind);
  }

  @Override
  public @Nullable Schema schema() {
    return schema;
  }

  @Override
  public List<String> notices() {
    return List.copyOf(notices);
  }
}
