package io.cypherflow.traversal;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.TextDictionary;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Field;
import io.cypherflow.scan.FieldReader;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredRow;
import io.cypherflow.values.Kind;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Reads one column of a match from the store: a vertex, an edge, or an attribute of one. */
final class StoredColumn {
  private final StoreView store;
  private final boolean isEdge;
  private final @Nullable Field field;
  private final StoredRow row = new StoredRow();
  private final IdentityHashMap<ChunkData, ChunkData.Values> byChunk = new IdentityHashMap<>();
  private final ColumnVector scratch = new ColumnVector();

  /** The element's slots in the matches that are being loaded, and the first of those. */
  private final int[][] slots;

  private int first;

  /**
   * The numbers of the element at hand, and what makes an object of a value without plain bytes.
   */
  private final int[] element;

  private final Evaluator general;
  private @Nullable ChunkData lastChunk;
  private ChunkData.Values lastValues = (places, from, to, out) -> from;

  /** Where the elements at hand are in their chunks. */
  private int[] rows = new int[1];

  /** Null once the column has shown that it is not text with few values. */
  private @Nullable TextDictionary dictionary = new TextDictionary();

  /** How many more strings it may look up in the dictionary that their chunks have no code for. */
  private long lookups = Batch.ROWS / 2;

  StoredColumn(Column column, StoreView store, boolean lossy) {
    this.store = store;
    isEdge = column.variable().type().is(Kind.EDGE);
    field = column instanceof Attribute attribute ? attribute.field() : null;
    element = new int[Frame.width(column.variable())];
    slots = new int[element.length][];
    NumberedElement cursor = new NumberedElement(store, element, 0, isEdge);
    general =
        field == null
            ? cursor::reference
            : field instanceof Field.StoreNumber
                ? () -> (long) element[0]
                : new FieldReader(() -> cursor, isEdge, lossy).of(field);
  }

  /** The value for the element whose numbers start at a place. */
  @Nullable Object get(int[] numbers, int at) {
    for (int i = 0; i < element.length; i++) {
      element[i] = numbers[at + i];
    }
    return value();
  }

  private @Nullable Object value() {
    if (element[0] == Frame.NULL) {
      return null;
    } else if (field instanceof Field.Key key) {
      find();
      rows[0] = row.number;
      if (valuesIn(row.chunk, key.key()).addTo(rows, 0, 1, scratch.clear()) == 1) {
        return scratch.get(0);
      }
    }
    return general.evaluate();
  }

  /**
   * Adds the values for a range of matches, and gives how many it has added. That is fewer than
   * were asked for if the values are large.
   *
   * @param matches for each slot, its number in each match
   * @param slot the element's first
   */
  int load(int[][] matches, int slot, int from, int count, ColumnVector out) {
    System.arraycopy(matches, slot, slots, 0, slots.length);
    first = from;
    if (field instanceof Field.StoreNumber) {
      out.fillOrNull(slots[0], from, count);
      return count;
    } else if (field instanceof Field.Key key) {
      rows = rows.length >= count ? rows : new int[2 * count];
      if (dictionary != null && loadCoded(key.key(), count, out)) {
        return count;
      }
      dictionary = null;
      return loadProperty(key.key(), count, out.clear());
    }
    int added = 0;
    for (; added < count && out.bytes() < Batch.BYTES; added++) {
      moveTo(added);
      if (field == null && !isEdge && !isNull(added)) {
        find();
        out.addId(ColumnVector.VERTEX, row.chunk.idHigh(row.number), row.chunk.idLow(row.number));
      } else {
        out.addValue(value(), ValueCodec.WITH_DATA);
      }
    }
    return added;
  }

  private boolean isNull(int match) {
    return slots[0][first + match] == Frame.NULL;
  }

  private void moveTo(int match) {
    for (int i = 0; i < element.length; i++) {
      element[i] = slots[i][first + match];
    }
  }

  private boolean loadCoded(String key, int count, ColumnVector out) {
    TextDictionary codes = requireNonNull(dictionary);
    out.fill(ColumnVector.STRING, count);
    for (int from = 0, end; from < count; from = end) {
      if (isNull(from)) {
        out.setNull(from);
        end = from + 1;
        continue;
      }
      end = findRun(from, count);
      ChunkData.Values values = valuesIn(row.chunk, key);
      lookups += values.hasFewStrings() ? (end - from + 7) / 8 : from - end;
      if (lookups < 0 || !values.encode(rows, from, end, codes, out)) {
        return false;
      }
    }
    out.share(codes);
    return true;
  }

  /** Finds the rows of the matches from one on that are in its chunk, and gives where they end. */
  private int findRun(int from, int count) {
    moveTo(from);
    find();
    rows[from] = row.number;
    if (!isEdge) {
      return row.ofVertices(slots[0], first, rows, from + 1, count);
    }
    int end = from + 1;
    for (int at = first + end; end < count && !isNull(end); end++, at++) {
      int found =
          row.ofEdge(slots[Frame.TABLE][at], slots[Frame.SOURCE][at], slots[Frame.PLACE][at]);
      if (found < 0) {
        break;
      }
      rows[end] = found;
    }
    return end;
  }

  /** Each run of matches whose elements are in one chunk is read in one call. */
  private int loadProperty(String key, int count, ColumnVector out) {
    int added = 0;
    while (added < count && out.bytes() < Batch.BYTES) {
      if (isNull(added)) {
        out.addNull();
        added++;
        continue;
      }
      int end = findRun(added, count);
      ChunkData.Values values = valuesIn(row.chunk, key);
      for (added = values.addTo(rows, added, end, out);
          added < end && out.bytes() < Batch.BYTES; ) {
        moveTo(added);
        out.addValue(general.evaluate(), ValueCodec.WITH_DATA);
        added = values.addTo(rows, added + 1, end, out);
      }
    }
    return added;
  }

  private void find() {
    if (isEdge) {
      store.findEdge(element[Frame.TABLE], element[Frame.SOURCE], element[Frame.PLACE], row);
    } else {
      store.vertices().find(element[0], row);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private ChunkData.Values valuesIn(ChunkData chunk, String key) {
    if (chunk != lastChunk) {
      ChunkData.Values values = byChunk.get(chunk);
      if (values == null) {
        values = chunk.values(key);
        byChunk.put(chunk, values);
      }
      lastChunk = chunk;
      lastValues = values;
    }
    return lastValues;
  }
}
