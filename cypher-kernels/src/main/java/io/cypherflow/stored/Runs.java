package io.cypherflow.stored;

import static java.util.Objects.requireNonNull;

import java.nio.IntBuffer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Goes through some of a vertex's edges, one run at a time. A run is a sorted range of neighbours
 * in one chunk. Its fields are open, since they are read once for every edge that a query follows.
 *
 * <pre>
 * for (runs.open(vertex); runs.next(); ) {
 *   for (int at = runs.start; at &lt; runs.end; at++) { ... runs.neighbours().get(at) ... }
 * }
 * </pre>
 *
 * <p>This is all that a reader sees of deltas. A delta's lists are further runs. A list is split
 * into several where an edge is deleted, or lacks a type or label that its table does not settle.
 */
public final class Runs {
  /** So many vertices are prefetched at a time. */
  public static final int PREFETCHED = 64;

  private static final Wanted[] NONE = {};

  public int start;
  public int end;

  /** The number of the run's table. */
  public int table;

  /** Whether the vertex is the source of the run's edges. */
  public boolean outgoing;

  private final StoredVertices vertices;

  /** For each table of vertices, the lists that are wanted of them. */
  private final Wanted[][] wanted;

  /** Null if the tables see to the labels of the vertex itself. */
  private final @Nullable LabelFilter near;

  private Wanted[] lists = NONE;
  private int vertex;
  private int list;
  private int chunk;

  @SuppressWarnings("NullAway.Init") // Set with the first run.
  private NeighbourLists.Piece piece;

  /** Where the vertex's list starts in the chunk, and where it ends if it is being split. */
  private int listStart;

  private int splitEnd;

  /** The only neighbour that is asked for, or -1. */
  private int sought;

  /** What a prefetch has read. It is stored so that the compiler keeps the reads. */
  private int[] fetched = {};

  private IntBuffer[] fetchedLists = {};

  /** Some lists, and what each of their edges must be tested for. */
  static final class Wanted {
    final NeighbourLists lists;
    private final @Nullable LabelFilter far;

    /** For each chunk, which of its types are wanted. Null if all are. */
    private final boolean @Nullable [][] types;

    Wanted(NeighbourLists lists, @Nullable LabelFilter far, boolean @Nullable [][] types) {
      this.lists = lists;
      this.far = far;
      this.types = types;
    }

    boolean isFiltered() {
      return far != null || types != null;
    }
  }

  Runs(StoredVertices vertices, Wanted[][] wanted, @Nullable LabelFilter near) {
    this.vertices = vertices;
    this.wanted = wanted;
    this.near = near;
  }

  /** Another cursor over the same edges. */
  public Runs copy() {
    return new Runs(vertices, wanted, near);
  }

  /** False if no vertex of a table has such an edge. */
  public boolean leave(int vertexTable) {
    return wanted[vertexTable].length > 0;
  }

  public void open(int from) {
    openTo(from, -1);
  }

  /** The same for a reader that only looks for one neighbour. Its runs may lack all others. */
  public void openTo(int from, int neighbour) {
    vertex = from;
    sought = neighbour;
    lists = near == null || near.test(from) ? wanted[vertices.tableOf(from)] : NONE;
    list = 0;
    chunk = -1;
    splitEnd = 0;
  }

  /** Moves to the next run that is not empty, if there is one. */
  public boolean next() {
    if (splitEnd > 0 && nextPart()) {
      return true;
    }
    while (list < lists.length) {
      NeighbourLists current = lists[list].lists;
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
        listStart = start;
        table = current.table;
        outgoing = current.outgoing;
        if (start < end && (isWhole() || split())) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isWhole() {
    RankedBits deleted = piece.deleted;
    return !lists[list].isFiltered()
        && (deleted == null || (sought < 0 && deleted.firstIn(start, end) == end));
  }

  private boolean split() {
    splitEnd = sought < 0 ? end : find(sought + 1);
    end = sought < 0 ? start : find(sought);
    return nextPart();
  }

  private boolean nextPart() {
    start = end;
    while (start < splitEnd && !passes(start)) {
      start++;
    }
    if (start >= splitEnd) {
      splitEnd = 0;
      return false;
    } else if (lists[list].isFiltered()) {
      end = start + 1;
      while (end < splitEnd && passes(end)) {
        end++;
      }
    } else {
      end = requireNonNull(piece.deleted).firstIn(start, splitEnd);
    }
    return true;
  }

  private boolean passes(int at) {
    boolean[][] types = lists[list].types;
    LabelFilter far = lists[list].far;
    return !piece.isDeleted(at)
        && (types == null || types[chunk][piece.typePlaceAt(at)])
        && (far == null || far.test(neighbours().get(at)));
  }

  /** Brings the offsets of some sorted vertices' lists into the cache, and perhaps their starts. */
  public void prefetch(IntBuffer numbers, int from, int to, boolean withNeighbours) {
    for (Wanted current : wanted[vertices.tableOf(numbers.get(from))]) {
      if (current.lists.isLarge) {
        if (fetched.length == 0) {
          fetched = new int[PREFETCHED];
          fetchedLists = new IntBuffer[PREFETCHED];
        }
        int count = prefetchOffsets(current.lists, numbers, from, to, withNeighbours);
        for (int i = 0; withNeighbours && i < count; i++) {
          fetched[i] = fetchedLists[i].get(fetched[i]);
        }
      }
    }
  }

  private int prefetchOffsets(
      NeighbourLists current, IntBuffer numbers, int from, int to, boolean withNeighbours) {
    int count = 0;
    for (int at = from; at < to; at++) {
      int next = numbers.get(at);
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
    return outgoing ? placeInOwnList(at) : piece.places().get(at);
  }

  /** Its place in the list of the vertex that is open. Deleted edges keep theirs. */
  public int placeInOwnList(int at) {
    return at - listStart + piece.skippedOf(vertex);
  }

  /**
   * Whether an edge of the vertex in this table is in this run, and not in another part of its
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

  /** Stops at each edge between two vertices, and gives where it is in its run. */
  public void forEachTo(int from, int neighbour, IntConsumer visitor) {
    for (openTo(from, neighbour); next(); ) {
      for (int at = find(neighbour); leadsTo(at, neighbour); at++) {
        visitor.accept(at);
      }
    }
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
