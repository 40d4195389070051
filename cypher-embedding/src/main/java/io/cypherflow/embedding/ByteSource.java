package io.cypherflow.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.ElementId;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;

/** Reads what a {@link ByteSink} wrote. */
public final class ByteSource {
  private final byte[] bytes;
  private int at;

  public ByteSource(byte[] bytes, int at) {
    this.bytes = bytes;
    this.at = at;
  }

  public boolean hasMore() {
    return at < bytes.length;
  }

  public int readByte() {
    return bytes[at++];
  }

  public int position() {
    return at;
  }

  public void skip(int length) {
    at += length;
  }

  public int readInt() {
    at += Integer.BYTES;
    return (int) ByteSink.INTS.get(bytes, at - Integer.BYTES);
  }

  public long readLong() {
    at += Long.BYTES;
    return (long) ByteSink.LONGS.get(bytes, at - Long.BYTES);
  }

  public long readVarLong() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = bytes[at++];
      value |= (part & 0x7FL) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }

  public int readCount() {
    return (int) readVarLong();
  }

  public ElementId readId() {
    at += Embeddings.ID_BYTES;
    return Embeddings.readId(bytes, at - Embeddings.ID_BYTES);
  }

  public byte[] readSized() {
    int length = readCount();
    at += length;
    return Arrays.copyOfRange(bytes, at - length, at);
  }

  public String readString() {
    int length = readCount();
    at += length;
    return new String(bytes, at - length, length, UTF_8);
  }
}
