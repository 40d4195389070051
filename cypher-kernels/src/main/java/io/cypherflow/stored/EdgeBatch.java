package io.cypherflow.stored;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Goes through the edges of many vertices, a batch at a time and in the order of the vertices.
 *
 * <p>Most lists are short, so a loop over each would mostly wait for a cache miss or mispredict its
 * end. Here one loop reads the offsets of all lists, the next numbers their rows, and a third reads
 * the neighbours. The misses of each overlap.
 *
 * <pre>
 * vertices     7  9  12          with the lists [1, 4], [] and [4]
 * owners       0  0  2
 * neighbours   1  4  4
 * </pre>
 */
public final class EdgeBatch {
  /** For each edge, the place of its vertex among those that were given. */
  public int[] owners = {};

  public int[] neighbours = {};

  private final HopIndex index;

  /** For each edge, its row in its chunk, and which list it is in. */
  private int[] rows = {};

  private int[] listOfEdge = {};

  /** For each list, its chunk, its vertex's place, and its rows. */
  private HopIndex.Entry[] entries = {};

  private int[] listOwners = {};
  private int[] starts = {};
  private int[] ends = {};
  private int lists;
  private int[] vertices = {};
  private boolean isFiltered;

  /** The list that the next batch starts in, and how many of its edges have been given. */
  private int list;

  private int given;

  EdgeBatch(HopIndex index) {
    this.index = index;
  }

  /** Takes the first so many vertices of an array, which must not change until all are done. */
  public void open(int[] numbers, int count) {
    vertices = numbers;
    list = 0;
    given = 0;
    int found = 0;
    boolean filtered = false;
    for (int i = 0; i < count; i++) {
      int vertex = numbers[i];
      for (HopIndex.Entry entry : index.around(vertex)) {
        int own = entry.covers(vertex) ? entry.piece().listOf(vertex) : -1;
        if (own >= 0) {
          if (found == starts.length) {
            growLists(found + count);
          }
          NeighbourLists.Piece piece = entry.piece();
          filtered |= entry.isFiltered || piece.hasDeleted();
          entries[found] = entry;
          listOwners[found] = i;
          starts[found] = piece.offsets.get(own);
          ends[found++] = piece.offsets.get(own + 1);
        }
      }
    }
    lists = found;
    isFiltered = filtered;
  }

  private void growLists(int size) {
    entries = Arrays.copyOf(entries, size);
    listOwners = Arrays.copyOf(listOwners, size);
    starts = Arrays.copyOf(starts, size);
    ends = Arrays.copyOf(ends, size);
  }

  public boolean hasNext() {
    return list < lists;
  }

  /** Reads up to so many edges, and gives their number. That may be zero before the end. */
  public int next(int most) {
    if (rows.length < most) {
      rows = new int[most];
      listOfEdge = new int[most];
      owners = new int[most];
      neighbours = new int[most];
    }
    int count = numberRows(most);
    readNeighbours(count);
    return isFiltered ? retain(count, edge -> entries[listOfEdge[edge]].passes(rows[edge])) : count;
  }

  private int numberRows(int most) {
    int count = 0;
    int at = list;
    int skipped = given;
    for (; at < lists && count < most; at++, skipped = 0) {
      int start = starts[at] + skipped;
      int length = Math.min(ends[at] - start, most - count);
      // The first row is written even for an empty list, which spares a branch.
      rows[count] = start;
      listOfEdge[count] = at;
      for (int i = 1; i < length; i++) {
        rows[count + i] = start + i;
        listOfEdge[count + i] = at;
      }
      count += length;
      if (start + length < ends[at]) {
        skipped += length;
        break;
      }
    }
    list = at;
    given = skipped;
    return count;
  }

  private void readNeighbours(int count) {
    for (int edge = 0; edge < count; edge++) {
      owners[edge] = listOwners[listOfEdge[edge]];
      neighbours[edge] = entries[listOfEdge[edge]].piece().neighbours().get(rows[edge]);
    }
  }

  /** Keeps those of the first so many edges that pass a test, and gives their number. */
  public int retain(int count, IntPredicate test) {
    int kept = 0;
    for (int edge = 0; edge < count; edge++) {
      if (test.test(edge)) {
        rows[kept] = rows[edge];
        listOfEdge[kept] = listOfEdge[edge];
        owners[kept] = owners[edge];
        neighbours[kept++] = neighbours[edge];
      }
    }
    return kept;
  }

  public int table(int edge) {
    return entries[listOfEdge[edge]].lists.table;
  }

  /** Whether the given vertex is the edge's source. */
  public boolean isOutgoing(int edge) {
    return entries[listOfEdge[edge]].lists.outgoing;
  }

  public int source(int edge) {
    return isOutgoing(edge) ? vertices[owners[edge]] : neighbours[edge];
  }

  /** Puts the edge's table, source, place and target into one row of four arrays. */
  public void describe(int edge, int[][] columns, int first, int row) {
    NeighbourLists own = entries[listOfEdge[edge]].lists;
    int vertex = vertices[owners[edge]];
    columns[first][row] = own.table;
    columns[first + 1][row] = own.outgoing ? vertex : neighbours[edge];
    columns[first + 2][row] = place(edge);
    columns[first + 3][row] = own.outgoing ? neighbours[edge] : vertex;
  }

  /** The edge's place in its source's list. */
  public int place(int edge) {
    NeighbourLists.Piece piece = entries[listOfEdge[edge]].piece();
    return isOutgoing(edge)
        ? rows[edge] - starts[listOfEdge[edge]] + piece.skippedOf(vertices[owners[edge]])
        : piece.places().get(rows[edge]);
  }
}
