package io.cypherflow.store;

import static java.util.Objects.requireNonNull;

import io.cypherflow.chunk.ChunkReader;
import io.cypherflow.chunk.Destination;
import io.cypherflow.chunk.OpenFiles;
import io.cypherflow.files.Storage;
import io.cypherflow.query.Field;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.Chunk;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A whole graph, or a delta on the segments before it, with where its chunks are. It never changes.
 *
 * <p>A saved one travels to tasks as the name of its file, so that a job's size does not grow with
 * the store's. One that is not saved has its chunks in a scratch folder, or with it in memory.
 */
final class Segment implements Serializable {
  private static final long serialVersionUID = 1;
  private static final OpenFiles<SegmentContents> OPEN = new OpenFiles<>(256, Long.MAX_VALUE);

  /** What its chunks' files are relative to. Null if they are in memory. */
  final @Nullable Path root;

  /** The file that describes it. If it is not saved, the folder of its chunks. */
  final String name;

  /** In format 1, the version whose manifest describes it. */
  private final @Nullable Snapshot describedBy;

  private final @Nullable SegmentContents unsaved;
  private final Map<String, byte[]> files;
  private transient volatile @Nullable SegmentContents saved;
  private transient volatile @Nullable Map<String, ChunkReader> readers;
  private transient volatile @Nullable GraphStatistics cumulative;
  private transient long bytes;

  private Segment(
      @Nullable Path root,
      String name,
      @Nullable Snapshot describedBy,
      @Nullable SegmentContents unsaved,
      Map<String, byte[]> files) {
    this.root = root;
    this.name = name;
    this.describedBy = describedBy;
    this.unsaved = unsaved;
    this.files = files;
  }

  static Segment saved(Path store, String file) {
    return new Segment(store, file, null, null, Map.of());
  }

  /** The one segment of a version in format 1. */
  static Segment inManifest(Snapshot version) {
    return new Segment(version.version().store(), version.folder(), version, null, Map.of());
  }

  static Segment unsaved(Destination place, SegmentContents contents, Map<String, byte[]> files) {
    return new Segment(place.root(), place.folder(), null, contents, files);
  }

  Segment reopened() {
    return new Segment(root, name, describedBy, unsaved, files);
  }

  boolean isSaved() {
    return unsaved == null;
  }

  /** Whether a manifest of format 2 can name it as it is. */
  boolean hasFile() {
    return isSaved() && describedBy == null;
  }

  SegmentContents contents() {
    SegmentContents known = unsaved != null ? unsaved : saved;
    if (known == null) {
      Path file = Storage.child(requireNonNull(root), name);
      known =
          describedBy != null
              ? requireNonNull(describedBy.manifest().onlySegment())
              : OPEN.get(file, -1, () -> SegmentContents.read(file));
      saved = known;
    }
    return known;
  }

  ChunkReader open(Chunk chunk) {
    if (root != null) {
      return OpenFiles.chunk(root, chunk);
    }
    Map<String, ChunkReader> open = readers != null ? readers : new ConcurrentHashMap<>();
    readers = open;
    return open.computeIfAbsent(
        chunk.file(), file -> new ChunkReader(requireNonNull(files.get(file)), chunk));
  }

  /**
   * The statistics of the graph up to here. It always lies on the same segments, so they are kept.
   */
  GraphStatistics statistics(Supplier<@Nullable GraphStatistics> earlier) {
    GraphStatistics known = cumulative;
    if (known == null) {
      GraphStatistics before = earlier.get();
      known = before == null ? contents().added() : contents().statisticsAfter(before);
      cumulative = known;
    }
    return known;
  }

  long bytes() {
    bytes = bytes > 0 ? bytes : contents().chunks().mapToLong(Chunk::bytes).sum();
    return bytes;
  }

  /** How many elements it adds, changes or deletes. */
  long elements() {
    GraphStatistics added = contents().added();
    GraphStatistics removed = contents().removed();
    return Math.max(added.vertexCount(), removed.vertexCount())
        + Math.max(added.edgeCount(), removed.edgeCount());
  }

  /** Whether it has the rows of elements that a statement which still runs has deleted. */
  boolean hasMarks() {
    GraphStatistics own = contents().added();
    return !isSaved()
        && Stream.concat(own.vertices().values().stream(), own.edges().values().stream())
            .anyMatch(label -> label.properties().containsKey(Field.Deleted.KEY));
  }
}
