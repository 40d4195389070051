package io.cypherflow.stored;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import org.jspecify.annotations.Nullable;

/**
 * Where an element's id and properties are. It also finds others in that chunk without a search.
 */
public final class StoredRow {
  @SuppressWarnings("NullAway.Init") // Set before it is read.
  public ChunkData chunk;

  public int number;

  /** The numbers of the vertices that the chunk has, or whose edges in one table it has whole. */
  private int first;

  private int last = -1;
  private int table;
  private NeighbourLists.@Nullable Piece piece;

  /** Null if none of those vertices has changed. */
  private @Nullable ChunkChanges changes;

  private boolean isPatch;

  public ElementId id() {
    return new ElementId(chunk.idHigh(number), chunk.idLow(number));
  }

  /** Where another vertex is in the same chunk. Negative if it is not there. */
  @SuppressWarnings("ReferenceEquality")
  public int ofVertex(int vertex) {
    int row = vertex <= last && piece == null ? vertex - first : -1;
    ChunkChanges changed = changes;
    if (changed == null || row < 0) {
      return row;
    }
    int rank = changed.ranks.rankOf(row);
    return rank < 0
        ? (isPatch ? -1 : row)
        : changed.chunks[rank] == chunk ? changed.places[rank] : -1;
  }

  /**
   * The same for a range of places, as far as their vertices are there. Gives where it has stopped.
   *
   * @param from where in the vertices the place zero is
   */
  public int ofVertices(int[] vertices, int from, int[] rows, int at, int end) {
    int i = at;
    if (changes == null && piece == null) {
      for (int least = first, most = last; i < end; i++) {
        int vertex = vertices[from + i];
        if (vertex < least || vertex > most) {
          break;
        }
        rows[i] = vertex - least;
      }
    }
    for (; i < end && ofVertex(vertices[from + i]) >= 0; i++) {
      rows[i] = ofVertex(vertices[from + i]);
    }
    return i;
  }

  /** Where another edge is in the same chunk. Negative if that is not known. */
  public int ofEdge(int edgeTable, int source, int place) {
    NeighbourLists.Piece known = piece;
    return known != null && edgeTable == table && source >= first && source <= last
        ? known.offsets.get(known.listOf(source)) + place
        : -1;
  }

  void moveTo(int vertex, Chunk range, ChunkData written, ChunkChanges changed) {
    first = range.first();
    last = range.last();
    piece = null;
    changes = changed.ranges.isEmpty() ? null : changed;
    int rank = changed.ranks.rankOf(vertex - first);
    isPatch = rank >= 0;
    chunk = isPatch ? requireNonNull(changed.chunks[rank]) : written;
    number = isPatch ? changed.places[rank] : vertex - first;
  }

  void moveTo(int edgeTable, int source, int place, NeighbourLists.Piece home) {
    chunk = home.data;
    piece = home;
    table = edgeTable;
    first = home.chunk.first() + 1;
    last = home.chunk.last() - 1;
    number = home.offsets.get(home.listOf(source)) + place - home.skippedOf(source);
  }

  /** The type of the edge that it is at. */
  public String type() {
    return requireNonNull(piece).typeAt(number);
  }
}
