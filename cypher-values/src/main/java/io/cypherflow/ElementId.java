package io.cypherflow;

import java.io.Serializable;
import java.util.HexFormat;
import org.jspecify.annotations.NullMarked;

/**
 * The twelve bytes of a {@code GradoopId}, big-endian.
 *
 * @param high the first eight bytes
 * @param low the last four bytes
 */
@NullMarked
public record ElementId(long high, int low) implements Serializable {
  /** The 24 hexadecimal digits that {@code GradoopId.fromString} reads. */
  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
  }
}
