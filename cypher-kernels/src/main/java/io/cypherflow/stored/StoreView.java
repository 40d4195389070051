package io.cypherflow.stored;

import io.cypherflow.plan.Hop;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One task's way into a stored graph. A vertex is its number. An edge is its table, its source and
 * its place in the source's list. Nothing is read before it is asked for.
 */
public final class StoreView {
  /** So many parts of a small table go to each task, which evens out their loads. */
  private static final int SLICES_PER_TASK = 8;

  private final Catalog catalog;
  private final Function<Chunk, ChunkData> opener;
  private final ChunkIndex vertices;
  private final int[] tableOfChunk;
  private final @Nullable NeighbourLists[] lists;
  private @Nullable ChunkIndex directory;

  /** Where an element's id and properties are. */
  public static final class Row {
    @SuppressWarnings("NullAway.Init") // Set before it is read.
    public ChunkData chunk;

    public int number;

    /** The numbers of the vertices that the chunk has, or whose edges in one table it has whole. */
    private int first;

    private int last = -1;
    private int table;
    private NeighbourLists.@Nullable Piece piece;

    /** Where another vertex is in the same chunk. Negative if it is not there. */
    public int ofVertex(int vertex) {
      return vertex <= last && piece == null ? vertex - first : -1;
    }

    /** Where another edge is in the same chunk. Negative if that is not known. */
    public int ofEdge(int edgeTable, int source, int place) {
      NeighbourLists.Piece known = piece;
      return known != null && edgeTable == table && source >= first && source <= last
          ? known.offsets.get(known.listOf(source)) + place
          : -1;
    }
  }

  public StoreView(Catalog catalog, Function<Chunk, ChunkData> opener) {
    this.catalog = catalog;
    this.opener = opener;
    List<Chunk> all = new ArrayList<>();
    for (Catalog.LabelTable table : catalog.vertices()) {
      all.addAll(table.chunks());
    }
    vertices = new ChunkIndex(all, opener);
    tableOfChunk = new int[all.size()];
    for (int table = 0, chunk = 0; table < catalog.vertices().size(); table++) {
      int chunks = catalog.vertices().get(table).chunks().size();
      Arrays.fill(tableOfChunk, chunk, chunk + chunks, table);
      chunk += chunks;
    }
    lists = new NeighbourLists[2 * catalog.edges().size()];
  }

  public Catalog catalog() {
    return catalog;
  }

  public ChunkData open(Chunk chunk) {
    return opener.apply(chunk);
  }

  public int tableOf(int vertex) {
    return tableOfChunk[vertices.find(vertex)];
  }

  /** For each table of vertices, whether it has the labels. */
  public boolean[] tablesWith(Labels labels) {
    boolean[] passes = new boolean[catalog.vertices().size()];
    for (int table = 0; table < passes.length; table++) {
      passes[table] =
          labels.isAny() || labels.test(Kind.VERTEX, catalog.vertices().get(table).label());
    }
    return passes;
  }

  /**
   * A cursor over the edges of a hop. The tables see to the labels, so no edge is checked for them.
   */
  public Runs runs(Hop hop) {
    boolean[] near = tablesWith(hop.fromLabels());
    boolean[] far = tablesWith(hop.toLabels());
    NeighbourLists[][] wanted = new NeighbourLists[near.length][0];
    for (int table = 0; table < catalog.edges().size(); table++) {
      Catalog.EdgeTable edges = catalog.edges().get(table);
      for (boolean outgoing : new boolean[] {true, false}) {
        int from = outgoing ? edges.source() : edges.target();
        if (near[from]
            && far[outgoing ? edges.target() : edges.source()]
            && hop.follows(outgoing)
            && hop.edge().types().test(Kind.EDGE, edges.type())) {
          wanted[from] = Arrays.copyOf(wanted[from], wanted[from].length + 1);
          wanted[from][wanted[from].length - 1] = lists(table, outgoing);
        }
      }
    }
    return new Runs(this, wanted);
  }

  private NeighbourLists lists(int table, boolean outgoing) {
    int slot = 2 * table + (outgoing ? 0 : 1);
    NeighbourLists found = lists[slot];
    if (found == null) {
      Catalog.EdgeTable edges = catalog.edges().get(table);
      found =
          new NeighbourLists(
              table, outgoing, new ChunkIndex(outgoing ? edges.out() : edges.in(), opener));
      lists[slot] = found;
    }
    return found;
  }

  public void findVertex(int vertex, Row row) {
    if (row.ofVertex(vertex) < 0) {
      int chunk = vertices.find(vertex);
      row.chunk = vertices.data(chunk);
      row.first = vertices.chunks[chunk].first();
      row.last = vertices.chunks[chunk].last();
      row.piece = null;
    }
    row.number = vertex - row.first;
  }

  public void findEdge(int table, int source, int place, Row row) {
    row.number = row.ofEdge(table, source, place);
    if (row.number >= 0) {
      return;
    }
    NeighbourLists out = lists(table, true);
    Chunk[] chunks = out.index.chunks;
    int chunk = out.index.find(source);
    while (chunk + 1 < chunks.length
        && chunks[chunk + 1].first() == source
        && chunks[chunk + 1].skipped() <= place) {
      chunk++;
    }
    NeighbourLists.Piece piece = out.piece(chunk);
    row.chunk = piece.data;
    row.piece = piece;
    row.table = table;
    row.first = piece.chunk.first() + 1;
    row.last = piece.chunk.last() - 1;
    row.number =
        piece.offsets.get(piece.listOf(source))
            + place
            - (source == piece.chunk.first() ? piece.chunk.skipped() : 0);
  }

  /** The number of the vertex with an id, or -1 if there is none. */
  public int numberOf(long high, int low) {
    long hash = IdHash.of(high, low);
    int prefix = IdHash.prefix(hash);
    ChunkIndex index = directory == null ? new ChunkIndex(catalog.directory(), opener) : directory;
    directory = index;
    int chunk = index.find(prefix);
    if (chunk == index.chunks.length) {
      return -1;
    }
    Chunk range = index.chunks[chunk];
    ChunkData ids = index.data(chunk);
    double rowsPerPrefix = range.rows() / (range.last() - range.first() + 1.0);
    int from = 0;
    int to = range.rows() - 1;
    double guess = (prefix - range.first()) * rowsPerPrefix;
    // Hashes are evenly spread, so a few guesses find the row. Halving ends the search if they do
    // not.
    for (int guesses = 0; from <= to; guesses++) {
      int row = guesses < 5 ? (int) Math.max(from, Math.min(to, guess)) : (from + to) >>> 1;
      long found = IdHash.of(ids.idHigh(row), ids.idLow(row));
      int order =
          found == hash
              ? Integer.compareUnsigned(ids.idLow(row), low)
              : Long.compareUnsigned(found, hash);
      if (order == 0) {
        return ids.numbers(ChunkData.Link.VERTEX).get(row);
      }
      from = order < 0 ? row + 1 : from;
      to = order < 0 ? to : row - 1;
      guess = row + (prefix - IdHash.prefix(found)) * rowsPerPrefix;
    }
    return -1;
  }

  /**
   * Gives the task that owns each vertex. A table with few chunks is shared out in slices of them.
   */
  public IntUnaryOperator owners(int tasks) {
    int[] shifts = new int[catalog.vertices().size()];
    for (int table = 0; table < shifts.length; table++) {
      long slice = catalog.vertices().get(table).rows() / ((long) SLICES_PER_TASK * tasks);
      shifts[table] = Long.SIZE - Long.numberOfLeadingZeros(slice >> 1);
    }
    return vertex -> {
      int chunk = vertices.find(vertex);
      return (chunk + ((vertex - vertices.chunks[chunk].first()) >>> shifts[tableOfChunk[chunk]]))
          % tasks;
    };
  }
}
