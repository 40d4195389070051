package io.cypherflow.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some bytes, on the heap or in a mapped file. Numbers are in the processor's own order. */
public final class Page {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
  private static final byte[] NONE = {};

  private final byte[] array;

  /** A test of this is cheaper than the call that one buffer for both would take. */
  private final @Nullable ByteBuffer mapped;

  private Page(byte[] array, @Nullable ByteBuffer mapped) {
    this.array = array;
    this.mapped = mapped;
  }

  /** The array becomes the page. */
  public static Page of(byte[] bytes) {
    return new Page(bytes, null);
  }

  static Page of(ByteBuffer mapped) {
    return new Page(NONE, mapped.order(ByteOrder.nativeOrder()));
  }

  public int size() {
    return mapped == null ? array.length : mapped.capacity();
  }

  byte get(int at) {
    return mapped == null ? array[at] : mapped.get(at);
  }

  public int getInt(int at) {
    return mapped == null ? (int) INTS.get(array, at) : mapped.getInt(at);
  }

  public long getLong(int at) {
    return mapped == null ? (long) LONGS.get(array, at) : mapped.getLong(at);
  }

  public void putInt(int at, int value) {
    if (mapped == null) {
      INTS.set(array, at, value);
    } else {
      mapped.putInt(at, value);
    }
  }

  public void putLong(int at, long value) {
    if (mapped == null) {
      LONGS.set(array, at, value);
    } else {
      mapped.putLong(at, value);
    }
  }

  public byte[] copy(int at, int length) {
    if (mapped == null) {
      return Arrays.copyOfRange(array, at, at + length);
    }
    byte[] bytes = new byte[length];
    mapped.get(at, bytes);
    return bytes;
  }

  /** All its bytes, which must not be changed. */
  public byte[] bytes() {
    return mapped == null ? array : copy(0, size());
  }

  /** Whether it has these bytes of an array at this place. */
  public boolean has(int at, byte[] other, int from, int length) {
    if (length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        if (get(at + i) != other[from + i]) {
          return false;
        }
      }
      return true;
    }
    for (int i = 0; i < length; i += Long.BYTES) {
      // The last word may overlap the one before.
      int word = Math.min(i, length - Long.BYTES);
      if (getLong(at + word) != (long) LONGS.get(other, from + word)) {
        return false;
      }
    }
    return true;
  }

  public boolean has(int at, Page other, int from, int length) {
    return other.mapped == null
        ? has(at, other.array, from, length)
        : has(at, other.copy(from, length), 0, length);
  }
}
