package io.cypherflow.scan;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A small graph that travels with the job. Its properties are Cypher values, and its edges must all
 * have their ends.
 */
public record ValueGraph(
    ElementId defaultGraph,
    List<Vertex> allVertices,
    List<Edge> allEdges,
    List<Constraint> constraints)
    implements GraphSource {

  @Override
  public long bytes() {
    return 0;
  }

  @Override
  public boolean isVerified() {
    return true;
  }

  @Override
  public Schema schema() {
    Schema schema = new Schema(false);
    Stream.concat(allVertices.stream(), allEdges.stream())
        .forEach(it -> schema.add(Kind.of(it), new Cursor(it).label(), it.properties().keySet()));
    return schema;
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    List<? extends Element> elements = wanted.kind() == Kind.VERTEX ? allVertices : allEdges;
    List<byte[]> encoded =
        elements.stream()
            .filter(it -> wanted.accepts(new Cursor(it).label()))
            .map(ValueCodec.WITH_DATA::encode)
            .toList();
    return encoded.isEmpty()
        ? List.of()
        : List.of(
            consumer ->
                encoded.forEach(
                    bytes ->
                        consumer.accept(
                            new Cursor((Element) requireNonNull(ValueCodec.decode(bytes))))));
  }

  /** An element that has all its data. */
  public record Cursor(Element element) implements ElementCursor {
    @Override
    public void writeId(Id id, byte[] row, int entry) {
      Element owner =
          id == Id.OWN
              ? element
              : id == Id.SOURCE ? ((Edge) element).source() : ((Edge) element).target();
      Embeddings.writeEntry(row, entry, owner.id().high(), owner.id().low());
    }

    @Override
    public String label() {
      return element instanceof Vertex vertex
          ? String.join(":", vertex.labels())
          : ((Edge) element).type();
    }

    @Override
    public @Nullable Object property(String key) {
      return element.properties().get(key);
    }

    @Override
    public Map<String, Object> properties() {
      return element.properties();
    }
  }
}
