package io.cypherflow.store;

import static java.util.Objects.requireNonNull;

import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.LabelFilter;
import io.cypherflow.stored.NeighbourLists;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredVertices;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some rows of a store, read element by element. */
record StoreSplit(Segments segments, List<Range> ranges) implements Split {
  private static final int MIN_ROWS = 20_000;
  private static final int SPLITS_PER_TASK = 4;

  /** Reads some rows of one chunk. */
  interface Reader extends Serializable {
    void read(Segments segments, StoreView store, int from, int to, Consumer<ElementCursor> out);
  }

  record Range(Reader reader, int from, int to) implements Serializable {

    static Range all(Chunk chunk, Reader reader) {
      return new Range(reader, 0, chunk.rows());
    }
  }

  @Override
  public void read(Consumer<ElementCursor> consumer) {
    StoreView store = segments.create();
    for (Range range : ranges) {
      Cancellation.check();
      range.reader.read(segments, store, range.from, range.to, consumer);
    }
  }

  /** Cuts the ranges into splits of one size. */
  static List<Split> share(Segments segments, List<Range> ranges, int tasks) {
    long rows = ranges.stream().mapToLong(Range::to).sum();
    long size = Math.max(MIN_ROWS, 1 + rows / ((long) SPLITS_PER_TASK * tasks));
    List<List<Range>> splits = new ArrayList<>();
    long room = 0;
    for (Range whole : ranges) {
      for (int from = 0; from < whole.to; ) {
        if (room == 0) {
          splits.add(new ArrayList<>());
          room = size;
        }
        int to = (int) Math.min(whole.to, from + room);
        splits.get(splits.size() - 1).add(new Range(whole.reader, from, to));
        room -= to - from;
        from = to;
      }
    }
    return splits.stream().<Split>map(own -> new StoreSplit(segments, own)).toList();
  }

  /** The vertices of the chunks from one on, as they are now. */
  static List<Range> vertices(StoreView store, Selection wanted, int firstChunk) {
    StoredVertices vertices = store.vertices();
    LabelFilter labels = vertices.filterBy(wanted::accepts);
    return IntStream.range(firstChunk, vertices.chunks().size())
        .filter(chunk -> labels.passesSome(vertices.tableOfChunk(chunk)))
        .mapToObj(chunk -> Range.all(vertices.chunks().get(chunk), verticesOf(chunk)))
        .toList();
  }

  private static Reader verticesOf(int chunk) {
    return (segments, store, from, to, out) -> {
      StoredVertices vertices = store.vertices();
      StoreCursor cursor = new StoreCursor(store, Kind.VERTEX);
      int first = vertices.chunks().get(chunk).first();
      BitSet rows = vertices.select(chunk, from, to, vertices.filterBy(label -> true), List.of());
      for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
        out.accept(cursor.atVertex(first + row));
      }
    };
  }

  /** The edges of the tables from one on that have not been deleted. */
  static List<Range> edges(StoreView store, Selection wanted, int firstTable) {
    List<Range> ranges = new ArrayList<>();
    for (int table = firstTable; table < store.edges().size(); table++) {
      Catalog.EdgeTable own = store.edges().get(table);
      for (int chunk = 0; chunk < own.out().size(); chunk++) {
        if (own.out().get(chunk).labelsIn(own.type()).stream().anyMatch(wanted::accepts)
            && mayHaveEnds(store.vertices(), own, wanted)) {
          ranges.add(Range.all(own.out().get(chunk), edgesOf(table, chunk)));
        }
      }
    }
    return ranges;
  }

  /** Only where each end has one label is that worth asking. */
  private static boolean mayHaveEnds(
      StoredVertices vertices, Catalog.EdgeTable table, Selection wanted) {
    if (table.type() == null) {
      return true;
    }
    BitSet sources = vertices.labelsOf(table.source());
    BitSet targets = vertices.labelsOf(table.target());
    return sources.cardinality() > 1
        || targets.cardinality() > 1
        || wanted.acceptsEnds(
            vertices.labels().get(sources.nextSetBit(0)),
            vertices.labels().get(targets.nextSetBit(0)));
  }

  private static Reader edgesOf(int table, int chunk) {
    return (segments, store, from, to, out) -> {
      NeighbourLists.Piece lists = store.lists(table, true).piece(chunk);
      StoreCursor cursor = new StoreCursor(store, Kind.EDGE);
      for (int row = from, list = lists.listAt(from); row < to; row++) {
        while (lists.endOf(list) <= row) {
          list++;
        }
        if (!lists.isDeleted(row)) {
          out.accept(
              cursor
                  .at(lists.data(), row, lists.typeAt(row))
                  .between(lists.vertexOf(list), lists.neighbours().get(row)));
        }
      }
    };
  }

  /** Graph heads, which have no kind, or dangling edges. No delta changes those. */
  static List<Range> plain(@Nullable Kind kind, Stream<Catalog.LabelTable> tables) {
    return tables
        .flatMap(
            table ->
                table.chunks().stream()
                    .map(
                        chunk ->
                            Range.all(chunk, rowsOf(chunk, kind, requireNonNull(table.label())))))
        .toList();
  }

  private static Reader rowsOf(Chunk chunk, @Nullable Kind kind, String label) {
    return (segments, store, from, to, out) -> {
      StoreCursor cursor = new StoreCursor(store, kind);
      ChunkData data = store.open(chunk);
      for (int row = from; row < to; row++) {
        out.accept(cursor.at(data, row, label));
      }
    };
  }
}
