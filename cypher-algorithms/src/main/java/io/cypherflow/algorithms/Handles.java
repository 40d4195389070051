package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.values.Seeds;

/** A handle names a vertex in one number: its shard, and its index there. */
final class Handles {
  static final long NONE = -1;

  private Handles() {}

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
