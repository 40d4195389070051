package io.cypherflow.stored;

import java.io.Serializable;
import java.util.HexFormat;

/**
 * One file of a table.
 *
 * @param file its path inside the store
 * @param crc32c in hexadecimal, the checksum of its footer, which has those of all its other parts
 * @param first the number of the first vertex that it has, or whose edges it has
 * @param last that of the last one
 * @param rows how many vertices or edges it has
 * @param skipped how many edges of its first vertex are in the chunks before it
 */
public record Chunk(
    String file, long bytes, String crc32c, int first, int last, int rows, int skipped)
    implements Serializable {
  public int checksum() {
    return HexFormat.fromHexDigits(crc32c);
  }

  /** The same file, with its rows numbered from here on. */
  public Chunk numberedFrom(int number) {
    return new Chunk(file, bytes, crc32c, number, number + rows - 1, rows, skipped);
  }
}
