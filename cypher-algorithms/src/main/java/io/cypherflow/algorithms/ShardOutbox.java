package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.RowBlock;
import io.cypherflow.kernel.Output;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers messages in a parcel for each channel and shard, so that Flink sorts and moves few
 * records.
 */
final class ShardOutbox {
  /** The most that all open parcels hold. */
  private static final int HELD_BYTES = 8 << 20;

  private final @Nullable ByteSink[] open;
  private final int shards;
  private final int parcelBytes;
  private final Output out;

  ShardOutbox(int shards, Output out) {
    this.shards = shards;
    this.out = out;
    open = new ByteSink[Channel.values().length * shards];
    parcelBytes = Math.min(RowBlock.USUAL_BYTES, HELD_BYTES / shards);
  }

  /** Where to write one message for a shard. */
  ByteSink toShard(Channel channel, int shard) {
    int slot = channel.tag() * shards + shard;
    ByteSink parcel = open[slot];
    if (parcel == null) {
      parcel = new ByteSink();
      open[slot] = parcel;
    } else if (parcel.size() < parcelBytes) {
      return parcel;
    } else {
      out.collect(parcel.toArray());
    }
    return parcel.clear().writeByte(channel.tag()).writeInt(shard);
  }

  /** The same for a vertex. The message starts with its index. */
  ByteSink toVertex(Channel channel, long handle) {
    return toShard(channel, Handles.shard(handle)).writeInt(Handles.index(handle));
  }

  /**
   * The same for the shard of a vertex whose index is not known. The message starts with its id.
   */
  ByteSink toOwner(Channel channel, ElementId id) {
    return toShard(channel, Handles.shardOf(id, shards)).writeId(id);
  }

  void tellAll(Consumer<ByteSink> news) {
    for (int shard = 0; shard < shards; shard++) {
      news.accept(toShard(Channel.NEWS, shard));
    }
  }

  void forward(byte[] parcel) {
    out.collect(parcel);
  }

  void flush() {
    for (ByteSink parcel : open) {
      if (parcel != null) {
        out.collect(parcel.toArray());
      }
    }
    Arrays.fill(open, null);
  }
}
