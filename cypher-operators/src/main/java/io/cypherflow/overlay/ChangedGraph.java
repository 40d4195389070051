package io.cypherflow.overlay;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.scan.PassAround;
import io.cypherflow.scan.Schema;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.source.WantedElements;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/**
 * A graph with layers of changes over it. A scan reads the source and each layer, and passes over
 * what a higher layer covers.
 *
 * <pre>
 * layer 2        b''      d'
 * layer 1        b'            e        scan: a, b'', c, d', e
 * source    a    b    c   d
 * </pre>
 *
 * @param settled how many layers belong to statements that have ended. The others also give the
 *     images of deleted elements, which the statement's rows may still hold.
 */
public record ChangedGraph(
    FlinkGraph source,
    List<Layer> layers,
    int settled,
    List<Constraint> constraints,
    @Nullable GraphStatistics statistics)
    implements FlinkGraph {
  /** The graph as a statement starts with it. */
  public static ChangedGraph of(FlinkGraph graph) {
    return graph instanceof ChangedGraph changed
        ? changed
        : new ChangedGraph(graph, List.of(), 0, graph.constraints(), graph.statistics());
  }

  public ChangedGraph with(Layer layer) {
    return new ChangedGraph(
        source,
        Stream.concat(layers.stream(), Stream.of(layer)).toList(),
        settled,
        constraints,
        statistics);
  }

  public ChangedGraph with(@Nullable GraphStatistics others) {
    return new ChangedGraph(source, layers, settled, constraints, others);
  }

  /** The same layers over another source. */
  public ChangedGraph over(FlinkGraph other) {
    return new ChangedGraph(other, layers, settled, constraints, statistics);
  }

  /** Whether no statement is in the middle of changing it. */
  public boolean isSettled() {
    return settled == layers.size();
  }

  /** The graph as a statement leaves it. */
  public ChangedGraph settle(List<Constraint> others) {
    return new ChangedGraph(source, layers, layers.size(), others, statistics);
  }

  @Override
  public FlinkGraph withoutDeleted() {
    return settle(constraints).over(source.withoutDeleted());
  }

  @Override
  public @Nullable Schema schema() {
    return layers.isEmpty() ? source.schema() : null;
  }

  @Override
  public Chain scan(ElementPass pass) {
    return scan(pass, List.of());
  }

  @Override
  public Chain scan(ElementPass pass, List<DataSet<byte[]>> given) {
    List<Chain> parts = new ArrayList<>();
    List<DataSet<byte[]>> broadcasts = new ArrayList<>(given);
    ElementPass rest = scanLayers(pass, broadcasts, parts);
    parts.add(
        source.scan(
            layers.stream().anyMatch(Layer::relabels) ? LabelPass.withAnyEnds(rest) : rest,
            broadcasts));
    return parts.size() == 1 ? parts.get(0) : Chain.over(union(parts));
  }

  /** Adds the scans of the layers from the top down, and gives the pass for the source. */
  private ElementPass scanLayers(
      ElementPass pass, List<DataSet<byte[]>> broadcasts, List<Chain> parts) {
    ElementPass rest = pass;
    for (int i = layers.size() - 1; i >= 0; i--) {
      Chain images =
          layers
              .get(i)
              .scan(
                  environment(),
                  i < settled ? withoutDeleted(rest) : rest,
                  List.copyOf(broadcasts));
      if (images != null) {
        parts.add(images);
      }
      rest = layers.get(i).below(environment(), rest, broadcasts);
    }
    return rest;
  }

  private static ElementPass withoutDeleted(ElementPass pass) {
    return PassAround.filtering(
        pass, task -> element -> !((ImageCursor) element).image().isDeleted());
  }

  private DataSet<byte[]> union(List<Chain> parts) {
    return parts.stream()
        .map(Chain::build)
        .reduce(Flows::union)
        .orElseGet(() -> Flows.of(environment(), List.of()));
  }

  /** Scans the marks of all that statements which have ended have deleted. One may come twice. */
  public List<DataSet<byte[]>> scanDeleted(ElementPass pass) {
    ElementPass marks =
        PassAround.filtering(pass, task -> element -> ((ImageCursor) element).image().isDeleted());
    return layers.stream()
        .limit(settled)
        .filter(Layer::deletes)
        .flatMap(layer -> Stream.ofNullable(layer.scan(environment(), marks, List.of())))
        .map(Chain::build)
        .toList();
  }

  /** Scans only the elements that are not as the source has them, and perhaps a few more. */
  private DataSet<byte[]> scanImages(ElementPass pass) {
    List<Chain> parts = new ArrayList<>();
    scanLayers(pass, new ArrayList<>(), parts);
    return union(parts);
  }

  @Override
  public DataSet<EPGMVertex> vertices() {
    return read(EPGMVertex.class, Kind.VERTEX, Labels.any(), source::vertices);
  }

  @Override
  public DataSet<EPGMEdge> edges() {
    return read(EPGMEdge.class, Kind.EDGE, Labels.any(), source::edges);
  }

  @Override
  public <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    return wanted.among(read(type, wanted.kind(), wanted.labels(), null));
  }

  /** Takes the source's own objects, if they would do where nothing covers them. */
  @SuppressWarnings("ReferenceEquality")
  private <E extends EPGMElement> DataSet<E> read(
      Class<E> type, Kind kind, Labels labels, @Nullable Supplier<DataSet<E>> own) {
    ElementPass pass =
        ImageCursor.only(
            new LabelPass(
                kind,
                label -> labels.test(kind, label),
                true,
                "Read " + type.getSimpleName(),
                ImageCursor.capture(kind, defaultGraph())));
    boolean covered = own == null || scanLayers(pass, new ArrayList<>(), new ArrayList<>()) != pass;
    DataSet<E> read = ImageCursor.toEpgm(type, covered ? scan(pass).build() : scanImages(pass));
    return covered ? read : requireNonNull(own).get().union(read);
  }

  @Override
  public DataSet<EPGMGraphHead> heads() {
    return source.heads();
  }

  @Override
  public ExecutionEnvironment environment() {
    return source.environment();
  }

  @Override
  public ElementId defaultGraph() {
    return source.defaultGraph();
  }

  @Override
  public long bytes() {
    // A double stops at the largest long.
    return (long) (source.bytes() + layers.stream().mapToDouble(Layer::bytes).sum());
  }

  /** No statement ends with an edge of a deleted vertex. */
  @Override
  public boolean isVerified() {
    return source.isVerified();
  }

  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return source.parts(kind, wantedLabel);
  }

  @Override
  public boolean isShared() {
    return source.isShared();
  }

  /** A store's lists and numbers know nothing of the layers. */
  @Override
  public @Nullable StoreAccess store() {
    return layers.isEmpty() ? source.store() : null;
  }

  @Override
  public KeySpelling keySpelling() {
    return source.keySpelling().with(() -> layers.stream().flatMap(Layer::keys));
  }
}
