package io.cypherflow.flow;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.values.ByteSink;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.flink.util.Collector;

/**
 * A broadcast input, hashed by key and shared by the tasks of one JVM. Rows travel and stay in
 * blocks, so the table holds few objects. Any number of rows may share a key.
 *
 * <pre>
 * entry = address of the next entry with this key, hash, key length, row length, key, row
 * slot  = some bits of the hash, address of the key's first entry
 * </pre>
 */
public final class LookupTable {
  private static final int OFFSET_BITS = 15;
  private static final int ADDRESS_BITS = 44;
  private static final long ADDRESS = (1L << ADDRESS_BITS) - 1;
  private static final int SLOT_BITS = 16;
  private static final int HASH = 8;
  private static final int KEY_LENGTH = 12;
  private static final int ROW_LENGTH = 16;
  private static final int KEY = 20;

  /** The first block is empty, so that address zero can mean none. */
  private final ByteBuffer[] blocks;

  private final ByteBuffer[] slots;
  private final long mask;

  LookupTable(Iterable<byte[]> packed, Pages pages) {
    List<ByteBuffer> all = new ArrayList<>(List.of(ByteBuffer.allocate(0)));
    long rows = 0;
    for (byte[] block : packed) {
      all.add(pages.keep(block));
      rows += (int) ByteSink.INTS.get(block, 0);
    }
    blocks = all.toArray(new ByteBuffer[0]);
    long size = Long.highestOneBit(Math.max(1, rows + rows / 2)) * 2;
    mask = size - 1;
    slots = new ByteBuffer[(int) (mask >>> SLOT_BITS) + 1];
    Arrays.setAll(
        slots, i -> pages.keep(new byte[(int) Math.min(size, 1 << SLOT_BITS) * Long.BYTES]));
    for (int block = 1; block < blocks.length; block++) {
      index(block);
    }
  }

  private void index(int number) {
    ByteBuffer block = blocks[number];
    int at = Integer.BYTES;
    while (at < block.limit()) {
      byte[] key = new byte[block.getInt(at + KEY_LENGTH)];
      block.get(at + KEY, key);
      int hash = block.getInt(at + HASH);
      long slot = slotOf(key, hash);
      block.putLong(at, read(slot) & ADDRESS);
      long address = (long) number << OFFSET_BITS | at;
      slots[(int) (slot >>> SLOT_BITS)].putLong(offsetOf(slot), tag(hash) | address);
      at += KEY + key.length + block.getInt(at + ROW_LENGTH);
    }
  }

  /** The slot that has the key, or the empty one where it would go. */
  private long slotOf(byte[] key, int hash) {
    long slot = Integer.toUnsignedLong(hash) & mask;
    for (long found = read(slot); found != 0; found = read(slot)) {
      if ((found & ~ADDRESS) == tag(hash) && hasKey(found & ADDRESS, key)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean hasKey(long entry, byte[] key) {
    ByteBuffer block = block(entry);
    int at = offset(entry);
    if (block.getInt(at + KEY_LENGTH) != key.length) {
      return false;
    }
    int i = 0;
    while (i + Long.BYTES <= key.length
        && block.getLong(at + KEY + i) == (long) ByteSink.LONGS.get(key, i)) {
      i += Long.BYTES;
    }
    while (i < key.length && block.get(at + KEY + i) == key[i]) {
      i++;
    }
    return i == key.length;
  }

  private static long tag(int hash) {
    return (long) (hash >>> 12) << ADDRESS_BITS;
  }

  private long read(long slot) {
    return slots[(int) (slot >>> SLOT_BITS)].getLong(offsetOf(slot));
  }

  private static int offsetOf(long slot) {
    return (int) (slot & ((1 << SLOT_BITS) - 1)) * Long.BYTES;
  }

  private ByteBuffer block(long entry) {
    return blocks[(int) (entry >>> OFFSET_BITS)];
  }

  private static int offset(long entry) {
    return (int) entry & ((1 << OFFSET_BITS) - 1);
  }

  /** The first entry with the key, or zero. */
  public long first(byte[] key) {
    return read(slotOf(key, Embeddings.hash(key, 0, key.length))) & ADDRESS;
  }

  /** The next entry with the same key, or zero. */
  public long next(long entry) {
    return block(entry).getLong(offset(entry));
  }

  public byte[] row(long entry) {
    ByteBuffer block = block(entry);
    int at = offset(entry);
    byte[] row = new byte[block.getInt(at + ROW_LENGTH)];
    block.get(at + KEY + block.getInt(at + KEY_LENGTH), row);
    return row;
  }

  /** Packs rows into blocks: their number, then their entries. */
  static final class Packer implements RowHandler {
    private final UnaryOperator<byte[]> keys;
    private final ByteSink block = new ByteSink().writeInt(0);
    private int rows;

    Packer(UnaryOperator<byte[]> keys) {
      this.keys = keys;
    }

    @Override
    public void handle(byte[] row, Collector<byte[]> out) {
      byte[] key = keys.apply(row);
      block.writeLong(0).writeInt(Embeddings.hash(key, 0, key.length));
      block.writeInt(key.length).writeInt(row.length).write(key).write(row);
      rows++;
      if (block.size() >= 1 << OFFSET_BITS) {
        finish(out);
      }
    }

    @Override
    public void finish(Collector<byte[]> out) {
      if (rows > 0) {
        ByteSink.INTS.set(block.array(), 0, rows);
        out.collect(block.toArray());
        block.clear().writeInt(0);
        rows = 0;
      }
    }
  }
}
