package io.cypherflow.scan;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/**
 * A small graph that travels with the job. Its properties are Cypher values, and its edges must all
 * have their ends.
 */
public record ValueGraph(
    ExecutionEnvironment environment,
    ElementId defaultGraph,
    List<Vertex> allVertices,
    List<Edge> allEdges)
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
  public DataSet<EPGMGraphHead> heads() {
    return EpgmElements.defaultHead(environment, defaultGraph);
  }

  @Override
  public DataSet<EPGMVertex> vertices() {
    return toEpgm(allVertices, EPGMVertex.class);
  }

  @Override
  public DataSet<EPGMEdge> edges() {
    return toEpgm(allEdges, EPGMEdge.class);
  }

  private <E extends EPGMElement> DataSet<E> toEpgm(
      List<? extends Element> elements, Class<E> type) {
    return environment.fromCollection(
        elements.stream()
            .map(
                element ->
                    type.cast(EpgmElements.of(new Cursor(element), Kind.of(element), defaultGraph)))
            .toList(),
        TypeInformation.of(type));
  }

  @Override
  public DataSet<byte[]> scan(Pass pass) {
    List<? extends Element> elements = pass.kind() == Kind.VERTEX ? allVertices : allEdges;
    List<byte[]> encoded = new ArrayList<>();
    for (Element element : elements) {
      if (pass.accepts(new Cursor(element).label())) {
        encoded.add(ValueCodec.WITH_DATA.encode(element));
      }
    }
    return scan(Flows.of(environment, encoded), pass);
  }

  /** Gives a pass the elements that {@link ValueCodec#WITH_DATA} has encoded. */
  public static DataSet<byte[]> scan(DataSet<byte[]> encoded, Pass pass) {
    return Flows.flatMap(encoded, pass.name(), () -> new Decoder(pass.open()));
  }

  private record Decoder(ElementHandler handler) implements RowHandler {
    @Override
    public void handle(byte[] bytes, Collector<byte[]> out) {
      handler.scan(new Cursor((Element) requireNonNull(ValueCodec.decode(bytes))), out);
    }

    @Override
    public void finish(Collector<byte[]> out) {
      handler.flush(out);
    }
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
