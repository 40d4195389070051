package io.cypherflow.source;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;

import io.cypherflow.ElementId;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Restarts;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.ItemScanner;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Split;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.operators.MapOperator;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/**
 * Reads a source's splits in parallel. Each task asks for its next one when it is free.
 *
 * @param givesUnmatched whether it also gives the edges that a {@link KeyedSource} drops
 * @param checksIds false if whoever reads it refuses repeated ids
 */
public record SplitGraph(
    ExecutionEnvironment environment, GraphSource source, boolean givesUnmatched, boolean checksIds)
    implements FlinkGraph {
  public SplitGraph(ExecutionEnvironment environment, GraphSource source) {
    this(environment, source, false, true);
  }

  @Override
  public @Nullable FlinkGraph withUnmatched() {
    return source instanceof KeyedSource keyed && keyed.dropsUnmatched()
        ? new SplitGraph(environment, source, true, checksIds)
        : null;
  }

  @Override
  public FlinkGraph withoutIdCheck() {
    return new SplitGraph(environment, source, givesUnmatched, false);
  }

  @Override
  public FlinkGraph withoutDeleted() {
    return new SplitGraph(environment, source.withoutDeleted(), givesUnmatched, checksIds);
  }

  private @Nullable KeyedScan keyed() {
    return source instanceof KeyedSource keyed && (checksIds || !keyed.hasPlainIds())
        ? new KeyedScan(environment, keyed, tasks(), givesUnmatched)
        : null;
  }

  /** Null if the source's splits alone give them. */
  private <E extends EPGMElement> @Nullable DataSet<E> byKeys(
      Class<E> type, Kind kind, Labels labels) {
    KeyedScan keyed = keyed();
    ElementPass pass =
        new LabelPass(
            kind,
            label -> labels.test(kind, label),
            true,
            "Read " + type.getSimpleName(),
            ImageCursor.capture(kind, defaultGraph()));
    return keyed == null || !keyed.isNeededFor(pass)
        ? null
        : ImageCursor.toEpgm(type, keyed.scan(pass, List.of()).build());
  }

  private int tasks() {
    return Math.max(1, environment.getParallelism());
  }

  private GraphSource.@Nullable ImpliedVertices implied(Kind kind) {
    return kind == Kind.VERTEX ? source.impliedVertices(tasks()) : null;
  }

  @Override
  public Chain scan(ElementPass pass) {
    return scan(pass, List.of());
  }

  @Override
  public Chain scan(ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    GraphSource.ImpliedVertices implied = implied(pass.kind());
    KeyedScan keyed = keyed();
    if (keyed != null) {
      return keyed.scan(pass, broadcasts);
    } else if (implied == null || !pass.accepts("")) {
      return scan(source.splits(pass, tasks()), pass.name(), pass, broadcasts);
    }
    PerTask<Function<byte[], ElementCursor>> vertex = implied.vertex();
    return Chain.over(distinctKeys(implied))
        .then(
            pass.name(),
            task -> {
              Function<byte[], ElementCursor> cursors = vertex.create();
              return new ItemScanner(
                  key -> reader -> reader.accept(cursors.apply(key)), pass.open(task));
            },
            broadcasts,
            null);
  }

  private Chain scan(
      List<Split> splits,
      String name,
      Opener<ElementHandler> opener,
      List<DataSet<byte[]>> broadcasts) {
    return Reading.of(splits).scan(environment, name, opener, broadcasts);
  }

  private DataSet<byte[]> distinctKeys(GraphSource.ImpliedVertices implied) {
    PerTask<ElementHandler> keys = implied.keys();
    return Flows.group(
        scan(implied.splits(), "Ends of all edges", task -> keys.create(), List.of()).build(),
        new RowKey(RowKey.ANY_WIDTH, UnaryOperator::identity),
        "Distinct vertices",
        () -> (same, out) -> out.collect(same.iterator().next()));
  }

  @Override
  public DataSet<EPGMGraphHead> heads() {
    List<Split> splits = source.headSplits(tasks());
    return splits.isEmpty()
        ? EpgmElements.defaultHead(environment, defaultGraph())
        : elements(splits, EPGMGraphHead.class);
  }

  @Override
  public DataSet<EPGMVertex> vertices() {
    GraphSource.ImpliedVertices implied = implied(Kind.VERTEX);
    if (implied == null) {
      return all(Kind.VERTEX, EPGMVertex.class);
    }
    PerTask<Function<byte[], ElementCursor>> vertex = implied.vertex();
    ElementId graph = defaultGraph();
    return new MapOperator<>(
        distinctKeys(implied),
        TypeInformation.of(EPGMVertex.class),
        new ToVertex(vertex, graph),
        "Cypher");
  }

  @Override
  public DataSet<EPGMEdge> edges() {
    return all(Kind.EDGE, EPGMEdge.class);
  }

  private <E extends EPGMElement> DataSet<E> all(Kind kind, Class<E> type) {
    DataSet<E> keyed = byKeys(type, kind, Labels.any());
    return keyed != null ? keyed : elements(source.splits(() -> kind, tasks()), type);
  }

  private <E extends EPGMElement> DataSet<E> elements(List<Split> splits, Class<E> type) {
    ElementId graph = defaultGraph();
    FlatMapFunction<byte[], E> reader =
        (item, out) ->
            Restarts.guard(
                () ->
                    splits
                        .get(WorkItems.number(item))
                        .read(element -> out.collect(toEpgm(element, type, graph))));
    return new FlatMapOperator<>(
            new WorkItems(environment, splits.size()), TypeInformation.of(type), reader, "Cypher")
        .name("Read " + type.getSimpleName());
  }

  /** Only an element with a wanted id is decoded. */
  @Override
  public <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    DataSet<E> keyed = byKeys(type, wanted.kind(), wanted.labels());
    if (keyed != null) {
      return wanted.among(keyed);
    } else if (implied(wanted.kind()) != null) {
      return FlinkGraph.super.elements(type, wanted);
    }
    List<Split> splits = source.splits(wanted, tasks());
    ElementId graph = defaultGraph();
    return wanted.read(
        new WorkItems(environment, splits.size()).dealtInTurn(),
        TypeInformation.of(type),
        (item, filter, out) -> {
          byte[] entry = new byte[ID_ENTRY];
          Restarts.guard(
              () ->
                  splits
                      .get(WorkItems.number(item))
                      .read(
                          element -> {
                            element.writeId(ElementCursor.Id.OWN, entry, 0);
                            if (filter.test(Arrays.copyOfRange(entry, 1, ID_ENTRY))) {
                              out.accept(toEpgm(element, type, graph));
                            }
                          }));
        });
  }

  private static final class ToVertex extends RichMapFunction<byte[], EPGMVertex> {
    private static final long serialVersionUID = 1;
    private final PerTask<Function<byte[], ElementCursor>> vertex;
    private final ElementId graph;
    private transient Function<byte[], ElementCursor> cursors;

    ToVertex(PerTask<Function<byte[], ElementCursor>> vertex, ElementId graph) {
      this.vertex = vertex;
      this.graph = graph;
    }

    @Override
    public void open(OpenContext context) {
      cursors = vertex.create();
    }

    @Override
    public EPGMVertex map(byte[] key) {
      return toEpgm(cursors.apply(key), EPGMVertex.class, graph);
    }
  }

  private static <E> E toEpgm(ElementCursor element, Class<E> type, ElementId graph) {
    return type.cast(
        element instanceof StoredCursor cursor
            ? cursor.stored()
            : EpgmElements.of(element, type == EPGMEdge.class ? Kind.EDGE : Kind.VERTEX, graph));
  }

  @Override
  public ElementId defaultGraph() {
    return source.defaultGraph();
  }

  @Override
  public @Nullable Schema schema() {
    return source.schema();
  }

  @Override
  public KeySpelling keySpelling() {
    return source.keySpelling();
  }

  @Override
  public List<String> notices() {
    return source.notices();
  }

  @Override
  public long bytes() {
    return source.bytes();
  }

  @Override
  public boolean isVerified() {
    return source.isVerified();
  }

  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return source.parts(kind, wantedLabel);
  }

  @Override
  public @Nullable GraphStatistics statistics() {
    return source.statistics();
  }

  @Override
  public @Nullable StoreAccess store() {
    return source.store();
  }

  @Override
  public List<Constraint> constraints() {
    return source.constraints();
  }
}
