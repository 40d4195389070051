package io.cypherflow.source;

import io.cypherflow.ElementId;
import io.cypherflow.epgm.EpgmCursor;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.Output;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.PassAround;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;

/**
 * Any Gradoop graph.
 *
 * @param verticesByLabel every label's vertices, or nothing if the labels are not known
 * @param edgesByLabel the same for edges
 */
public record EpgmGraph(
    DataSet<EPGMGraphHead> heads,
    DataSet<EPGMVertex> vertices,
    DataSet<EPGMEdge> edges,
    Map<String, DataSet<EPGMVertex>> verticesByLabel,
    Map<String, DataSet<EPGMEdge>> edgesByLabel,
    List<Constraint> constraints,
    KeySpelling keySpelling)
    implements FlinkGraph {
  public EpgmGraph(
      DataSet<EPGMGraphHead> heads, DataSet<EPGMVertex> vertices, DataSet<EPGMEdge> edges) {
    this(heads, vertices, edges, Map.of(), Map.of(), List.of(), KeySpelling.EXACT);
  }

  public EpgmGraph with(List<Constraint> others, KeySpelling keys) {
    return new EpgmGraph(heads, vertices, edges, verticesByLabel, edgesByLabel, others, keys);
  }

  /** Gives each element of a data set to a pass. */
  public static <E extends EPGMElement> Chain scan(DataSet<E> elements, ElementPass pass) {
    return Chain.overElements(elements, pass);
  }

  @Override
  public ExecutionEnvironment environment() {
    return vertices.getExecutionEnvironment();
  }

  /** Its elements all name their own graphs. */
  @Override
  public ElementId defaultGraph() {
    return EpgmElements.GRAPH;
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    Set<String> labels = (kind == Kind.VERTEX ? verticesByLabel : edgesByLabel).keySet();
    return labels.isEmpty()
        ? Set.of(kind)
        : labels.stream().filter(wantedLabel).collect(Collectors.toSet());
  }

  @Override
  public Chain scan(ElementPass given) {
    ElementPass pass = keySpelling.ignoresCase() ? ignoringKeyCase(given) : given;
    return Chain.over(
        pass.kind() == Kind.VERTEX
            ? scan(vertices, verticesByLabel, pass)
            : scan(edges, edgesByLabel, pass));
  }

  private <E extends EPGMElement> DataSet<byte[]> scan(
      DataSet<E> all, Map<String, DataSet<E>> byLabel, ElementPass pass) {
    Stream<DataSet<E>> parts =
        byLabel.isEmpty()
            ? Stream.of(all)
            : byLabel.keySet().stream().filter(pass::accepts).map(byLabel::get);
    return parts
        .map(part -> scan(part, pass).build())
        .reduce(DataSet::union)
        .orElseGet(() -> Flows.of(environment(), List.of()));
  }

  private static ElementPass ignoringKeyCase(ElementPass pass) {
    return new PassAround(
        pass,
        task -> {
          ElementHandler handler = pass.open(task);
          return new ElementHandler() {
            @Override
            public void scan(ElementCursor element, Output out) {
              handler.scan(new EpgmCursor(((EpgmCursor) element).stored(), true), out);
            }

            @Override
            public void flush(Output out) {
              handler.flush(out);
            }
          };
        });
  }
}
