package io.cypherflow.flow;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.util.Collector;

/**
 * Lets several operators read rows that are computed once. Rows travel in blocks, each tagged with
 * the stream that it belongs to.
 *
 * <p>Every reader takes in all its blocks before it passes a row on. Otherwise a reader that waits
 * for a broadcast input could stall the producer that this very input comes from. Flink guards
 * against only some such cycles.
 */
public final class Branches {

  private static final int BLOCK = 30_000;

  /** Flink's optimizer takes no operator with more than 64 outputs. */
  private static final int MAX_READERS = 60;

  private DataSet<byte[]> blocks;
  private int readers;

  /** Takes what {@link Packer}s have made. */
  public Branches(DataSet<byte[]> blocks) {
    this.blocks = blocks;
  }

  /** One stream, whose tag is zero. */
  public static Branches of(DataSet<byte[]> rows) {
    return new Branches(Flows.flatMap(rows, "Share", () -> new Packer(0)));
  }

  /** The rows of the only stream, for one more reader. */
  public DataSet<byte[]> read() {
    return read(0);
  }

  public DataSet<byte[]> read(int tag) {
    if (++readers % MAX_READERS == 0) {
      blocks = Flows.flatMap(blocks, "Relay", () -> (block, out) -> out.collect(block));
    }
    Chain held = Chain.of(blocks, "Hold", task -> new Holder(tag));
    held.keepApart();
    return Flows.flatMap(held, "Unpack", () -> Branches::unpack);
  }

  private static void unpack(byte[] block, Collector<byte[]> out) {
    for (ByteSource in = new ByteSource(block, Integer.BYTES); in.hasMore(); ) {
      out.collect(in.readSized());
    }
  }

  /** Turns rows into the blocks of one stream. */
  public static final class Packer implements RowHandler {
    private final int tag;
    private final ByteSink block = new ByteSink();

    public Packer(int tag) {
      this.tag = tag;
      block.writeInt(tag);
    }

    @Override
    public void handle(byte[] row, Collector<byte[]> out) {
      if (block.writeSized(row).size() >= BLOCK) {
        finish(out);
      }
    }

    @Override
    public void finish(Collector<byte[]> out) {
      if (block.size() > Integer.BYTES) {
        out.collect(block.toArray());
        block.clear().writeInt(tag);
      }
    }
  }

  private static final class Holder implements RowHandler {
    private final int tag;
    private final HeldRows held = new HeldRows();

    Holder(int tag) {
      this.tag = tag;
    }

    @Override
    public void handle(byte[] block, Collector<byte[]> out) {
      if ((int) ByteSink.INTS.get(block, 0) == tag) {
        held.add(block);
      }
    }

    @Override
    public void finish(Collector<byte[]> out) {
      held.drain(out::collect);
    }
  }
}
