package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Gathers messages in a block for each channel and shard, so that Flink sorts and moves few
 * records.
 */
final class ShardWriter {
  private final ShuffleWriter[] channels = new ShuffleWriter[Channel.values().length];
  private final int shards;
  private final Output out;

  ShardWriter(int shards, Output out) {
    this.shards = shards;
    this.out = out;
    Arrays.setAll(channels, tag -> new ShuffleWriter((byte) tag, shards));
  }

  /** Where to write one message for a shard. */
  ByteSink toShard(Channel channel, int shard) {
    return channels[channel.tag()].to(shard, out);
  }

  /** The same for a vertex. The message starts with its index. */
  ByteSink toVertex(Channel channel, long handle) {
    return toShard(channel, VertexIndex.shard(handle)).writeInt(VertexIndex.index(handle));
  }

  /**
   * The same for the shard of a vertex whose index is not known. The message starts with its id.
   */
  ByteSink toOwner(Channel channel, ElementId id) {
    return toShard(channel, VertexIndex.shardOf(id, shards)).writeId(id);
  }

  void tellAll(Consumer<ByteSink> news) {
    for (int shard = 0; shard < shards; shard++) {
      news.accept(toShard(Channel.NEWS, shard));
    }
  }

  void forward(byte[] block) {
    out.collect(block);
  }

  void flush() {
    for (ShuffleWriter channel : channels) {
      channel.sendAll(out);
    }
  }
}
