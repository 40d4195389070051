package io.cypherflow.chunk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A buffer of little-endian numbers, as Arrow has them. */
final class GrowingBuffer {
  private ByteBuffer bytes = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);

  int size() {
    return bytes.position();
  }

  void add(long number, int width) {
    reserve(width);
    switch (width) {
      case 1 -> bytes.put((byte) number);
      case 2 -> bytes.putShort((short) number);
      case 4 -> bytes.putInt((int) number);
      default -> bytes.putLong(number);
    }
  }

  void addInt(int number) {
    add(number, Integer.BYTES);
  }

  void add(byte[] more) {
    reserve(more.length);
    bytes.put(more);
  }

  /** Adds zeros up to a size. */
  void padTo(int size) {
    reserve(size - size());
    bytes.position(size);
  }

  private void reserve(int more) {
    if (bytes.remaining() < more) {
      bytes =
          ByteBuffer.allocate(Math.max(size() + more, size() + size() / 2))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(bytes.flip());
    }
  }

  ByteBuffer written() {
    return bytes.slice(0, size()).order(ByteOrder.LITTLE_ENDIAN);
  }
}
