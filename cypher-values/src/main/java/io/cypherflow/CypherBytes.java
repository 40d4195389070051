package io.cypherflow;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** A string of bytes, such as a hash, as a value of Cypher. Immutable. */
@NullMarked
public final class CypherBytes implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;

  /** Copies the bytes. */
  public CypherBytes(byte[] bytes) {
    this.bytes = bytes.clone();
  }

  /** A copy of the bytes. */
  public byte[] toArray() {
    return bytes.clone();
  }

  /** The number of bytes. */
  public int size() {
    return bytes.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CypherBytes that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Two hexadecimal digits for each byte, as {@code toHex} gives them. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
