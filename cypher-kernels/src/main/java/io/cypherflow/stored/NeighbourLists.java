package io.cypherflow.stored;

import io.cypherflow.stored.ChunkData.Link;
import io.cypherflow.values.Thresholds;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/** One table of edges in one direction: a sorted list of neighbours for each vertex. */
public final class NeighbourLists {
  private static final long CACHED_VERTICES = Thresholds.lowered(250_000);

  /** The table's index in the catalog. */
  final int table;

  final boolean outgoing;
  final ChunkIndex index;

  /** Whether its offsets alone are too many for the processor's cache. */
  final boolean isLarge;

  private final @Nullable Piece[] pieces;

  /** The lists in one chunk. A hub's list goes on in the next. */
  static final class Piece {
    final Chunk chunk;
    final ChunkData data;
    final IntBuffer offsets;
    private final @Nullable IntBuffer vertices;
    private @Nullable IntBuffer neighbours;
    private @Nullable IntBuffer places;

    Piece(Chunk chunk, ChunkData data) {
      this.chunk = chunk;
      this.data = data;
      offsets = data.numbers(Link.OFFSETS);
      vertices = data.has(Link.VERTEX) ? data.numbers(Link.VERTEX) : null;
    }

    boolean isDense() {
      return vertices == null;
    }

    /** Which list is that of a vertex in the chunk's range, or -1 if it has none. */
    int listOf(int vertex) {
      if (vertices == null) {
        return vertex - chunk.first();
      }
      int list = Runs.lowerBound(vertices, 0, vertices.limit(), vertex);
      return vertices.get(list) == vertex ? list : -1;
    }

    IntBuffer neighbours() {
      if (neighbours == null) {
        neighbours = data.numbers(Link.NEIGHBOUR);
      }
      return neighbours;
    }

    IntBuffer places() {
      if (places == null) {
        places = data.numbers(Link.PLACE);
      }
      return places;
    }
  }

  NeighbourLists(int table, boolean outgoing, ChunkIndex index) {
    this.table = table;
    this.outgoing = outgoing;
    this.index = index;
    pieces = new Piece[index.chunks.length];
    long vertices = 0;
    for (Chunk chunk : index.chunks) {
      vertices += chunk.last() - chunk.first();
    }
    isLarge = vertices > CACHED_VERTICES;
  }

  Piece piece(int chunk) {
    Piece piece = pieces[chunk];
    if (piece == null) {
      piece = new Piece(index.chunks[chunk], index.data(chunk));
      pieces[chunk] = piece;
    }
    return piece;
  }
}
