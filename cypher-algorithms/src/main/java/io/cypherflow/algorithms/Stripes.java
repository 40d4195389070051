package io.cypherflow.algorithms;

import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.StoreView;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Cancellation;
import java.util.function.IntConsumer;

/**
 * Deals some of a store's tables of vertices out to the shards, a stripe of numbers at a time. So a
 * shard reads a few ranges of the store, and none gets all hubs.
 */
final class Stripes {
  private static final int STRIPES_PER_SHARD = 8;

  private final StoreView store;
  private final int shards;

  /** For each table, how many numbers before it are left out or belong to no vertex. */
  private final int[] skipped;

  /** For each table, how many vertices are dealt out up to its end. */
  private final int[] ends;

  private final boolean[] wanted;
  private final int shift;

  Stripes(StoreView store, Labels labels, int shards) {
    this.store = store;
    this.shards = shards;
    wanted = store.tablesWith(labels);
    skipped = new int[wanted.length];
    ends = new int[wanted.length];
    int dealt = 0;
    for (int table = 0; table < wanted.length; table++) {
      Catalog.LabelTable vertices = store.catalog().vertices().get(table);
      skipped[table] = vertices.chunks().get(0).first() - dealt;
      dealt += wanted[table] ? (int) vertices.rows() : 0;
      ends[table] = dealt;
    }
    shift = Integer.SIZE - Integer.numberOfLeadingZeros(dealt / (2 * STRIPES_PER_SHARD * shards));
  }

  /** {@link VertexIndex#NONE} for a vertex that is left out. */
  long handleOf(int vertex) {
    int table = store.tableOf(vertex);
    int place = vertex - skipped[table];
    int stripe = place >>> shift;
    return wanted[table]
        ? VertexIndex.of(stripe % shards, stripe / shards << shift | (place & ((1 << shift) - 1)))
        : VertexIndex.NONE;
  }

  /** Gives the numbers of a shard's vertices, in the order of their indexes. */
  void forEachIn(int shard, IntConsumer visitor) {
    long count = ends.length == 0 ? 0 : ends[ends.length - 1];
    int table = 0;
    for (long start = (long) shard << shift; start < count; start += (long) shards << shift) {
      Cancellation.check();
      for (int place = (int) start; place < Math.min(count, start + (1L << shift)); place++) {
        while (place >= ends[table]) {
          table++;
        }
        visitor.accept(place + skipped[table]);
      }
    }
  }
}
