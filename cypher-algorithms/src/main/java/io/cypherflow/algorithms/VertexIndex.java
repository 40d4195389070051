package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.values.Seeds;

/**
 * Packs a vertex's shard, and its index in that shard, into one {@code long}, called its handle. A
 * message to a handle finds its task and its array slot without a hash table.
 */
final class VertexIndex {
  static final long NONE = -1;

  private VertexIndex() {}

  static long of(int shard, int index) {
    return (long) shard << Integer.SIZE | index;
  }

  static int shard(long handle) {
    return (int) (handle >>> Integer.SIZE);
  }

  static int index(long handle) {
    return (int) handle;
  }

  static int shardOf(ElementId id, int shards) {
    return (int) ((Seeds.derive(id.high(), id.low()) >>> 1) % shards);
  }
}
