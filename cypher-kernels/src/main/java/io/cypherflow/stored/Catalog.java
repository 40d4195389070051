package io.cypherflow.stored;

import java.util.List;

/**
 * The tables of a stored graph. Its vertices are numbered chunk after chunk, perhaps with gaps
 * between tables. Each table lists its chunks in the order of their numbers.
 *
 * @param directory finds a vertex's number by its id. Its chunks have ranges of {@link
 *     IdHash#prefix}.
 */
public record Catalog(List<LabelTable> vertices, List<EdgeTable> edges, List<Chunk> directory) {
  /** The elements with one EPGM label. */
  public record LabelTable(String label, List<Chunk> chunks) {
    public long rows() {
      return chunks.stream().mapToLong(Chunk::rows).sum();
    }
  }

  /**
   * The edges of one type between two tables of vertices, which are given by their indexes.
   *
   * @param out sorted by source and then by target, with the edges' ids and properties
   * @param in sorted by target and then by source
   */
  public record EdgeTable(int source, String type, int target, List<Chunk> out, List<Chunk> in) {}
}
