package io.cypherflow.store;

import io.cypherflow.ElementId;
import io.cypherflow.change.ElementImage;
import io.cypherflow.chunk.ChunkReader;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredRow;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.jspecify.annotations.Nullable;

/** The element of a store that a scan is at. */
final class StoreCursor implements StoredCursor {
  private final StoreView store;
  private final @Nullable Kind kind;
  private final StoredRow scratch = new StoredRow();

  @SuppressWarnings("NullAway.Init") // Set before it is read.
  private ChunkReader chunk;

  private int row;
  private String label = "";

  /** An edge's ends. They are negative where it lacks one, and its chunk has their ids. */
  private int source = -1;

  private int target = -1;

  /** Without a kind, its elements are graph heads. */
  StoreCursor(StoreView store, @Nullable Kind kind) {
    this.store = store;
    this.kind = kind;
  }

  StoreCursor at(ChunkData data, int number, String ownLabel) {
    chunk = (ChunkReader) data;
    row = number;
    label = ownLabel;
    return this;
  }

  StoreCursor atVertex(int vertex) {
    store.vertices().find(vertex, scratch);
    return at(scratch.chunk, scratch.number, store.vertices().labelOf(vertex));
  }

  StoreCursor atEdge(int table, int from, int place) {
    store.findEdge(table, from, place, scratch);
    return at(scratch.chunk, scratch.number, scratch.type())
        .between(from, scratch.chunk.numbers(ChunkData.Link.NEIGHBOUR).get(scratch.number));
  }

  StoreCursor between(int from, int to) {
    source = from;
    target = to;
    return this;
  }

  @Override
  public boolean ignoresKeyCase() {
    return chunk.ignoresKeyCase();
  }

  @Override
  public void writeId(Id id, byte[] out, int entry) {
    if (id == Id.OWN) {
      Embeddings.writeEntry(out, entry, chunk.idHigh(row), chunk.idLow(row));
    } else if (isDangling()) {
      ElementId given = chunk.danglingEnd(id == Id.SOURCE, row);
      Embeddings.writeEntry(out, entry, given.high(), given.low());
    } else {
      store.vertices().find(id == Id.SOURCE ? source : target, scratch);
      Embeddings.writeEntry(
          out, entry, scratch.chunk.idHigh(scratch.number), scratch.chunk.idLow(scratch.number));
    }
  }

  @Override
  public boolean isDangling() {
    return kind == Kind.EDGE && source < 0;
  }

  @Override
  public String label() {
    return label;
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
    return EpgmElements.of(this, kind, ExactValues.toGradoop(this));
  }

  /** The same element as the mark that deletes it. */
  ElementCursor deleted() {
    List<ElementId> ends = kind == Kind.EDGE ? List.of(id(Id.SOURCE), id(Id.TARGET)) : List.of();
    ElementImage image = new ElementImage(id(Id.OWN), ends, label, new byte[0], false);
    image.delete();
    return new ImageCursor(image);
  }
}
