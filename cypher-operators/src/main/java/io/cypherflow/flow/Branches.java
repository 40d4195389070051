package io.cypherflow.flow;

import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.table.HeldRows;
import org.apache.flink.api.java.DataSet;

/**
 * Lets several operators read rows that are computed once. Rows travel in blocks, each tagged with
 * the stream that it belongs to.
 *
 * <p>Every reader is a pipeline breaker: it takes in all its blocks before it passes a row on.
 * Otherwise a reader that waits for a broadcast input could stall the producer that this very input
 * comes from. Flink guards against only some such cycles.
 */
public final class Branches {
  /** Flink's optimizer takes no operator with more than 64 outputs. */
  private static final int MAX_READERS = 60;

  private DataSet<byte[]> blocks;
  private int readers;

  /** Takes what {@link BlockPacker}s have made. */
  public Branches(DataSet<byte[]> blocks) {
    this.blocks = blocks;
  }

  /** One stream, whose tag is zero. */
  public static Branches of(Chain rows) {
    return new Branches(rows.then("Share", task -> new BlockPacker(0)).build());
  }

  /** The rows of the only stream, for one more reader. */
  public Chain read() {
    return read(0);
  }

  public Chain read(int tag) {
    if (++readers % MAX_READERS == 0) {
      blocks = Flows.flatMap(blocks, "Relay", () -> (block, out) -> out.collect(block));
    }
    // An operator of its own, which no broadcast input of a later stage keeps from starting.
    DataSet<byte[]> held = Flows.flatMap(blocks, "Hold", () -> new Holder(tag, new HeldRows()));
    return Chain.over(held)
        .then("Unpack", task -> (block, out) -> out.collect(BlockPacker.rowsOf(block)));
  }

  private record Holder(int tag, HeldRows held) implements Kernel {
    @Override
    public void handle(byte[] block, Output out) {
      if (BlockPacker.tagOf(block) == tag) {
        held.add(block);
      }
    }

    @Override
    public void finish(Output out) {
      held.drain().forEach(out::collect);
    }
  }
}
