package io.cypherflow.stored;

import static java.util.Objects.requireNonNull;

import java.nio.IntBuffer;
import java.util.function.IntConsumer;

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

  public int start;
  public int end;

  /** The number of the run's table. */
  public int table;

  /** Whether the vertex is the source of the run's edges. */
  public boolean outgoing;

  private final HopIndex index;

  private HopIndex.Entry[] entries = HopIndex.Entry.NONE;
  private int vertex;

  /** How many of the entries it has passed. */
  private int passed;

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

  Runs(HopIndex index) {
    this.index = index;
  }

  /** Another cursor over the same edges. */
  public Runs copy() {
    return new Runs(index);
  }

  /** A cursor over the same edges, for many vertices at a time. */
  public EdgeBatch inBatches() {
    return new EdgeBatch(index);
  }

  /** False if no vertex of a table has such an edge. */
  public boolean leave(int vertexTable) {
    return index.leaves(vertexTable);
  }

  public void open(int from) {
    openTo(from, -1);
  }

  /** The same for a reader that only looks for one neighbour. Its runs may lack all others. */
  public void openTo(int from, int neighbour) {
    vertex = from;
    sought = neighbour;
    entries = index.around(from);
    passed = 0;
    splitEnd = 0;
  }

  /** Moves to the next run that is not empty, if there is one. */
  public boolean next() {
    if (splitEnd > 0 && nextPart()) {
      return true;
    }
    while (passed < entries.length) {
      HopIndex.Entry entry = entries[passed++];
      if (!entry.covers(vertex)) {
        continue;
      }
      piece = entry.piece();
      int own = piece.listOf(vertex);
      if (own >= 0) {
        start = piece.offsets.get(own);
        end = piece.offsets.get(own + 1);
        listStart = start;
        table = entry.lists.table;
        outgoing = entry.lists.outgoing;
        if (start < end && (isWhole(entry) || split())) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isWhole(HopIndex.Entry entry) {
    RankedBits deleted = piece.deleted;
    return !entry.isFiltered
        && (deleted == null || (sought < 0 && deleted.firstIn(start, end) == end));
  }

  private boolean split() {
    splitEnd = sought < 0 ? end : find(sought + 1);
    end = sought < 0 ? start : find(sought);
    return nextPart();
  }

  private boolean nextPart() {
    HopIndex.Entry entry = entries[passed - 1];
    start = end;
    while (start < splitEnd && !entry.passes(start)) {
      start++;
    }
    if (start >= splitEnd) {
      splitEnd = 0;
      return false;
    } else if (entry.isFiltered) {
      end = start + 1;
      while (end < splitEnd && entry.passes(end)) {
        end++;
      }
    } else {
      end = requireNonNull(piece.deleted).firstIn(start, splitEnd);
    }
    return true;
  }

  /** Brings the offsets of some sorted vertices' lists into the cache, and perhaps their starts. */
  public void prefetch(IntBuffer numbers, int from, int to, boolean withNeighbours) {
    HopIndex.Entry[] first = index.around(numbers.get(from));
    if (first.length == 0 || !first[0].lists.isLarge) {
      return;
    } else if (fetched.length == 0) {
      fetched = new int[2 * PREFETCHED];
      fetchedLists = new IntBuffer[fetched.length];
    }
    int count = 0;
    for (int at = from; at < to; at++) {
      int next = numbers.get(at);
      for (HopIndex.Entry entry : index.around(next)) {
        if (entry.covers(next) && entry.piece().isDense() && count < fetched.length) {
          NeighbourLists.Piece home = entry.piece();
          fetchedLists[count] = withNeighbours ? home.neighbours() : home.offsets;
          fetched[count++] = home.offsets.get(home.listOf(next));
        }
      }
    }
    for (int i = 0; withNeighbours && i < count; i++) {
      fetched[i] = fetchedLists[i].get(fetched[i]);
    }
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
