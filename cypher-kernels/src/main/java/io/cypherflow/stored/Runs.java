package io.cypherflow.stored;

import java.nio.IntBuffer;

/**
 * Goes through some of a vertex's edges, one run at a time. A run is a sorted range of neighbours
 * in one chunk. Its fields are open, since they are read once for every edge that a query follows.
 *
 * <pre>
 * for (runs.open(vertex); runs.next(); ) {
 *   for (int at = runs.start; at < runs.end; at++) { ... runs.neighbours().get(at) ... }
 * }
 * </pre>
 */
public final class Runs {
  /** So many vertices are prefetched at a time. */
  public static final int PREFETCHED = 64;

  public int start;
  public int end;

  /** The index of the run's table in the catalog. */
  public int table;

  /** Whether the vertex is the source of the run's edges. */
  public boolean outgoing;

  private final StoreView store;

  /** For each table of vertices, the lists that are wanted of them. */
  private final NeighbourLists[][] wanted;

  private NeighbourLists[] lists = {};
  private int vertex;
  private int list;
  private int chunk;

  /** What a prefetch has read. It is stored so that the compiler keeps the reads. */
  private int[] fetched = {};

  private IntBuffer[] fetchedLists = {};

  @SuppressWarnings("NullAway.Init") // Set with the first run.
  private NeighbourLists.Piece piece;

  Runs(StoreView store, NeighbourLists[][] wanted) {
    this.store = store;
    this.wanted = wanted;
  }

  /** Another cursor over the same edges. */
  public Runs copy() {
    return new Runs(store, wanted);
  }

  /** False if no vertex of a table has such an edge. */
  public boolean leave(int vertexTable) {
    return wanted[vertexTable].length > 0;
  }

  public void open(int from) {
    vertex = from;
    lists = wanted[store.tableOf(from)];
    list = 0;
    chunk = -1;
  }

  /** Moves to the next run that is not empty, if there is one. */
  public boolean next() {
    while (list < lists.length) {
      NeighbourLists current = lists[list];
      Chunk[] chunks = current.index.chunks;
      chunk = chunk < 0 ? current.index.find(vertex) : chunk + 1;
      if (chunk >= chunks.length || chunks[chunk].first() > vertex) {
        list++;
        chunk = -1;
        continue;
      }
      piece = current.piece(chunk);
      int own = piece.listOf(vertex);
      if (own >= 0) {
        start = piece.offsets.get(own);
        end = piece.offsets.get(own + 1);
        if (start < end) {
          table = current.table;
          outgoing = current.outgoing;
          return true;
        }
      }
    }
    return false;
  }

  /** Brings the offsets of some sorted vertices' lists into the cache, and perhaps their starts. */
  public void prefetch(IntBuffer vertices, int from, int to, boolean withNeighbours) {
    for (NeighbourLists current : wanted[store.tableOf(vertices.get(from))]) {
      if (current.isLarge) {
        if (fetched.length == 0) {
          fetched = new int[PREFETCHED];
          fetchedLists = new IntBuffer[PREFETCHED];
        }
        int count = prefetchOffsets(current, vertices, from, to, withNeighbours);
        for (int i = 0; withNeighbours && i < count; i++) {
          fetched[i] = fetchedLists[i].get(fetched[i]);
        }
      }
    }
  }

  private int prefetchOffsets(
      NeighbourLists current, IntBuffer vertices, int from, int to, boolean withNeighbours) {
    int count = 0;
    for (int at = from; at < to; at++) {
      int next = vertices.get(at);
      int found = current.index.find(next);
      if (found < current.index.chunks.length && current.index.chunks[found].first() <= next) {
        NeighbourLists.Piece home = current.piece(found);
        if (home.isDense()) {
          fetchedLists[count] = withNeighbours ? home.neighbours() : home.offsets;
          fetched[count++] = home.offsets.get(home.listOf(next));
        }
      }
    }
    return count;
  }

  public IntBuffer neighbours() {
    return piece.neighbours();
  }

  /** Where the run's edges to a neighbour start, or would. */
  public int find(int neighbour) {
    return lowerBound(neighbours(), start, end, neighbour);
  }

  public boolean leadsTo(int at, int neighbour) {
    return at < end && neighbours().get(at) == neighbour;
  }

  /** The place of an edge of this run in its source's list. */
  public int place(int at) {
    if (!outgoing) {
      return piece.places().get(at);
    }
    return at - start + (vertex == piece.chunk.first() ? piece.chunk.skipped() : 0);
  }

  /**
   * Whether an edge of the vertex in this table is in this run, and not in another part of a hub's
   * list.
   */
  public boolean has(int neighbour, int place) {
    if (outgoing) {
      return place >= place(start) && place - place(start) < end - start;
    }
    for (int at = find(neighbour); leadsTo(at, neighbour); at++) {
      if (place(at) == place) {
        return true;
      }
    }
    return false;
  }

  /** How many such edges a vertex has. It ends the cursor's round. */
  public long degree(int of) {
    long degree = 0;
    for (open(of); next(); ) {
      degree += end - start;
    }
    return degree;
  }

  /** The first place in a sorted range whose number is not below the given one. */
  static int lowerBound(IntBuffer sorted, int from, int to, int number) {
    int low = from;
    // With masks instead of a branch, which would be mispredicted every second time.
    for (int length = to - from; length > 0; length >>>= 1) {
      int isBelow = (sorted.get(low + ((length - 1) >>> 1)) - number) >> 31;
      low += ((length + 1) >>> 1) & isBelow;
    }
    return low;
  }
}
