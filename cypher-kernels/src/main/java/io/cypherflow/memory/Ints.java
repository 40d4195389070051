package io.cypherflow.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An array of ints, at first zero. Where the heap's budget has no room for it, it is a mapped file.
 */
public final class Ints {
  private static final int PART_BITS = 26;
  private static final int IN_PART = (1 << PART_BITS) - 1;

  private final long size;
  private final int @Nullable [] heap;
  private final IntBuffer[] parts;

  public Ints(long size, PageArena memory) {
    this.size = size;
    heap =
        size < Integer.MAX_VALUE / 2 && memory.reserve(size * Integer.BYTES)
            ? new int[(int) size]
            : null;
    parts = new IntBuffer[heap != null ? 0 : (int) ((size + IN_PART) >>> PART_BITS)];
    Arrays.setAll(
        parts,
        i -> {
          ByteBuffer bytes =
              memory.mapped(
                  (int) Math.min(size - ((long) i << PART_BITS), IN_PART + 1) * Integer.BYTES);
          return bytes.order(ByteOrder.nativeOrder()).asIntBuffer();
        });
  }

  public int get(long index) {
    return heap != null
        ? heap[(int) index]
        : parts[(int) (index >>> PART_BITS)].get((int) index & IN_PART);
  }

  public void set(long index, int value) {
    if (heap != null) {
      heap[(int) index] = value;
    } else {
      parts[(int) (index >>> PART_BITS)].put((int) index & IN_PART, value);
    }
  }

  /** Gives the value before. */
  public int add(long index, int more) {
    int before = get(index);
    set(index, before + more);
    return before;
  }

  public Ints fill(int value) {
    for (long i = 0; i < size; i++) {
      set(i, value);
    }
    return this;
  }
}
