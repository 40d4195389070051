package io.cypherflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A graph whose files hold only {@link VertexKeys.KeyedEdge edges}. Its vertices are their ends,
 * with no label and with their key as the property {@code id}.
 *
 * @param integers whether a key that spells an integer is one
 * @param numbered the keys from 1 to this are vertices even without an edge
 */
public record EdgeOnlyGraph(FileGraph files, boolean integers, long numbered)
    implements GraphSource {
  private static final int MAX_REMEMBERED = 200_000;
  private static final int KEYS_PER_SPLIT = 100_000;

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    return wanted.kind() == Kind.EDGE ? files.splits(wanted, tasks) : List.of();
  }

  @Override
  public ImpliedVertices impliedVertices(int tasks) {
    List<Split> splits = new ArrayList<>(files.splits(() -> Kind.EDGE, tasks));
    for (long first = 1; first <= numbered; first += KEYS_PER_SPLIT) {
      splits.add(numbers(first, Math.min(numbered + 1, first + KEYS_PER_SPLIT)));
    }
    boolean typed = integers;
    return new ImpliedVertices(
        splits,
        EdgeOnlyGraph::keys,
        () -> row -> vertex(new ByteSource(row, 0).readString(), typed));
  }

  private static Split numbers(long from, long to) {
    return consumer ->
        LongStream.range(from, to)
            .forEach(key -> consumer.accept(vertex(String.valueOf(key), false)));
  }

  private static ElementCursor vertex(String key, boolean typed) {
    return new ValueGraph.Cursor(
        new Vertex(
            VertexKeys.id("", key),
            List.of(),
            Map.of("id", typed ? VertexKeys.integerOrText(key) : key)));
  }

  private static ElementHandler keys() {
    Set<String> sent = new HashSet<>();
    return (element, out) -> {
      if (sent.size() > MAX_REMEMBERED) {
        sent.clear();
      }
      for (String key : keysOf(element)) {
        if (sent.add(key)) {
          out.collect(new ByteSink().writeSized(key.getBytes(UTF_8)).toArray());
        }
      }
    };
  }

  private static List<String> keysOf(ElementCursor element) {
    return element instanceof VertexKeys.KeyedEdge edge
        ? List.of(edge.key(ElementCursor.Id.SOURCE), edge.key(ElementCursor.Id.TARGET))
        : List.of(String.valueOf(element.property("id")));
  }

  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return kind == Kind.VERTEX ? Set.of(Kind.VERTEX) : files.parts(kind, wantedLabel);
  }

  @Override
  public @Nullable Schema schema() {
    Schema schema = files.schema();
    if (schema != null) {
      schema.add(Kind.VERTEX, "", List.of("id"));
    }
    return schema;
  }

  @Override
  public List<String> notices() {
    return files.notices();
  }

  /** Short keys make far more rows than other files of this size have. */
  @Override
  public long bytes() {
    return 8 * files.bytes();
  }

  @Override
  public boolean isVerified() {
    return true;
  }

  @Override
  public ElementId defaultGraph() {
    return files.defaultGraph();
  }

  @Override
  public KeySpelling keySpelling() {
    return files.keySpelling();
  }
}
