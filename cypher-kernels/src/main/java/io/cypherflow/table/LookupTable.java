package io.cypherflow.table;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.ByteSink;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A broadcast input, hashed by key. Rows travel and stay in blocks, so the table holds few objects.
 * Any number of rows may share a key.
 *
 * <pre>
 * block = number of entries, entries
 * entry = address of the next entry with this key, hash, key length, row length, key, row
 * slot  = some bits of the hash, address of the key's first entry
 * </pre>
 */
public final class LookupTable {
  static final int ADDRESS_BITS = 40;
  static final long ADDRESS = (1L << ADDRESS_BITS) - 1;

  private static final int OFFSET_BITS = 12;

  /**
   * A record that spans two of Flink's 32 kB buffers is copied twice more, so blocks are smaller.
   */
  private static final int BLOCK = 4000;

  private static final int HASH = 8;
  private static final int KEY_LENGTH = 12;
  private static final int ROW_LENGTH = 16;
  private static final int KEY = 20;
  private static final byte[] EMPTY = {};

  /** The first block is empty, so that address zero can mean none. */
  private final Page[] blocks;

  private final Longs slots;

  @SuppressWarnings(
      "UnusedVariable") // Its share of the heap counts as taken while it is reachable.
  private final PageArena memory;

  private final long mask;
  private final long rows;

  /** What early reads have seen. It is stored so that the compiler keeps them. */
  @SuppressWarnings("UnusedVariable")
  private long touched;

  public LookupTable(List<Page> packed, PageArena pages) {
    blocks = Stream.concat(Stream.of(Page.of(EMPTY)), packed.stream()).toArray(Page[]::new);
    rows = packed.stream().mapToLong(block -> block.getInt(0)).sum();
    long size = Long.highestOneBit(Math.max(1, rows + rows / 2)) * 2;
    mask = size - 1;
    memory = pages;
    slots = new Longs(size, pages);
    for (int block = 1; block < blocks.length; block++) {
      touchSlots(blocks[block]);
      index(block);
    }
  }

  /** The same rows under other keys. */
  public LookupTable by(UnaryOperator<byte[]> keys, PageArena pages) {
    List<Page> packed = new ArrayList<>();
    Output keeping = block -> packed.add(pages.keep(block));
    Packer packer = new Packer(keys, UnaryOperator.identity());
    for (int number = 1; number < blocks.length; number++) {
      Page block = blocks[number];
      for (int at = Integer.BYTES; at < block.size(); at = endOfEntry(block, at)) {
        packer.handle(row((long) number << OFFSET_BITS | at), keeping);
      }
    }
    packer.finish(keeping);
    return new LookupTable(packed, pages);
  }

  /** A loop this short has many cache misses in flight at once, where inserting has one. */
  private void touchSlots(Page block) {
    long seen = 0;
    for (int at = Integer.BYTES; at < block.size(); at = endOfEntry(block, at)) {
      seen += slots.get(home(block.getInt(at + HASH)));
    }
    touched = seen;
  }

  private void index(int number) {
    Page block = blocks[number];
    for (int at = Integer.BYTES; at < block.size(); at = endOfEntry(block, at)) {
      int hash = block.getInt(at + HASH);
      int length = block.getInt(at + KEY_LENGTH);
      long slot = slotOf(hash, home(hash));
      while (slots.get(slot) != 0 && !hasKey(slots.get(slot) & ADDRESS, block, at + KEY, length)) {
        slot = slotOf(hash, (slot + 1) & mask);
      }
      block.putLong(at, slots.get(slot) & ADDRESS);
      slots.set(slot, tag(hash) | (long) number << OFFSET_BITS | at);
    }
  }

  private static int endOfEntry(Page block, int at) {
    return at + KEY + block.getInt(at + KEY_LENGTH) + block.getInt(at + ROW_LENGTH);
  }

  private long home(int hash) {
    return Integer.toUnsignedLong(hash) & mask;
  }

  /** The first slot from this one on that is empty or has the hash's tag. */
  private long slotOf(int hash, long from) {
    long slot = from;
    for (long found = slots.get(slot);
        found != 0 && (found & ~ADDRESS) != tag(hash);
        found = slots.get(slot)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private static long tag(int hash) {
    return (long) (hash >>> 8) << ADDRESS_BITS;
  }

  private boolean hasKey(long entry, Page other, int from, int length) {
    Page block = block(entry);
    return block.getInt(offset(entry) + KEY_LENGTH) == length
        && block.has(offset(entry) + KEY, other, from, length);
  }

  private boolean hasKey(long entry, byte[] key, int from, int length) {
    Page block = block(entry);
    return block.getInt(offset(entry) + KEY_LENGTH) == length
        && block.has(offset(entry) + KEY, key, from, length);
  }

  private Page block(long entry) {
    return blocks[(int) (entry >>> OFFSET_BITS)];
  }

  private static int offset(long entry) {
    return (int) entry & ((1 << OFFSET_BITS) - 1);
  }

  /** Every entry with the key. */
  public long[] all(byte[] key) {
    long[] entries = new long[2];
    int count = 0;
    for (long entry = first(key); entry != 0; entry = next(entry)) {
      entries = count < entries.length ? entries : Arrays.copyOf(entries, 2 * count);
      entries[count++] = entry;
    }
    return Arrays.copyOf(entries, count);
  }

  /** The first entry with the key, or zero. */
  public long first(byte[] key) {
    return first(key, 0, key.length);
  }

  /** The same for a key that is a range of an array. */
  public long first(byte[] bytes, int from, int to) {
    return first(bytes, from, to - from, Embeddings.hash(bytes, from, to));
  }

  long first(byte[] key, int from, int length, int hash) {
    for (long slot = slotOf(hash, home(hash)); ; slot = slotOf(hash, (slot + 1) & mask)) {
      long entry = slots.get(slot) & ADDRESS;
      if (entry == 0 || hasKey(entry, key, from, length)) {
        return entry;
      }
    }
  }

  /** Brings into the cache what {@link #first} will read for these hashes. */
  long touch(int[] hashes, int count) {
    long seen = 0;
    for (int i = 0; i < count; i++) {
      seen += slots.get(home(hashes[i]));
    }
    for (int i = 0; i < count; i++) {
      long found = slots.get(home(hashes[i]));
      seen += found != 0 && (found & ~ADDRESS) == tag(hashes[i]) ? next(found & ADDRESS) : 0;
    }
    return seen;
  }

  /** The next entry with the same key, or zero. */
  public long next(long entry) {
    return block(entry).getLong(offset(entry));
  }

  void setNext(long entry, long value) {
    block(entry).putLong(offset(entry), value);
  }

  byte[] key(long entry) {
    return block(entry).copy(offset(entry) + KEY, block(entry).getInt(offset(entry) + KEY_LENGTH));
  }

  public byte[] row(long entry) {
    Page block = block(entry);
    int at = offset(entry);
    int length = block.getInt(at + ROW_LENGTH);
    return length == 0 ? EMPTY : block.copy(at + KEY + block.getInt(at + KEY_LENGTH), length);
  }

  public long size() {
    return rows;
  }

  /** Visits the first entry of each key. */
  void forEachKey(LongConsumer visitor) {
    for (long slot = 0; slot <= mask; slot++) {
      if (slots.get(slot) != 0) {
        visitor.accept(slots.get(slot) & ADDRESS);
      }
    }
  }

  /** Packs rows into blocks. */
  public static final class Packer implements Kernel {
    private final UnaryOperator<byte[]> keys;
    private final UnaryOperator<byte[]> kept;
    private final ByteSink block = new ByteSink().writeInt(0);
    private int rows;

    public Packer(UnaryOperator<byte[]> keys, UnaryOperator<byte[]> kept) {
      this.keys = keys;
      this.kept = kept;
    }

    @Override
    public void handle(byte[] row, Output out) {
      byte[] key = keys.apply(row);
      byte[] rest = kept.apply(row);
      block.writeLong(0).writeInt(asNative(Embeddings.hash(key, 0, key.length)));
      block.writeInt(asNative(key.length)).writeInt(asNative(rest.length)).write(key).write(rest);
      rows++;
      if (block.size() >= BLOCK) {
        finish(out);
      }
    }

    @Override
    public void finish(Output out) {
      if (rows > 0) {
        ByteSink.INTS.set(block.array(), 0, asNative(rows));
        out.collect(block.toArray());
        block.clear().writeInt(0);
        rows = 0;
      }
    }

    /** A sink writes big-endian, and a page reads fastest in the processor's own order. */
    private static int asNative(int value) {
      return ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN ? value : Integer.reverseBytes(value);
    }
  }
}
