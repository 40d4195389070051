package io.cypherflow.algorithms;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Cancellation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The blocks that a worker has got in one round. They may be more than the heap holds. */
final class Inbox {
  private final PageArena pages = new PageArena();
  private final Map<Byte, List<Page>> byChannel = new HashMap<>();

  private boolean kept;

  void add(byte[] block) {
    byChannel.computeIfAbsent(block[0], channel -> new ArrayList<>()).add(pages.keep(block));
  }

  boolean has(Channel channel) {
    return byChannel.containsKey(channel.tag());
  }

  /** The reader must take one whole message each time. Their order differs from run to run. */
  void read(Channel channel, Consumer<ByteSource> reader) {
    for (Page block : byChannel.getOrDefault(channel.tag(), List.of())) {
      Cancellation.check();
      ByteSource messages = new ByteSource(block.bytes(), ShuffleWriter.HEADER);
      while (messages.hasMore()) {
        reader.accept(messages);
      }
    }
  }

  /** For a channel whose blocks are one message each. */
  void forEachBlock(Channel channel, Consumer<ByteBuffer> reader) {
    for (Page block : byChannel.getOrDefault(channel.tag(), List.of())) {
      reader.accept(ByteBuffer.wrap(block.bytes()).position(ShuffleWriter.HEADER));
    }
  }

  /** Keeps it for as long as some other memory. */
  void keepWith(PageArena memory) {
    memory.adopt(pages);
    kept = true;
  }

  void release() {
    if (!kept) {
      pages.release();
    }
  }
}
