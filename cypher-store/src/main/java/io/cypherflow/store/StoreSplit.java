package io.cypherflow.store;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkReader;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.Split;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.jspecify.annotations.Nullable;

/** Some rows of a store, read element by element. */
record StoreSplit(Snapshot snapshot, List<Range> ranges) implements Split {
  enum Content {
    HEADS,
    VERTICES,
    EDGES,
    DANGLING
  }

  record Range(Content content, String label, Chunk chunk, int from, int to)
      implements Serializable {}

  @Override
  public void read(Consumer<ElementCursor> consumer) {
    StoreView store = snapshot.create();
    for (Range range : ranges) {
      Cancellation.check();
      Cursor cursor = new Cursor(store, range, snapshot.open(range.chunk));
      for (cursor.row = range.from; cursor.row < range.to; cursor.row++) {
        consumer.accept(cursor);
      }
    }
  }

  private static final class Cursor implements StoredCursor {
    private final StoreView store;
    private final Range range;
    private final ChunkReader chunk;
    private final StoreView.Row end = new StoreView.Row();
    private final boolean ignoresKeyCase;
    private int row;

    /** The list that the row is in, or an earlier one. */
    private int list;

    Cursor(StoreView store, Range range, ChunkReader chunk) {
      this.store = store;
      this.range = range;
      this.chunk = chunk;
      ignoresKeyCase = chunk.ignoresKeyCase();
    }

    @Override
    public boolean ignoresKeyCase() {
      return ignoresKeyCase;
    }

    @Override
    public void writeId(Id id, byte[] out, int entry) {
      if (id == Id.OWN) {
        Embeddings.writeEntry(out, entry, chunk.idHigh(row), chunk.idLow(row));
      } else if (range.content == Content.DANGLING) {
        ElementId given = chunk.danglingEnd(id == Id.SOURCE, row);
        Embeddings.writeEntry(out, entry, given.high(), given.low());
      } else {
        store.findVertex(
            id == Id.SOURCE ? source() : chunk.numbers(ChunkData.Link.NEIGHBOUR).get(row), end);
        Embeddings.writeEntry(
            out, entry, end.chunk.idHigh(end.number), end.chunk.idLow(end.number));
      }
    }

    @Override
    public boolean isDangling() {
      return range.content == Content.DANGLING;
    }

    private int source() {
      IntBuffer offsets = chunk.numbers(ChunkData.Link.OFFSETS);
      while (offsets.get(list + 1) <= row) {
        list++;
      }
      return chunk.has(ChunkData.Link.VERTEX)
          ? chunk.numbers(ChunkData.Link.VERTEX).get(list)
          : range.chunk.first() + list;
    }

    @Override
    public String label() {
      return range.label;
    }

    @Override
    public @Nullable Object property(String key) {
      return chunk.property(key, row);
    }

    @Override
    public Map<String, Object> properties() {
      return chunk.properties(row);
    }

    @Override
    public void forEachExact(BiConsumer<String, Object> visitor) {
      chunk.forEachExact(row, visitor);
    }

    @Override
    public byte[] graphs() {
      return chunk.graphs(row);
    }

    @Override
    public EPGMElement stored() {
      Kind kind =
          range.content == Content.HEADS
              ? null
              : range.content == Content.VERTICES ? Kind.VERTEX : Kind.EDGE;
      return EpgmElements.of(this, kind, ExactValues.toGradoop(this));
    }
  }
}
