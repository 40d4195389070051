package io.cypherflow.stored;

import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the deltas have done to the vertices of one chunk. A task works that out when it first reads
 * the chunk, so a query pays only for the changes where it looks.
 */
final class ChunkChanges {
  static final ChunkChanges NONE = new ChunkChanges(0, 0, List.of());

  /**
   * The rows of a delta's chunk that concern this one.
   *
   * @param labels gives the number of a row's label; null if the rows are deletions
   */
  record Range(ChunkData data, int from, int to, @Nullable IntUnaryOperator labels) {}

  final List<Range> ranges;

  /** The rows of the chunk that are patched or deleted. */
  final BitSet rows;

  final RankedBits ranks;

  /** For each of those, where its latest row is and which label that has. Null if it is deleted. */
  final @Nullable ChunkData[] chunks;

  final int[] places;
  final int[] labels;

  /** Takes the chunk's first number and its size, and the ranges from the oldest to the newest. */
  ChunkChanges(int first, int size, List<Range> ranges) {
    this.ranges = ranges;
    rows = new BitSet(size);
    for (Range range : ranges) {
      IntBuffer vertices = range.data.numbers(ChunkData.Link.VERTEX);
      for (int at = range.from; at < range.to; at++) {
        rows.set(vertices.get(at) - first);
      }
    }
    ranks = new RankedBits(rows);
    chunks = new ChunkData[ranks.size()];
    places = new int[chunks.length];
    labels = new int[chunks.length];
    for (Range range : ranges) {
      IntBuffer vertices = range.data.numbers(ChunkData.Link.VERTEX);
      IntUnaryOperator labelOfRow = range.labels;
      for (int at = range.from; at < range.to; at++) {
        int rank = ranks.rankOf(vertices.get(at) - first);
        chunks[rank] = labelOfRow == null ? null : range.data;
        places[rank] = at;
        labels[rank] = labelOfRow == null ? StoredVertices.DELETED : labelOfRow.applyAsInt(at);
      }
    }
  }
}
