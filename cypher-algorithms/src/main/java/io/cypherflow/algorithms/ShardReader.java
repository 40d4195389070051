package io.cypherflow.algorithms;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Cancellation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The blocks of one shard. They can be read again and again, and may be more than the heap holds.
 */
final class ShardReader implements AutoCloseable {
  private final PageArena pages = new PageArena();
  private final Map<Byte, List<Page>> byChannel = new HashMap<>();
  private int shard;

  void addAll(Iterable<byte[]> blocks) {
    for (byte[] block : blocks) {
      shard = new ByteSource(block, 1).readInt();
      byChannel.computeIfAbsent(block[0], channel -> new ArrayList<>()).add(pages.keep(block));
    }
  }

  int shard() {
    return shard;
  }

  boolean has(Channel channel) {
    return byChannel.containsKey(channel.tag());
  }

  /** The reader must take one whole message each time. Their order differs from run to run. */
  void read(Channel channel, Consumer<ByteSource> reader) {
    forEachBlock(
        channel,
        block -> {
          Cancellation.check();
          ByteSource messages = new ByteSource(block, ShuffleWriter.HEADER);
          while (messages.hasMore()) {
            reader.accept(messages);
          }
        });
  }

  void forEachBlock(Channel channel, Consumer<byte[]> visitor) {
    byChannel.getOrDefault(channel.tag(), List.of()).forEach(page -> visitor.accept(page.bytes()));
  }

  @Override
  public void close() {
    pages.release();
  }
}
