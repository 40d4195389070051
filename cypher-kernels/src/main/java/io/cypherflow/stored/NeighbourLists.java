package io.cypherflow.stored;

import io.cypherflow.stored.ChunkData.Link;
import io.cypherflow.values.Thresholds;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One table of edges in one direction: a sorted list of neighbours for each vertex. */
public final class NeighbourLists {
  private static final long CACHED_VERTICES = Thresholds.lowered(250_000);

  /** The table's number. */
  final int table;

  final boolean outgoing;
  final ChunkIndex index;

  /** Whether its offsets alone are too many for the processor's cache. */
  final boolean isLarge;

  private final @Nullable String type;
  private final ChunkIndex deletions;
  private final @Nullable Piece[] pieces;

  /** The lists in one chunk. A hub's list goes on in the next. */
  public static final class Piece {
    final Chunk chunk;
    final ChunkData data;
    final IntBuffer offsets;
    final List<String> types;

    /** The rows of the edges that a delta has deleted, if there are any. */
    @Nullable RankedBits deleted;

    private final @Nullable IntBuffer vertices;
    private @Nullable IntBuffer neighbours;
    private @Nullable IntBuffer places;
    private @Nullable IntBuffer typePlaces;

    /** The vertices of a sparse chunk, once searching for them has cost more than this does. */
    private @Nullable RankedBits listed;

    private long searchesLeft;

    private Piece(Chunk chunk, ChunkData data, List<String> types) {
      this.chunk = chunk;
      this.data = data;
      this.types = types;
      offsets = data.numbers(Link.OFFSETS);
      vertices = data.has(Link.VERTEX) ? data.numbers(Link.VERTEX) : null;
      searchesLeft = ((long) offsets.limit() + (chunk.last() - chunk.first()) / Long.SIZE) / 16;
    }

    public ChunkData data() {
      return data;
    }

    boolean isDense() {
      return vertices == null;
    }

    /** Which list is that of a vertex in the chunk's range, or -1 if it has none. */
    int listOf(int vertex) {
      IntBuffer sparse = vertices;
      if (sparse == null) {
        return vertex - chunk.first();
      }
      return listed != null ? listed.rankOf(vertex - chunk.first()) : search(sparse, vertex);
    }

    private int search(IntBuffer sparse, int vertex) {
      if (searchesLeft-- == 0) {
        BitSet bits = new BitSet(chunk.last() - chunk.first() + 1);
        for (int list = 0; list < sparse.limit(); list++) {
          bits.set(sparse.get(list) - chunk.first());
        }
        listed = new RankedBits(bits);
      }
      int list = Runs.lowerBound(sparse, 0, sparse.limit(), vertex);
      return sparse.get(list) == vertex ? list : -1;
    }

    /** The list that a row is in. */
    public int listAt(int row) {
      return Runs.lowerBound(offsets, 0, offsets.limit(), row + 1) - 1;
    }

    public int endOf(int list) {
      return offsets.get(list + 1);
    }

    public int vertexOf(int list) {
      return vertices == null ? chunk.first() + list : vertices.get(list);
    }

    /** How many of a vertex's edges the chunks before it have. */
    int skippedOf(int vertex) {
      return vertex == chunk.first() ? chunk.skipped() : 0;
    }

    public IntBuffer neighbours() {
      if (neighbours == null) {
        neighbours = data.numbers(Link.NEIGHBOUR);
      }
      return neighbours;
    }

    /** For incoming edges, each one's place in its source's list. */
    public IntBuffer places() {
      if (places == null) {
        places = data.numbers(Link.PLACE);
      }
      return places;
    }

    /** Which of the chunk's types a row has. */
    int typePlaceAt(int row) {
      if (types.size() == 1) {
        return 0;
      } else if (typePlaces == null) {
        typePlaces = data.numbers(Link.LABEL);
      }
      return typePlaces.get(row);
    }

    public String typeAt(int row) {
      return types.get(typePlaceAt(row));
    }

    public boolean hasDeleted() {
      return deleted != null;
    }

    public boolean isDeleted(int row) {
      return deleted != null && deleted.has(row);
    }
  }

  /** Takes the chunks of all deleted edges, in any order. */
  NeighbourLists(
      int table, boolean outgoing, @Nullable String type, ChunkIndex index, ChunkIndex deletions) {
    this.table = table;
    this.outgoing = outgoing;
    this.type = type;
    this.index = index;
    this.deletions = deletions;
    pieces = new Piece[index.chunks.length];
    long vertices = 0;
    for (Chunk chunk : index.chunks) {
      vertices += Math.min(8L * chunk.rows(), chunk.last() - chunk.first());
    }
    isLarge = vertices > CACHED_VERTICES;
  }

  /** What a deleted edge names one table's lists by. Those of the outgoing edges are even. */
  public static int number(int table, boolean outgoing) {
    return 2 * table + (outgoing ? 0 : 1);
  }

  public Piece piece(int chunk) {
    Piece piece = pieces[chunk];
    return piece != null ? piece : open(chunk);
  }

  private Piece open(int chunk) {
    Chunk own = index.chunks[chunk];
    Piece piece = new Piece(own, index.data(chunk), own.labelsIn(type));
    BitSet deleted = new BitSet();
    int number = number(table, outgoing);
    for (int i = 0; i < deletions.chunks.length; i++) {
      if (deletions.chunks[i].first() <= number && number <= deletions.chunks[i].last()) {
        addDeleted(deletions.data(i), number, piece, deleted);
      }
    }
    piece.deleted = deleted.isEmpty() ? null : new RankedBits(deleted);
    pieces[chunk] = piece;
    return piece;
  }

  /** Takes deletions that are sorted by their lists' number, and then by their vertex. */
  private static void addDeleted(ChunkData deletions, int number, Piece piece, BitSet rows) {
    IntBuffer lists = deletions.numbers(Link.LIST);
    IntBuffer vertices = deletions.numbers(Link.VERTEX);
    IntBuffer places = deletions.numbers(Link.PLACE);
    int start = Runs.lowerBound(lists, 0, lists.limit(), number);
    int end = Runs.lowerBound(lists, start, lists.limit(), number + 1);
    for (int at = Runs.lowerBound(vertices, start, end, piece.chunk.first());
        at < end && vertices.get(at) <= piece.chunk.last();
        at++) {
      int list = piece.listOf(vertices.get(at));
      int place = places.get(at) - piece.skippedOf(vertices.get(at));
      if (place >= 0 && place < piece.endOf(list) - piece.offsets.get(list)) {
        rows.set(piece.offsets.get(list) + place);
      }
    }
  }
}
