package io.cypherflow.stored;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one segment of a store. The first segment has a whole graph. Each later one is a
 * delta: it adds vertices and edges in tables of its own, and says what has become of earlier ones.
 * Nothing moves, so the numbers and places that earlier chunks hold stay right.
 *
 * <p>Vertices are numbered chunk after chunk, and tables of edges segment after segment.
 *
 * @param vertices those of two segments are one table if they have the same label
 * @param directory finds a vertex's number by its id. Its chunks have ranges of {@link
 *     IdHash#prefix}.
 * @param patches new rows for earlier vertices, sorted by their numbers
 * @param deletedVertices the sorted numbers of earlier vertices
 * @param deletedEdges places in earlier lists. Its chunks have ranges of {@link
 *     NeighbourLists#number}.
 */
public record Catalog(
    List<LabelTable> vertices,
    List<EdgeTable> edges,
    List<Chunk> directory,
    List<Chunk> patches,
    List<Chunk> deletedVertices,
    List<Chunk> deletedEdges,
    List<Relabelling> relabelled)
    implements Serializable {

  /** In place of a table's index, where edges may end in any. */
  public static final int ANY = -1;

  /**
   * The elements that had one EPGM label when they were written.
   *
   * @param label null for the table that the rare ones share
   */
  public record LabelTable(@Nullable String label, List<Chunk> chunks) implements Serializable {}

  /**
   * The edges of one type between two tables of vertices, which are given by their indexes. Those
   * that are too few for files of their own share a table without a type, between {@link #ANY}.
   *
   * @param out sorted by source and then by target, with the edges' ids and properties
   * @param in sorted by target and then by source
   */
  public record EdgeTable(
      int source, @Nullable String type, int target, List<Chunk> out, List<Chunk> in)
      implements Serializable {}

  /** So many patches have changed the label of a vertex in the table with a label. */
  public record Relabelling(@Nullable String table, String from, String to, long count)
      implements Serializable {}

  public Stream<Chunk> chunks() {
    return Stream.of(
            vertices.stream().map(LabelTable::chunks),
            edges.stream().flatMap(table -> Stream.of(table.out, table.in)),
            Stream.of(directory, patches, deletedVertices, deletedEdges))
        .flatMap(lists -> lists)
        .flatMap(List::stream);
  }

  /** The same with other chunks of vertices, and other patches. */
  public Catalog replacing(UnaryOperator<Chunk> other) {
    return new Catalog(
        vertices.stream()
            .map(it -> new LabelTable(it.label, it.chunks.stream().map(other).toList()))
            .toList(),
        edges,
        directory,
        patches.stream().map(other).toList(),
        deletedVertices,
        deletedEdges,
        relabelled);
  }
}
