package io.cypherflow.kernel;

import io.cypherflow.embedding.RowBlock;
import io.cypherflow.values.ByteSink;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what a task sends in one block for each receiver, so that Flink moves few records. Flink
 * partitions the blocks by their {@link #ADDRESS}.
 *
 * <pre>block = a tag of one byte, the receiver's number, what was written for it</pre>
 */
public final class ShuffleWriter {
  public static final int HEADER = 1 + Integer.BYTES;
  public static final RowKey ADDRESS = RowKey.range(1, Integer.BYTES);

  /** About the most that all open blocks hold. */
  private static final int HELD_BYTES = 8 << 20;

  private final byte tag;
  private final @Nullable ByteSink[] blocks;
  private final int blockBytes;

  public ShuffleWriter(byte tag, int receivers) {
    this.tag = tag;
    blocks = new ByteSink[receivers];
    blockBytes = Math.min(RowBlock.USUAL_BYTES, HELD_BYTES / receivers);
  }

  /** One block with this content, of any size. */
  public static byte[] single(byte tag, int receiver, byte[] content) {
    return ByteBuffer.allocate(HEADER + content.length)
        .put(tag)
        .putInt(receiver)
        .put(content)
        .array();
  }

  /** The rows of a block that was filled by {@link #send}. */
  public static RowBlock rowsOf(byte[] block) {
    return new RowBlock(block, HEADER);
  }

  /** Where to write one message. A block that is full is sent first. */
  public ByteSink to(int receiver, Output out) {
    ByteSink block = blocks[receiver];
    if (block == null) {
      block = new ByteSink();
      blocks[receiver] = block;
    } else if (block.size() < blockBytes) {
      return block;
    } else {
      out.collect(block.toArray());
    }
    return block.clear().writeByte(tag).writeInt(receiver);
  }

  /** Adds a row behind its length. */
  public void send(int receiver, ByteSink row, Output out) {
    to(receiver, out).writeVarLong(row.size()).write(row.array(), 0, row.size());
  }

  public void sendAll(Output out) {
    for (int receiver = 0; receiver < blocks.length; receiver++) {
      ByteSink block = blocks[receiver];
      blocks[receiver] = null;
      if (block != null) {
        out.collect(block.toArray());
      }
    }
  }
}
