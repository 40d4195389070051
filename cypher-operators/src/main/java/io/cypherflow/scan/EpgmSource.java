package io.cypherflow.scan;

import static io.cypherflow.embedding.EmbeddingType.ROWS;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Restarts;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/**
 * Scans any Gradoop graph with a flat-map.
 *
 * @param verticesByLabel every label's vertices, or nothing if the labels are not known
 * @param edgesByLabel the same for edges
 */
public record EpgmSource(
    DataSet<EPGMGraphHead> heads,
    DataSet<EPGMVertex> vertices,
    DataSet<EPGMEdge> edges,
    Map<String, DataSet<EPGMVertex>> verticesByLabel,
    Map<String, DataSet<EPGMEdge>> edgesByLabel,
    @Nullable Schema schema)
    implements GraphSource {
  public EpgmSource(
      DataSet<EPGMGraphHead> heads, DataSet<EPGMVertex> vertices, DataSet<EPGMEdge> edges) {
    this(heads, vertices, edges, Map.of(), Map.of(), null);
  }

  /** Gives each element of a data set to a pass. */
  public static <E extends EPGMElement> DataSet<byte[]> scan(DataSet<E> elements, Pass pass) {
    return new FlatMapOperator<>(elements, ROWS, new ScanElements<>(pass), "Scan")
        .name(pass.name());
  }

  @Override
  public ExecutionEnvironment environment() {
    return vertices.getExecutionEnvironment();
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public Set<?> parts(ScanRequest request) {
    Set<String> labels = (request.kind() == Kind.VERTEX ? verticesByLabel : edgesByLabel).keySet();
    return labels.isEmpty()
        ? Set.of(request.kind())
        : labels.stream().filter(request::accepts).collect(Collectors.toSet());
  }

  @Override
  public DataSet<byte[]> scan(Pass pass) {
    return pass.kind() == Kind.VERTEX
        ? scan(vertices, verticesByLabel, pass)
        : scan(edges, edgesByLabel, pass);
  }

  private <E extends EPGMElement> DataSet<byte[]> scan(
      DataSet<E> all, Map<String, DataSet<E>> byLabel, Pass pass) {
    Stream<DataSet<E>> parts =
        byLabel.isEmpty()
            ? Stream.of(all)
            : byLabel.keySet().stream().filter(pass::accepts).map(byLabel::get);
    return parts
        .map(part -> scan(part, pass))
        .reduce(DataSet::union)
        .orElseGet(() -> Flows.of(environment(), List.of()));
  }

  /** Keeps nothing of an element, because Gradoop's CSV source reuses one for every line. */
  private static final class ScanElements<E extends EPGMElement>
      extends RichFlatMapFunction<E, byte[]> {
    private final Pass pass;
    private transient ElementHandler handler;

    /** Null until an element has been scanned, and after one has failed. */
    private transient @Nullable Collector<byte[]> output;

    ScanElements(Pass pass) {
      this.pass = pass;
    }

    @Override
    public void open(OpenContext context) {
      handler = pass.open();
    }

    @Override
    public void flatMap(E element, Collector<byte[]> out) {
      output = null;
      Restarts.guard(() -> handler.scan(new Cursor(element), out));
      output = out;
    }

    @Override
    public void close() {
      if (output != null) {
        handler.flush(output);
      }
    }
  }

  private record Cursor(EPGMElement element) implements ElementCursor {
    @Override
    public EPGMElement stored() {
      return element;
    }

    @Override
    public void writeId(Id id, byte[] row, int entry) {
      GradoopId value =
          switch (id) {
            case OWN -> element.getId();
            case SOURCE -> ((EPGMEdge) element).getSourceId();
            case TARGET -> ((EPGMEdge) element).getTargetId();
          };
      row[entry] = 1;
      System.arraycopy(value.toByteArray(), 0, row, entry + 1, Embeddings.ID_BYTES);
    }

    @Override
    public String label() {
      return requireNonNullElse(element.getLabel(), "");
    }

    @Override
    public @Nullable Object property(String key) {
      return key.isEmpty() ? null : EpgmProperties.get(element.getProperties(), key);
    }

    @Override
    public Map<String, Object> properties() {
      return EpgmProperties.all(element.getProperties());
    }
  }
}
