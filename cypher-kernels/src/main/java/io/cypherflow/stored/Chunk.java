package io.cypherflow.stored;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file of a table.
 *
 * @param file its path inside the store
 * @param crc32c in hexadecimal, the checksum of its footer, which has those of all its other parts
 * @param first the number of the first vertex that it has, or whose edges it has
 * @param last that of the last one
 * @param rows how many vertices or edges it has
 * @param skipped how many edges of its first vertex are in the chunks before it
 * @param labels those of its elements, unless its table has the only one. With several, its {@link
 *     ChunkData.Link#LABEL} column has each row's place among them.
 */
public record Chunk(
    String file,
    long bytes,
    String crc32c,
    int first,
    int last,
    int rows,
    int skipped,
    @Nullable List<String> labels)
    implements Serializable {

  public int checksum() {
    return HexFormat.fromHexDigits(crc32c);
  }

  /** The same file, with its rows numbered from here on. */
  public Chunk numberedFrom(int number) {
    return new Chunk(file, bytes, crc32c, number, number + rows - 1, rows, skipped, labels);
  }

  /** Its labels, if it is in a table that has this one. */
  public List<String> labelsIn(@Nullable String table) {
    return labels != null ? labels : List.of(requireNonNull(table));
  }
}
