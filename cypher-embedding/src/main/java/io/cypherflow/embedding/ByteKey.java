package io.cypherflow.embedding;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes as the key of a hash map. */
public final class ByteKey {
  private final byte[] bytes;
  private final int hash;

  public ByteKey(byte[] bytes) {
    this.bytes = bytes;
    this.hash = Embeddings.hash(bytes, 0, bytes.length);
  }

  public byte[] bytes() {
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ByteKey key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
