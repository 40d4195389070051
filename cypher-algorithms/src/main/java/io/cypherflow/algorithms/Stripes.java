package io.cypherflow.algorithms;

import io.cypherflow.stored.LabelFilter;
import io.cypherflow.stored.RankedBits;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredVertices;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Cancellation;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Deals some of a store's vertices out to the shards, a stripe of numbers at a time. So a shard
 * reads a few ranges of the store, and none gets all hubs.
 */
final class Stripes {
  private static final int STRIPES_PER_SHARD = 8;

  private final StoredVertices vertices;
  private final int shards;

  /** For each chunk, how many vertices are dealt out before it. The last has the count of all. */
  private final int[] starts;

  /** For each chunk, the rows that are dealt out. Null where all are. */
  private final @Nullable RankedBits[] rows;

  private final int shift;

  Stripes(StoreView store, Labels labels, int shards) {
    this.vertices = store.vertices();
    this.shards = shards;
    LabelFilter wanted = vertices.filter(labels);
    rows = new RankedBits[vertices.chunks().size()];
    starts = new int[rows.length + 1];
    for (int chunk = 0; chunk < rows.length; chunk++) {
      int size = vertices.chunks().get(chunk).rows();
      BitSet dealt =
          wanted.passesSome(vertices.tableOfChunk(chunk))
              ? vertices.select(chunk, 0, size, wanted, List.of())
              : new BitSet();
      rows[chunk] = dealt.cardinality() == size ? null : new RankedBits(dealt);
      starts[chunk + 1] = starts[chunk] + dealt.cardinality();
    }
    int stripe = starts[rows.length] / (2 * STRIPES_PER_SHARD * shards);
    shift = Integer.SIZE - Integer.numberOfLeadingZeros(stripe);
  }

  /** {@link VertexIndex#NONE} for a vertex that is left out. */
  long handleOf(int vertex) {
    int chunk = vertices.chunkOf(vertex);
    int row = vertex - vertices.chunks().get(chunk).first();
    RankedBits dealt = rows[chunk];
    int rank = dealt == null ? row : dealt.rankOf(row);
    int place = starts[chunk] + rank;
    int stripe = place >>> shift;
    return rank < 0
        ? VertexIndex.NONE
        : VertexIndex.of(stripe % shards, stripe / shards << shift | (place & ((1 << shift) - 1)));
  }

  /** Gives the numbers of a shard's vertices, in the order of their indexes. */
  void forEachIn(int shard, IntConsumer visitor) {
    long count = starts[rows.length];
    int chunk = 0;
    for (long start = (long) shard << shift; start < count; start += (long) shards << shift) {
      Cancellation.check();
      for (int place = (int) start; place < Math.min(count, start + (1L << shift)); place++) {
        while (place >= starts[chunk + 1]) {
          chunk++;
        }
        RankedBits dealt = rows[chunk];
        int rank = place - starts[chunk];
        visitor.accept(
            vertices.chunks().get(chunk).first() + (dealt == null ? rank : dealt.select(rank)));
      }
    }
  }
}
