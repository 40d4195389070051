package io.cypherflow.stored;

import io.cypherflow.ElementId;
import io.cypherflow.plan.Hop;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One task's way into a stored graph, which is a list of {@link Catalog segments}. A vertex is its
 * number. An edge is its table, its source and its place in the source's list. Nothing is read
 * before it is asked for.
 */
public final class StoreView {
  /** So many parts of a small table go to each task, which evens out their loads. */
  private static final int SLICES_PER_TASK = 8;

  private final Function<Chunk, ChunkData> opener;
  private final StoredVertices vertices;
  private final List<Catalog.EdgeTable> edges = new ArrayList<>();
  private final ChunkIndex deletedEdges;
  private final @Nullable NeighbourLists[] lists;
  private @Nullable Map<ElementId, List<ElementId>> endsOfEdges;

  public StoreView(List<Catalog> segments, Function<Chunk, ChunkData> opener) {
    this.opener = opener;
    vertices = new StoredVertices(segments, opener);
    List<Chunk> deleted = new ArrayList<>();
    for (Catalog segment : segments) {
      IntUnaryOperator table =
          own -> own == Catalog.ANY ? own : vertices.table(segment.vertices().get(own).label());
      for (Catalog.EdgeTable it : segment.edges()) {
        edges.add(
            new Catalog.EdgeTable(
                table.applyAsInt(it.source()),
                it.type(),
                table.applyAsInt(it.target()),
                it.out(),
                it.in()));
      }
      deleted.addAll(segment.deletedEdges());
    }
    deleted.sort(Comparator.comparingInt(Chunk::last));
    deletedEdges = new ChunkIndex(deleted, opener);
    lists = new NeighbourLists[2 * edges.size()];
  }

  public StoredVertices vertices() {
    return vertices;
  }

  /** The tables of all segments. Their ends are tables of {@link #vertices}. */
  public List<Catalog.EdgeTable> edges() {
    return edges;
  }

  public ChunkData open(Chunk chunk) {
    return opener.apply(chunk);
  }

  /** A cursor over the edges of a hop. */
  public Runs runs(Hop hop) {
    return runs(hop.fromLabels(), hop.edge().types(), hop.toLabels(), hop::follows);
  }

  /** A cursor over all outgoing edges, or all incoming ones. */
  public Runs allEdges(boolean outgoing) {
    return runs(Labels.any(), Labels.any(), Labels.any(), direction -> direction == outgoing);
  }

  private Runs runs(Labels from, Labels types, Labels to, Predicate<Boolean> follows) {
    LabelFilter near = vertices.filter(from);
    LabelFilter far = vertices.filter(to);
    HopIndex.Wanted[][] wanted = new HopIndex.Wanted[vertices.tables().size()][0];
    boolean testsNear = false;
    for (int table = 0; table < edges.size(); table++) {
      for (boolean outgoing : new boolean[] {true, false}) {
        HopIndex.Wanted found = follows.test(outgoing) ? wanted(table, outgoing, types, far) : null;
        int start = outgoing ? edges.get(table).source() : edges.get(table).target();
        for (int own = 0; found != null && own < wanted.length; own++) {
          if ((start == own || start == Catalog.ANY) && near.passesSome(own)) {
            wanted[own] = Arrays.copyOf(wanted[own], wanted[own].length + 1);
            wanted[own][wanted[own].length - 1] = found;
            testsNear |= !near.passesAll(own);
          }
        }
      }
    }
    return new Runs(new HopIndex(vertices, wanted, testsNear ? near : null));
  }

  /** Null if none of a table's edges can pass. */
  private HopIndex.@Nullable Wanted wanted(
      int table, boolean outgoing, Labels types, LabelFilter far) {
    Catalog.EdgeTable own = edges.get(table);
    int end = outgoing ? own.target() : own.source();
    String type = own.type();
    if (type != null) {
      return far.passesSome(end) && types.test(Kind.EDGE, type)
          ? new HopIndex.Wanted(lists(table, outgoing), far.passesAll(end) ? null : far, null)
          : null;
    }
    List<Chunk> chunks = outgoing ? own.out() : own.in();
    boolean[][] passing = new boolean[chunks.size()][];
    boolean some = false;
    boolean all = true;
    for (int chunk = 0; chunk < passing.length; chunk++) {
      List<String> names = chunks.get(chunk).labelsIn(null);
      passing[chunk] = new boolean[names.size()];
      for (int i = 0; i < names.size(); i++) {
        passing[chunk][i] = types.test(Kind.EDGE, names.get(i));
        some |= passing[chunk][i];
        all &= passing[chunk][i];
      }
    }
    return some
        ? new HopIndex.Wanted(
            lists(table, outgoing), far.passesAll(end) ? null : far, all ? null : passing)
        : null;
  }

  public NeighbourLists lists(int table, boolean outgoing) {
    NeighbourLists found = lists[NeighbourLists.number(table, outgoing)];
    if (found == null) {
      Catalog.EdgeTable own = edges.get(table);
      ChunkIndex chunks = new ChunkIndex(outgoing ? own.out() : own.in(), opener);
      found = new NeighbourLists(table, outgoing, own.type(), chunks, deletedEdges);
      lists[NeighbourLists.number(table, outgoing)] = found;
    }
    return found;
  }

  public void findEdge(int table, int source, int place, StoredRow row) {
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
    row.moveTo(table, source, place, out.piece(chunk));
  }

  /** An edge's type. Only in a shared table is anything read for it. */
  public String typeOf(int table, int source, int place, StoredRow scratch) {
    String type = edges.get(table).type();
    if (type == null) {
      findEdge(table, source, place, scratch);
    }
    return type != null ? type : scratch.type();
  }

  /**
   * Where to note the ends of each edge whose id is read, if anywhere. No index finds an edge by
   * its id, so that is how a small statement finds its edges again.
   */
  public @Nullable Map<ElementId, List<ElementId>> endsOfEdges() {
    return endsOfEdges;
  }

  public StoreView noting(Map<ElementId, List<ElementId>> ends) {
    endsOfEdges = ends;
    return this;
  }

  /**
   * Gives the task that owns each vertex. A table with few chunks is shared out in slices of them.
   */
  public IntUnaryOperator owners(int tasks) {
    Chunk[] chunks = vertices.chunks().toArray(new Chunk[0]);
    long[] rows = new long[vertices.tables().size()];
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      rows[vertices.tableOfChunk(chunk)] += chunks[chunk].rows();
    }
    int[] shifts = new int[chunks.length];
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      long slice = rows[vertices.tableOfChunk(chunk)] / ((long) SLICES_PER_TASK * tasks);
      shifts[chunk] = Long.SIZE - Long.numberOfLeadingZeros(slice >> 1);
    }
    return vertex -> {
      int chunk = vertices.chunkOf(vertex);
      return (chunk + ((vertex - chunks[chunk].first()) >>> shifts[chunk])) % tasks;
    };
  }
}
