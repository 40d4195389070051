package io.cypherflow.store;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.build.BulkLoader;
import io.cypherflow.build.Inventory;
import io.cypherflow.change.ElementImage;
import io.cypherflow.chunk.Destination;
import io.cypherflow.epgm.Section;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.Layer;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.Split;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Kind;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * The difference between a changed graph and the first segments of its store: the later segments,
 * and the layers of steps over those. It is written as one segment that takes their place.
 *
 * <pre>[base] [delta] [delta] layer layer   becomes   [base] [delta]</pre>
 */
public final class Delta {
  /** About what the image of one element takes. */
  private static final long IMAGE_BYTES = 80;

  private final ChangedGraph graph;
  private final StoreGraph store;
  final Segments kept;
  private final List<Segment> merged;

  private Delta(ChangedGraph graph, StoreGraph store, int kept) {
    this.graph = graph;
    this.store = store;
    this.kept = store.segments.first(kept);
    merged = store.segments.all().subList(kept, store.segments.size());
  }

  /**
   * Takes a graph whose source is that store. It leaves what is saved, and any whole graph, alone.
   */
  public static Delta unsaved(ChangedGraph graph, StoreGraph store) {
    List<Segment> all = store.segments.all();
    int kept = store.segments.keptBefore(elementsIn(graph));
    while (kept < all.size()
        && (all.get(kept).isSaved() || all.get(kept).contents().heads() != null)) {
      kept++;
    }
    int unmarked = (int) all.stream().takeWhile(it -> !it.hasMarks()).count();
    return new Delta(graph, store, graph.isSettled() ? Math.min(kept, unmarked) : kept);
  }

  /** What to save behind a version. Null if the whole graph is to be written. */
  static @Nullable Delta after(StoreVersion version, ChangedGraph graph) {
    if (!(graph.source() instanceof SplitGraph split && split.source() instanceof StoreGraph store)
        || store.version() == null
        || !requireNonNull(store.version()).version().isOf(version.store())
        || !version.exists()) {
      return null;
    }
    // Only the files of that version are sure to stay.
    List<Segment> theirs = version.manifest().segments().all();
    List<Segment> ours = store.segments.all();
    int shared = 0;
    while (shared < Math.min(ours.size(), theirs.size())
        && ours.get(shared).name.equals(theirs.get(shared).name)) {
      shared++;
    }
    long written =
        elementsIn(graph) + ours.stream().skip(shared).mapToLong(Segment::elements).sum();
    int kept = store.segments.first(shared).keptBefore(written);
    return kept == 0 ? null : new Delta(graph, store, kept);
  }

  /** An estimate. A step that has not run counts as zero, and the next write corrects that. */
  private static long elementsIn(ChangedGraph graph) {
    return graph.layers().stream().mapToLong(Layer::bytes).filter(it -> it < Long.MAX_VALUE).sum()
        / IMAGE_BYTES;
  }

  /** About what it takes. */
  public long bytes() {
    return (long)
        (merged.stream().mapToDouble(Segment::bytes).sum()
            + graph.layers().stream().mapToDouble(Layer::bytes).sum());
  }

  /** Whether this process has all its images, so that {@link #writeHere} can. */
  public boolean isHeld() {
    return graph.layers().stream().allMatch(Layer::isHeld);
  }

  public Inventory writeHere(Destination files) {
    return BulkLoader.ofDelta(files, kept, 1)
        .loadHere(
            this::elementsHere, kind -> deleted(kind, 1), store.defaultGraph(), graph.isSettled());
  }

  private List<Split> elementsHere(Kind kind) {
    Map<ElementId, ElementImage> latest = new LinkedHashMap<>();
    graph
        .layers()
        .forEach(layer -> layer.forEachHeld(kind, image -> latest.put(image.id(), image)));
    List<Split> splits = new ArrayList<>();
    for (Split own : written(kind, 1)) {
      splits.add(
          out ->
              own.read(
                  element -> {
                    if (!latest.containsKey(element.id(ElementCursor.Id.OWN))) {
                      out.accept(element);
                    }
                  }));
    }
    splits.add(out -> latest.values().forEach(image -> out.accept(new ImageCursor(image))));
    return splits;
  }

  /** The dataflow that writes it. It gives one row, which is its {@link Inventory}. */
  public DataSet<byte[]> write(Destination files) {
    BulkLoader loader = BulkLoader.ofDelta(files, kept, BulkLoader.tasksOf(graph));
    ChangedGraph present = graph.over(scanning(this::written));
    List<DataSet<byte[]>> rows = new ArrayList<>();
    for (Section section : List.of(Section.VERTICES, Section.EDGES)) {
      ElementPass deleting = loader.scanPass(section, store.defaultGraph(), true);
      rows.add(
          present.scan(loader.scanPass(section, store.defaultGraph(), graph.isSettled())).build());
      // No layer may hide these, since an edit passes on only what it has seen.
      rows.addAll(graph.scanDeleted(deleting));
      if (!merged.isEmpty()) {
        rows.add(scanning(this::deleted).scan(deleting).build());
      }
    }
    return loader.passes(rows.stream().reduce(DataSet::union).orElseThrow());
  }

  private FlinkGraph scanning(BiFunction<Kind, Integer, List<Split>> splits) {
    return new SplitGraph(
        graph.environment(),
        new StoreSubset(store, (wanted, tasks) -> splits.apply(wanted.kind(), tasks), null));
  }

  /** The store once the delta has been written to a place that is not saved. */
  public StoreGraph result(Inventory written, Destination place) {
    Segment segment = Segment.unsaved(place, SegmentContents.of(written, kept), written.files());
    return store.with(segment.elements() == 0 ? kept : kept.and(segment));
  }

  /** The elements that the merged segments have added or changed, and that are still there. */
  private List<Split> written(Kind kind, int tasks) {
    if (merged.isEmpty()) {
      return List.of();
    }
    StoreView before = kept.create();
    StoreView now = store.segments.create();
    List<StoreSplit.Range> ranges = new ArrayList<>();
    if (kind == Kind.EDGE) {
      ranges.addAll(StoreSplit.edges(now, () -> kind, before.edges().size()));
    } else {
      ranges.addAll(StoreSplit.vertices(now, () -> kind, before.vertices().chunks().size()));
      for (Chunk patch : chunks(Catalog::patches)) {
        ranges.add(StoreSplit.Range.all(patch, latestIn(patch, before.vertices().end())));
      }
    }
    return StoreSplit.share(store.segments, ranges, tasks);
  }

  private List<Chunk> chunks(Function<Catalog, List<Chunk>> kind) {
    return merged.stream().flatMap(it -> kind.apply(it.contents().tables()).stream()).toList();
  }

  /** The vertices below a number whose latest row a chunk of patches has. */
  private static StoreSplit.Reader latestIn(Chunk patch, int end) {
    return (segments, view, from, to, out) -> {
      IntBuffer numbers = view.open(patch).numbers(ChunkData.Link.VERTEX);
      StoreCursor cursor = new StoreCursor(view, Kind.VERTEX);
      for (int row = from; row < to && numbers.get(row) < end; row++) {
        if (view.vertices().isLatest(numbers.get(row), patch)) {
          out.accept(cursor.atVertex(numbers.get(row)));
        }
      }
    };
  }

  /** The marks of the kept elements that the merged segments have deleted. */
  private List<Split> deleted(Kind kind, int tasks) {
    return StoreSplit.share(
        kept,
        chunks(kind == Kind.VERTEX ? Catalog::deletedVertices : Catalog::deletedEdges).stream()
            .map(chunk -> StoreSplit.Range.all(chunk, deletedIn(chunk, store.segments, kind)))
            .toList(),
        tasks);
  }

  private static StoreSplit.Reader deletedIn(Chunk chunk, Segments all, Kind kind) {
    return (segments, view, from, to, out) -> {
      ChunkData data = all.open(chunk);
      StoreCursor cursor = new StoreCursor(view, kind);
      for (int row = from; row < to; row++) {
        int vertex = data.numbers(ChunkData.Link.VERTEX).get(row);
        if (kind == Kind.VERTEX && vertex < view.vertices().end()) {
          out.accept(cursor.atVertex(vertex).deleted());
        } else if (kind == Kind.EDGE) {
          int lists = data.numbers(ChunkData.Link.LIST).get(row);
          if (lists % 2 == 0 && lists / 2 < view.edges().size()) {
            int place = data.numbers(ChunkData.Link.PLACE).get(row);
            out.accept(cursor.atEdge(lists / 2, vertex, place).deleted());
          }
        }
      }
    };
  }
}
