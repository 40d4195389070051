package io.cypherflow.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An array of longs, at first zero. Where the heap's budget has no room for it, it is a mapped
 * file.
 */
public final class Longs {
  private static final int PART_BITS = 26;
  private static final int IN_PART = (1 << PART_BITS) - 1;

  private final long size;
  private final long @Nullable [] heap;
  private final LongBuffer[] parts;

  public Longs(long size, PageArena memory) {
    this.size = size;
    heap =
        size < Integer.MAX_VALUE / 2 && memory.reserve(size * Long.BYTES)
            ? new long[(int) size]
            : null;
    parts = new LongBuffer[heap != null ? 0 : (int) ((size + IN_PART) >>> PART_BITS)];
    Arrays.setAll(
        parts,
        i -> {
          ByteBuffer bytes =
              memory.mapped(
                  (int) Math.min(size - ((long) i << PART_BITS), IN_PART + 1) * Long.BYTES);
          return bytes.order(ByteOrder.nativeOrder()).asLongBuffer();
        });
  }

  public long get(long index) {
    return heap != null
        ? heap[(int) index]
        : parts[(int) (index >>> PART_BITS)].get((int) index & IN_PART);
  }

  public void set(long index, long value) {
    if (heap != null) {
      heap[(int) index] = value;
    } else {
      parts[(int) (index >>> PART_BITS)].put((int) index & IN_PART, value);
    }
  }

  /** Gives the value before. */
  public long add(long index, long more) {
    long before = get(index);
    set(index, before + more);
    return before;
  }

  /** Copies as many values as the buffer has room for, from an index on. */
  public void get(int from, LongBuffer to) {
    if (heap != null) {
      to.put(heap, from, to.remaining());
    }
    for (long index = from; to.hasRemaining(); index++) {
      to.put(get(index));
    }
  }

  /** The reverse. */
  public void set(int from, LongBuffer values) {
    if (heap != null) {
      values.get(heap, from, values.remaining());
    }
    for (long index = from; values.hasRemaining(); index++) {
      set(index, values.get());
    }
  }

  public Longs fill(long value) {
    for (long i = 0; i < size; i++) {
      set(i, value);
    }
    return this;
  }

  /** For an array that holds the bits of floats. */
  public double getDouble(long index) {
    return Double.longBitsToDouble(get(index));
  }

  public void setDouble(long index, double value) {
    set(index, Double.doubleToRawLongBits(value));
  }
}
