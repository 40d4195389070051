package io.cypherflow.kernel;

import io.cypherflow.embedding.RowBlock;
import io.cypherflow.values.ByteSink;
import java.nio.ByteBuffer;

/**
 * Gathers rows in one block for each task that they are meant for, so that Flink moves few records.
 *
 * <pre>block = a tag of one byte, the task's number, what was written for it</pre>
 */
public final class Parcels {
  public static final int HEADER = 1 + Integer.BYTES;
  public static final RowKey ADDRESS = RowKey.range(1, Integer.BYTES);

  private final byte tag;
  private final ByteSink[] blocks;

  public Parcels(byte tag, int tasks) {
    this.tag = tag;
    blocks = new ByteSink[tasks];
    for (int task = 0; task < tasks; task++) {
      blocks[task] = new ByteSink().writeByte(tag).writeInt(task);
    }
  }

  /** One block with this content, of any size. */
  public static byte[] single(byte tag, int task, byte[] content) {
    return ByteBuffer.allocate(HEADER + content.length).put(tag).putInt(task).put(content).array();
  }

  /** Where to write a row. Call {@link #sendIfFull} after it. */
  public ByteSink to(int task) {
    return blocks[task];
  }

  public void sendIfFull(int task, Output out) {
    if (blocks[task].size() >= RowBlock.USUAL_BYTES) {
      send(task, out);
    }
  }

  public void sendAll(Output out) {
    for (int task = 0; task < blocks.length; task++) {
      if (blocks[task].size() > HEADER) {
        send(task, out);
      }
    }
  }

  private void send(int task, Output out) {
    out.collect(blocks[task].toArray());
    blocks[task].clear().writeByte(tag).writeInt(task);
  }
}
