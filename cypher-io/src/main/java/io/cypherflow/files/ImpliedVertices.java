package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.EmbeddingType;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.RowKey;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Pass;
import io.cypherflow.scan.ScanRequest;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.MapOperator;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/**
 * A graph whose files hold only {@link VertexKeys.KeyedEdge edges}. Its vertices are their ends,
 * with no label and with their key as the property {@code id}.
 *
 * @param integers whether a key that spells an integer is one
 * @param numbered the keys from 1 to this are vertices even without an edge
 */
public record ImpliedVertices(FileGraph files, boolean integers, long numbered)
    implements GraphSource {
  private static final int MAX_REMEMBERED = 200_000;
  private static final int KEYS_PER_ITEM = 100_000;

  @Override
  public DataSet<byte[]> scan(Pass pass) {
    if (pass.kind() == Kind.EDGE) {
      return files.scan(pass);
    }
    return ValueGraph.scan(
        pass.accepts("") ? encodedVertices() : Flows.of(environment(), List.of()), pass);
  }

  private DataSet<byte[]> encodedVertices() {
    boolean typed = integers;
    DataSet<byte[]> ends =
        files.scan(new Pass.Whole(Kind.EDGE, "Ends of all edges", ImpliedVertices::ends));
    return Flows.group(
        new Flows.Keyed(
            numbered == 0 ? ends : ends.union(numberedKeys()),
            new RowKey(EmbeddingType.ANY_WIDTH, UnaryOperator::identity)),
        null,
        "Distinct vertices",
        () ->
            (keys, out) -> {
              String key = new ByteSource(keys.iterator().next(), 0).readString();
              Map<String, Object> properties =
                  Map.of("id", typed ? VertexKeys.integerOrText(key) : key);
              out.collect(
                  ValueCodec.WITH_DATA.encode(
                      new Vertex(VertexKeys.id("", key), List.of(), properties)));
            });
  }

  private DataSet<byte[]> numberedKeys() {
    long last = numbered;
    return Flows.flatMap(
        new WorkItems(environment(), Math.toIntExact(1 + last / KEYS_PER_ITEM)),
        "Numbered vertices",
        () ->
            (item, out) -> {
              long first = 1 + (long) KEYS_PER_ITEM * WorkItems.number(item);
              LongStream.range(first, Math.min(last + 1, first + KEYS_PER_ITEM))
                  .forEach(key -> out.collect(row(String.valueOf(key))));
            });
  }

  private static byte[] row(String key) {
    return new ByteSink().writeSized(key.getBytes(UTF_8)).toArray();
  }

  private static ElementHandler ends() {
    Set<String> sent = new HashSet<>();
    return (edge, out) -> {
      if (sent.size() > MAX_REMEMBERED) {
        sent.clear();
      }
      for (ElementCursor.Id end : List.of(ElementCursor.Id.SOURCE, ElementCursor.Id.TARGET)) {
        String key = ((VertexKeys.KeyedEdge) edge).key(end);
        if (sent.add(key)) {
          out.collect(row(key));
        }
      }
    };
  }

  @Override
  public DataSet<EPGMVertex> vertices() {
    ElementId graph = defaultGraph();
    MapFunction<byte[], EPGMVertex> decode =
        bytes ->
            (EPGMVertex)
                EpgmElements.of(
                    new ValueGraph.Cursor((Element) requireNonNull(ValueCodec.decode(bytes))),
                    Kind.VERTEX,
                    graph);
    return new MapOperator<>(
        encodedVertices(), TypeInformation.of(EPGMVertex.class), decode, "Cypher");
  }

  @Override
  public Set<?> parts(ScanRequest request) {
    return request.kind() == Kind.VERTEX ? Set.of(Kind.VERTEX) : files.parts(request);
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
  public DataSet<EPGMEdge> edges() {
    return files.edges();
  }

  @Override
  public DataSet<EPGMGraphHead> heads() {
    return files.heads();
  }

  @Override
  public ExecutionEnvironment environment() {
    return files.environment();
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
}
