package io.cypherflow.stored;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the chunks that have a vertex's edges of one hop. The vertices are cut into equal blocks,
 * and the few chunks that reach into a block are listed when it is first asked for.
 *
 * <pre>
 * vertices   0 . . . | . . . . | . . . .
 * chunks     [ knows 1  ][ knows 2     ]        block 1 has: knows 1, knows 2, the delta's
 *               [ a delta's knows ]
 * </pre>
 */
final class HopIndex {
  private static final int MOST_BLOCK_BITS = 13;
  private static final int USUAL_BLOCKS = 256;

  private final StoredVertices vertices;

  /** For each table of vertices, the lists that are wanted of them. */
  private final Wanted[][] wanted;

  /** Null if the tables see to the labels of the vertex itself. */
  private final @Nullable LabelFilter near;

  private final int shift;
  private final Entry[] @Nullable [] blocks;

  /**
   * Some lists, and what each of their edges must be tested for.
   *
   * @param types for each chunk, which of its types are wanted. Null if all are.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Wanted(NeighbourLists lists, @Nullable LabelFilter far, boolean @Nullable [][] types) {}

  /** One chunk's lists of a range of vertices. */
  static final class Entry {
    static final Entry[] NONE = {};

    final int first;
    final int last;
    final NeighbourLists lists;

    /** Whether an edge may lack a type or label that its table does not settle. */
    final boolean isFiltered;

    private final int chunk;
    private final @Nullable LabelFilter far;
    private final boolean @Nullable [] types;
    private NeighbourLists.@Nullable Piece piece;

    private Entry(Wanted wanted, int chunk, int first, int last) {
      this.first = first;
      this.last = last;
      this.chunk = chunk;
      lists = wanted.lists;
      far = wanted.far;
      types = wanted.types == null ? null : wanted.types[chunk];
      isFiltered = far != null || types != null;
    }

    boolean covers(int vertex) {
      return vertex >= first && vertex <= last;
    }

    NeighbourLists.Piece piece() {
      NeighbourLists.Piece known = piece;
      if (known == null) {
        known = lists.piece(chunk);
        piece = known;
      }
      return known;
    }

    /** Whether the edge in a row of the chunk is there, and is one of the hop's. */
    boolean passes(int row) {
      NeighbourLists.Piece own = piece();
      return !own.isDeleted(row)
          && (types == null || types[own.typePlaceAt(row)])
          && (far == null || far.test(own.neighbours().get(row)));
    }
  }

  HopIndex(StoredVertices vertices, Wanted[][] wanted, @Nullable LabelFilter near) {
    this.vertices = vertices;
    this.wanted = wanted;
    this.near = near;
    shift =
        Math.min(
            MOST_BLOCK_BITS,
            Integer.SIZE - Integer.numberOfLeadingZeros(vertices.end() / USUAL_BLOCKS));
    blocks = new Entry[(vertices.end() >>> shift) + 1][];
  }

  /** False if no vertex of a table has such an edge. */
  boolean leaves(int vertexTable) {
    return wanted[vertexTable].length > 0;
  }

  /** Those that {@link Entry#covers cover} the vertex have its edges, in their order. */
  Entry[] around(int vertex) {
    if (near != null && !near.test(vertex)) {
      return Entry.NONE;
    }
    Entry[] known = blocks[vertex >>> shift];
    return known != null ? known : list(vertex >>> shift);
  }

  private Entry[] list(int block) {
    int first = block << shift;
    int last = first + (1 << shift) - 1;
    List<Entry> found = new ArrayList<>();
    List<Chunk> homes = vertices.chunks();
    for (int home = vertices.chunkOf(Math.max(first, homes.get(0).first()));
        home < homes.size() && homes.get(home).first() <= last;
        home++) {
      int from = Math.max(first, homes.get(home).first());
      int to = Math.min(last, homes.get(home).last());
      for (Wanted own : wanted[vertices.tableOfChunk(home)]) {
        Chunk[] chunks = own.lists.index.chunks;
        for (int chunk =
                chunks.length == 0 ? 0 : own.lists.index.find(Math.max(from, chunks[0].first()));
            chunk < chunks.length && chunks[chunk].first() <= to;
            chunk++) {
          found.add(
              new Entry(
                  own,
                  chunk,
                  Math.max(from, chunks[chunk].first()),
                  Math.min(to, chunks[chunk].last())));
        }
      }
    }
    Entry[] entries = found.toArray(Entry.NONE);
    blocks[block] = entries;
    return entries;
  }
}
