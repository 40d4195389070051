package io.cypherflow.store;

import io.cypherflow.chunk.ChunkReader;
import io.cypherflow.files.Storage;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Thresholds;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;

/**
 * One state of a store: its segments, the oldest first. Those that are not saved come last.
 *
 * <p>A write adds a delta, into which it merges the latest ones unless they are much larger than it
 * is. So sizes fall steeply, a few segments hold any number of writes, and each element is written
 * again only a few times.
 */
record Segments(List<Segment> all) implements StoreAccess {
  static final Segments NONE = new Segments(List.of());

  /** A segment is merged unless it is so many times as large as all that comes after it. */
  private static final int RATIO = 4;

  /** Each write counts as at least so many elements, which keeps the smallest deltas few. */
  private static final long LEAST = Thresholds.lowered(8);

  /** Fewer changes than this never have the whole graph written anew. */
  private static final long FEW_CHANGES = Thresholds.lowered(10_000);

  @Override
  public StoreView create() {
    return new StoreView(all.stream().map(it -> it.contents().tables()).toList(), this::open);
  }

  ChunkReader open(Chunk chunk) {
    for (Segment segment : all) {
      if (!segment.isSaved() && chunk.file().startsWith(segment.name)) {
        return segment.open(chunk);
      }
    }
    return all.get(0).open(chunk);
  }

  @Override
  public boolean isMapped() {
    // What a session has written is small beside the store that it has read.
    Path root = all.isEmpty() ? null : all.get(0).root;
    return root == null || Storage.isLocal(root);
  }

  /**
   * The same, whose files are looked at anew. So opening a store notices what has befallen them.
   */
  Segments reopened() {
    return new Segments(all.stream().map(Segment::reopened).toList());
  }

  int size() {
    return all.size();
  }

  Segments first(int count) {
    return new Segments(List.copyOf(all.subList(0, count)));
  }

  Segments and(Segment last) {
    return new Segments(Stream.concat(all.stream(), Stream.of(last)).toList());
  }

  /**
   * How many of the first stay as they are, when about so many elements are written behind them.
   */
  int keptBefore(long written) {
    long merged = Math.max(LEAST, written);
    int kept = size();
    while (kept > 0
        && all.get(kept - 1).elements() <= RATIO * merged
        && (all.get(kept - 1).contents().heads() == null || merged > FEW_CHANGES)) {
      merged += all.get(--kept).elements();
    }
    return kept;
  }

  GraphStatistics statistics() {
    return all.isEmpty()
        ? new Tally().finish()
        : all.get(size() - 1).statistics(() -> size() == 1 ? null : first(size() - 1).statistics());
  }

  Stream<SegmentContents> contents() {
    return all.stream().map(Segment::contents);
  }
}
