package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.LabelFilter;
import io.cypherflow.stored.NeighbourLists;
import io.cypherflow.stored.RankedBits;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredRow;
import io.cypherflow.stored.StoredVertices;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a store's lists in place, with its deltas. Its vertices have numbers already, so nothing is
 * exchanged.
 */
final class StoredTopology implements Topology {
  private final StoreView store;
  private final Projection projection;
  private final boolean named;
  private final StoredRow row = new StoredRow();

  /** The store's numbers of the vertices that are seen. Null if all are. */
  private final @Nullable RankedBits seen;

  private final int size;

  StoredTopology(StoreView store, Projection projection, boolean named) {
    this.store = store;
    this.projection = projection;
    this.named = named;
    StoredVertices vertices = store.vertices();
    LabelFilter wanted = vertices.filterBy(projection::hasVertices);
    BitSet all = new BitSet();
    for (int chunk = 0; chunk < vertices.chunks().size(); chunk++) {
      Chunk own = vertices.chunks().get(chunk);
      BitSet rows =
          wanted.passesSome(vertices.tableOfChunk(chunk))
              ? vertices.select(chunk, 0, own.rows(), wanted, List.of())
              : new BitSet();
      for (int from = rows.nextSetBit(0);
          from >= 0;
          from = rows.nextSetBit(rows.nextClearBit(from))) {
        all.set(own.first() + from, own.first() + rows.nextClearBit(from));
      }
    }
    size = all.cardinality();
    seen = size == vertices.end() ? null : new RankedBits(all);
  }

  private int rankOf(int stored) {
    return seen == null ? stored : seen.rankOf(stored);
  }

  private StoredRow find(int vertex) {
    store.vertices().find(seen == null ? vertex : seen.select(vertex), row);
    return row;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public ElementId id(int vertex) {
    return find(vertex).id();
  }

  @Override
  public int numberOf(ElementId id) {
    int stored = store.vertices().numberOf(id);
    return stored < 0 ? -1 : rankOf(stored);
  }

  @Override
  public @Nullable Long seed(int vertex) {
    String key = projection.seed();
    return key == null
        ? null
        : projection.asSeed(
            find(vertex).chunk.property(key, row.number),
            row.id(),
            () -> row.chunk.properties(row.number));
  }

  @Override
  public boolean isWeighted() {
    return projection.weight() != null;
  }

  @Override
  public Arcs arcs(Direction direction, IntPredicate wanted) {
    return new Arcs() {
      @Override
      public void forEach(Visitor visitor) {
        forEachChunk(direction, chunk -> chunk.read(wanted, visitor));
      }

      @Override
      public void count(Counter counter) {
        forEachChunk(direction, chunk -> chunk.count(wanted, counter));
      }
    };
  }

  private void forEachChunk(Direction direction, Consumer<ChunkArcs> reader) {
    for (int table = 0; table < store.edges().size(); table++) {
      Catalog.EdgeTable own = store.edges().get(table);
      for (boolean outgoing : new boolean[] {true, false}) {
        List<Chunk> chunks = outgoing ? own.out() : own.in();
        for (int chunk = 0; direction.follows(outgoing) && chunk < chunks.size(); chunk++) {
          List<String> types = chunks.get(chunk).labelsIn(own.type());
          if (types.stream().anyMatch(projection::hasEdges)) {
            Cancellation.check();
            reader.accept(
                new ChunkArcs(
                    table,
                    outgoing,
                    store.lists(table, outgoing).piece(chunk),
                    types.stream().allMatch(projection::hasEdges),
                    chunks.get(chunk).rows()));
          }
        }
      }
    }
  }

  /** The lists in one chunk. */
  private final class ChunkArcs {
    private final int table;
    private final boolean outgoing;
    private final NeighbourLists.Piece lists;
    private final boolean allTypes;
    private final int rows;

    ChunkArcs(int table, boolean outgoing, NeighbourLists.Piece lists, boolean allTypes, int rows) {
      this.table = table;
      this.outgoing = outgoing;
      this.lists = lists;
      this.allTypes = allTypes;
      this.rows = rows;
    }

    void count(IntPredicate wanted, Arcs.Counter counter) {
      if (seen != null || !allTypes || lists.hasDeleted()) {
        read(wanted, (from, to, weight, edge) -> counter.add(from, 1));
        return;
      }
      for (int list = 0, start = 0; start < rows; start = lists.endOf(list++)) {
        if (wanted.test(lists.vertexOf(list))) {
          counter.add(lists.vertexOf(list), lists.endOf(list) - start);
        }
      }
    }

    void read(IntPredicate wanted, Arcs.Visitor visitor) {
      IntBuffer neighbours = lists.neighbours();
      boolean plain = !named && !isWeighted();
      for (int list = 0, start = 0; start < rows; start = lists.endOf(list++)) {
        int from = rankOf(lists.vertexOf(list));
        for (int at = start, end = from >= 0 && wanted.test(from) ? lists.endOf(list) : start;
            at < end;
            at++) {
          int to = rankOf(neighbours.get(at));
          if (to < 0
              || lists.isDeleted(at)
              || !(allTypes || projection.hasEdges(lists.typeAt(at)))) {
            continue;
          }
          if (plain) {
            visitor.accept(from, to, 1, null);
          } else {
            visitWithData(from, to, at, visitor);
          }
        }
      }
    }

    /** Only the outgoing lists have an edge's id and properties. */
    private void visitWithData(int from, int to, int at, Arcs.Visitor visitor) {
      if (!outgoing) {
        store.findEdge(table, lists.neighbours().get(at), lists.places().get(at), row);
      }
      ChunkData data = outgoing ? lists.data() : row.chunk;
      int place = outgoing ? at : row.number;
      String key = projection.weight();
      double weight = key == null ? 1 : Projection.asWeight(data.property(key, place));
      ElementId id =
          named || Double.isNaN(weight)
              ? new ElementId(data.idHigh(place), data.idLow(place))
              : null;
      if (Double.isNaN(weight)) {
        throw Errors.argument(
            projection.badWeight(lists.typeAt(at), requireNonNull(id), data.properties(place)));
      }
      visitor.accept(from, to, weight, id);
    }
  }
}
