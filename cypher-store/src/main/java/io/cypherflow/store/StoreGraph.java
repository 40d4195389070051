package io.cypherflow.store;

import io.cypherflow.ElementId;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.fs.Path;

/** One version of a store, as the source of queries and of Gradoop's elements. */
public final class StoreGraph implements GraphSource {
  private static final int MIN_SPLIT = 20_000;
  private static final int SPLITS_PER_TASK = 4;

  private final Snapshot snapshot;
  private final Manifest manifest;

  private final Snapshot base;

  public StoreGraph(StoreVersion version) {
    this(version, version);
  }

  private StoreGraph(StoreVersion version, StoreVersion latest) {
    manifest = version.manifest();
    snapshot = new Snapshot(version, manifest.folder());
    base = latest.equals(version) ? snapshot : new Snapshot(latest, Snapshot.ANY_FOLDER);
  }

  /** Opens a version, or with zero the latest. */
  public static StoreGraph open(Path store, long number) {
    return number == 0
        ? new StoreGraph(StoreVersion.latest(store))
        : new StoreGraph(StoreVersion.numbered(store, number), StoreVersion.lastListed(store));
  }

  /**
   * The version that was the latest when it was opened, which a save to the same store must follow.
   * So whoever asks for an earlier version can save it as the next.
   */
  public Snapshot base() {
    return base;
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    Catalog catalog = manifest.catalog();
    List<StoreSplit.Range> chunks = new ArrayList<>();
    if (wanted.kind() == Kind.VERTEX) {
      add(StoreSplit.Content.VERTICES, catalog.vertices(), wanted, chunks);
      return share(chunks, tasks);
    }
    for (int i = 0; i < catalog.edges().size(); i++) {
      Catalog.EdgeTable table = catalog.edges().get(i);
      if (wanted.accepts(table.type())
          && wanted.acceptsEnds(
              catalog.vertices().get(table.source()).label(),
              catalog.vertices().get(table.target()).label())) {
        table
            .out()
            .forEach(
                chunk ->
                    chunks.add(
                        new StoreSplit.Range(
                            StoreSplit.Content.EDGES, table.type(), chunk, 0, chunk.rows())));
      }
    }
    if (wanted.acceptsDangling()) {
      add(StoreSplit.Content.DANGLING, manifest.dangling(), wanted, chunks);
    }
    return share(chunks, tasks);
  }

  /** There is always one, since an empty collection must not get a head. */
  @Override
  public List<Split> headSplits(int tasks) {
    List<StoreSplit.Range> chunks = new ArrayList<>();
    add(StoreSplit.Content.HEADS, manifest.heads(), () -> Kind.VERTEX, chunks);
    return chunks.isEmpty() ? List.of(new StoreSplit(snapshot, List.of())) : share(chunks, tasks);
  }

  private static void add(
      StoreSplit.Content content,
      List<Catalog.LabelTable> tables,
      Selection wanted,
      List<StoreSplit.Range> chunks) {
    for (Catalog.LabelTable table : tables) {
      if (wanted.accepts(table.label())) {
        table
            .chunks()
            .forEach(
                chunk ->
                    chunks.add(
                        new StoreSplit.Range(content, table.label(), chunk, 0, chunk.rows())));
      }
    }
  }

  /** Cuts the chunks' rows into splits of one size. */
  private List<Split> share(List<StoreSplit.Range> chunks, int tasks) {
    long rows = chunks.stream().mapToLong(StoreSplit.Range::to).sum();
    long size = Math.max(MIN_SPLIT, 1 + rows / ((long) SPLITS_PER_TASK * tasks));
    List<List<StoreSplit.Range>> splits = new ArrayList<>();
    long room = 0;
    for (StoreSplit.Range whole : chunks) {
      for (int from = 0; from < whole.to(); ) {
        if (room == 0) {
          splits.add(new ArrayList<>());
          room = size;
        }
        int to = (int) Math.min(whole.to(), from + room);
        splits
            .get(splits.size() - 1)
            .add(new StoreSplit.Range(whole.content(), whole.label(), whole.chunk(), from, to));
        room -= to - from;
        from = to;
      }
    }
    return splits.stream().<Split>map(ranges -> new StoreSplit(snapshot, ranges)).toList();
  }

  /** A sentence for each kind of edge that lacks an end. */
  public List<String> warnings() {
    return manifest.warnings();
  }

  @Override
  public ElementId defaultGraph() {
    return manifest.graph();
  }

  @Override
  public Schema schema() {
    Schema names = Schema.of(manifest.statistics());
    return new Schema(names.vertices(), names.edges(), manifest.ignoresKeyCase());
  }

  @Override
  public long bytes() {
    return manifest.chunks().mapToLong(Chunk::bytes).sum();
  }

  /** No query sees its dangling edges. */
  @Override
  public boolean isVerified() {
    return true;
  }

  @Override
  public GraphStatistics statistics() {
    return manifest.statistics();
  }

  @Override
  public StoreAccess store() {
    return snapshot;
  }

  @Override
  public List<Constraint> constraints() {
    return manifest.constraints();
  }

  @Override
  public KeySpelling keySpelling() {
    return manifest.ignoresKeyCase()
        ? KeySpelling.ignoringCase(schema().keys())
        : KeySpelling.EXACT;
  }
}
