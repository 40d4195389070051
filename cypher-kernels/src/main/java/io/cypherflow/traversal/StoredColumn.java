package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Field;
import io.cypherflow.scan.FieldReader;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.Kind;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one column of a match from the store: a vertex, an edge, or an attribute of one. */
final class StoredColumn {
  private final StoreView store;
  private final boolean isEdge;
  private final @Nullable Field field;
  private final StoreView.Row row = new StoreView.Row();
  private final Map<ChunkData, ChunkData.Values> byChunk = new IdentityHashMap<>();
  private final ColumnVector scratch = new ColumnVector();

  /** For what has no plain bytes: the element's numbers, and what makes an object of them. */
  private final int[] element;

  private final Evaluator general;
  private @Nullable ChunkData lastChunk;
  private ChunkData.Values lastValues = (place, out) -> false;

  StoredColumn(Column column, StoreView store, boolean lossy) {
    this.store = store;
    isEdge = column.variable().type().is(Kind.EDGE);
    field = column instanceof Attribute attribute ? attribute.field() : null;
    element = new int[Frame.width(column.variable())];
    NumberedElement cursor = new NumberedElement(store, element, 0, isEdge);
    general =
        field == null
            ? cursor::reference
            : field instanceof Field.Number
                ? () -> (long) element[0]
                : new FieldReader(() -> cursor, isEdge, lossy).of(field);
  }

  /** The value for the element whose numbers start at a place. */
  @Nullable Object get(int[] numbers, int at) {
    if (numbers[at] == Frame.NULL) {
      return null;
    } else if (field instanceof Field.Key key
        && addPlain(key.key(), numbers, at, scratch.clear())) {
      return scratch.get(0);
    }
    System.arraycopy(numbers, at, element, 0, element.length);
    return general.evaluate();
  }

  /**
   * Adds the values for matches that lie one after the other, and gives how many it has added. That
   * is fewer than were asked for if the values are large.
   *
   * @param at where the element's numbers start in the first match
   * @param width how many numbers a match has
   */
  int load(int[] matches, int at, int width, int count, ColumnVector out) {
    if (field instanceof Field.Number) {
      for (int i = 0, place = at; i < count; i++, place += width) {
        boolean missing = matches[place] == Frame.NULL;
        out.add(missing ? ColumnVector.NULL : ColumnVector.INTEGER, missing ? 0 : matches[place]);
      }
      return count;
    }
    String key = field instanceof Field.Key property ? property.key() : null;
    int added = 0;
    for (int place = at; added < count && out.bytes() < Batch.BYTES; added++, place += width) {
      if (matches[place] == Frame.NULL) {
        out.addNull();
      } else if (field == null && !isEdge) {
        store.findVertex(matches[place], row);
        out.addId(ColumnVector.VERTEX, row.chunk.idHigh(row.number), row.chunk.idLow(row.number));
      } else if (key == null || !addPlain(key, matches, place, out)) {
        out.addValue(get(matches, place), ValueCodec.WITH_DATA);
      }
    }
    return added;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean addPlain(String key, int[] numbers, int at, ColumnVector out) {
    if (isEdge) {
      store.findEdge(
          numbers[at + Frame.TABLE], numbers[at + Frame.SOURCE], numbers[at + Frame.PLACE], row);
    } else {
      store.findVertex(numbers[at], row);
    }
    if (row.chunk != lastChunk) {
      turnTo(key);
    }
    return lastValues.addTo(row.number, out);
  }

  private void turnTo(String key) {
    ChunkData.Values values = byChunk.get(row.chunk);
    if (values == null) {
      values = row.chunk.values(key);
      byChunk.put(row.chunk, values);
    }
    lastChunk = row.chunk;
    lastValues = values;
  }
}
