package io.cypherflow.store;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.build.Inventory;
import io.cypherflow.chunk.Destination;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One state of a store, as the source of queries and of Gradoop's elements. It is a version, with
 * any deltas that a session has added since.
 */
public final class StoreGraph implements GraphSource {
  final Segments segments;
  private final ElementId graph;
  private final List<Constraint> constraints;
  private final @Nullable Snapshot version;
  private final @Nullable Snapshot base;

  private StoreGraph(
      Segments segments,
      ElementId graph,
      List<Constraint> constraints,
      @Nullable Snapshot version,
      @Nullable Snapshot base) {
    this.segments = segments;
    this.graph = graph;
    this.constraints = constraints;
    this.version = version;
    this.base = base;
  }

  public static StoreGraph of(StoreVersion version) {
    return of(version, version);
  }

  private static StoreGraph of(StoreVersion version, StoreVersion latest) {
    Manifest manifest = version.manifest();
    Snapshot own = new Snapshot(version, manifest.folder());
    return new StoreGraph(
        manifest.segments().reopened(),
        manifest.graph(),
        manifest.constraints(),
        own,
        latest.equals(version) ? own : new Snapshot(latest, Snapshot.ANY_FOLDER));
  }

  /** Opens a version, or with zero the latest. */
  public static StoreGraph open(Path store, long number) {
    return number == 0
        ? of(StoreVersion.latest(store))
        : of(StoreVersion.numbered(store, number), StoreVersion.lastListed(store));
  }

  /** One without elements, which is nowhere until it is saved. Takes the id of its graph. */
  public static StoreGraph empty(ElementId graph) {
    return new StoreGraph(Segments.NONE, graph, List.of(), null, null);
  }

  /** One that is not saved, of what a {@code BulkLoader} has written of a whole graph. */
  public static StoreGraph temporary(Inventory written, Destination place, ElementId graph) {
    return empty(graph)
        .with(
            Segments.NONE.and(
                Segment.unsaved(place, SegmentContents.of(written, null), written.files())));
  }

  StoreGraph with(Segments others) {
    return new StoreGraph(others, graph, constraints, version, base);
  }

  /** The version that it was opened at, if it is saved anywhere. */
  public @Nullable Snapshot version() {
    return version;
  }

  /**
   * The version that was the latest when it was opened, which a save to the same store must follow.
   * So whoever asks for an earlier version can save it as the next.
   */
  public @Nullable Snapshot base() {
    return base;
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    StoreView store = segments.create();
    if (wanted.kind() == Kind.VERTEX) {
      return StoreSplit.share(segments, StoreSplit.vertices(store, wanted, 0), tasks);
    }
    List<StoreSplit.Range> ranges = new ArrayList<>(StoreSplit.edges(store, wanted, 0));
    ranges.addAll(
        StoreSplit.plain(
            Kind.EDGE,
            segments
                .contents()
                .flatMap(it -> it.dangling().stream())
                .filter(
                    it -> wanted.acceptsDangling() && wanted.accepts(requireNonNull(it.label())))));
    return StoreSplit.share(segments, ranges, tasks);
  }

  private @Nullable List<Catalog.LabelTable> heads() {
    return segments.size() == 0 ? null : segments.all().get(0).contents().heads();
  }

  /** An empty collection must not get a head, so it has a split too. */
  @Override
  public List<Split> headSplits(int tasks) {
    List<Catalog.LabelTable> heads = heads();
    if (heads == null) {
      return List.of();
    }
    return heads.isEmpty()
        ? List.of(new StoreSplit(segments, List.of()))
        : StoreSplit.share(segments, StoreSplit.plain(null, heads.stream()), tasks);
  }

  public boolean hasOneHead() {
    List<Catalog.LabelTable> heads = heads();
    return heads == null
        || heads.stream().flatMap(it -> it.chunks().stream()).mapToLong(Chunk::rows).sum() == 1;
  }

  /** A sentence for each kind of edge that lacks an end. */
  public List<String> warnings() {
    return segments.contents().flatMap(it -> it.warnings().stream()).toList();
  }

  /** How many segments it has after the first. */
  public int deltas() {
    return Math.max(0, segments.size() - 1);
  }

  /** False once a delta has changed a label, from when on they are estimates. */
  public boolean hasExactConnections() {
    return segments.contents().allMatch(it -> it.tables().relabelled().isEmpty());
  }

  /** Whether it still has elements that a running statement has deleted. */
  public boolean hasMarks() {
    return segments.all().stream().anyMatch(Segment::hasMarks);
  }

  /** The scratch folders of its segments that are not saved. */
  public Stream<Path> scratchFolders() {
    return segments.all().stream()
        .filter(it -> !it.isSaved())
        .flatMap(it -> Stream.ofNullable(it.root));
  }

  @Override
  public GraphSource withoutDeleted() {
    return hasMarks() ? StoreSubset.withoutMarked(this) : this;
  }

  @Override
  public ElementId defaultGraph() {
    return graph;
  }

  private boolean ignoresKeyCase() {
    return segments.contents().anyMatch(SegmentContents::ignoresKeyCase);
  }

  @Override
  public Schema schema() {
    Schema names = Schema.of(statistics());
    return new Schema(names.vertices(), names.edges(), ignoresKeyCase());
  }

  @Override
  public long bytes() {
    return segments.all().stream().mapToLong(Segment::bytes).sum();
  }

  /** No query sees its dangling edges. */
  @Override
  public boolean isVerified() {
    return true;
  }

  @Override
  public GraphStatistics statistics() {
    return segments.statistics();
  }

  @Override
  public StoreAccess store() {
    return segments;
  }

  @Override
  public List<Constraint> constraints() {
    return constraints;
  }

  @Override
  public KeySpelling keySpelling() {
    return ignoresKeyCase() ? KeySpelling.ignoringCase(schema().keys()) : KeySpelling.EXACT;
  }

  /** The store that has all of a graph. Null if there is none, or if it lacks the latest writes. */
  public static @Nullable StoreGraph behind(FlinkGraph graph) {
    FlinkGraph source = graph instanceof ChangedGraph changed ? changed.source() : graph;
    return graph.store() != null
            && source instanceof SplitGraph split
            && split.source() instanceof StoreGraph store
        ? store
        : null;
  }
}
