package io.cypherflow.kernel;

import io.cypherflow.embedding.RowBlock;
import io.cypherflow.values.ByteSink;

/** Turns rows into blocks that start with a tag, so that several streams can travel together. */
public final class BlockPacker implements Kernel {
  private final int tag;
  private final ByteSink block = new ByteSink();

  public BlockPacker(int tag) {
    this.tag = tag;
    block.writeInt(tag);
  }

  public static int tagOf(byte[] block) {
    return (int) ByteSink.INTS.get(block, 0);
  }

  public static RowBlock rowsOf(byte[] block) {
    return new RowBlock(block, Integer.BYTES);
  }

  @Override
  public void handle(byte[] row, Output out) {
    if (block.writeSized(row).size() >= RowBlock.USUAL_BYTES) {
      finish(out);
    }
  }

  @Override
  public void finish(Output out) {
    if (block.size() > Integer.BYTES) {
      out.collect(block.toArray());
      block.clear().writeInt(tag);
    }
  }
}
