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

  /** For what has no plain bytes: the element's numbers, and what makes an object of them. */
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
    if (numbers[at] == Frame.NULL) {
      return null;
    } else if (field instanceof Field.Key key) {
      find(numbers, at);
      rows[0] = row.number;
      if (valuesIn(row.chunk, key.key()).addTo(rows, 0, 1, scratch.clear()) == 1) {
        return scratch.get(0);
      }
    }
    return general(numbers, at);
  }

  private @Nullable Object general(int[] numbers, int at) {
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
    if (field instanceof Field.StoreNumber) {
      return loadNumbers(matches, at, width, count, out);
    } else if (field instanceof Field.Key key) {
      rows = rows.length >= count ? rows : new int[2 * count];
      if (dictionary != null && loadCoded(key.key(), matches, at, width, count, out)) {
        return count;
      }
      dictionary = null;
      return loadProperty(key.key(), matches, at, width, count, out.clear());
    }
    int added = 0;
    for (int place = at; added < count && out.bytes() < Batch.BYTES; added++, place += width) {
      if (field == null && !isEdge && matches[place] != Frame.NULL) {
        find(matches, place);
        out.addId(ColumnVector.VERTEX, row.chunk.idHigh(row.number), row.chunk.idLow(row.number));
      } else {
        out.addValue(get(matches, place), ValueCodec.WITH_DATA);
      }
    }
    return added;
  }

  private static int loadNumbers(int[] matches, int at, int width, int count, ColumnVector out) {
    long[] words = out.fill(ColumnVector.INTEGER, count);
    int signs = 0;
    for (int i = 0; i < count; i++) {
      words[i] = matches[at + i * width];
      signs |= matches[at + i * width];
    }
    if (signs < 0) {
      for (int i = 0; i < count; i++) {
        if (words[i] == Frame.NULL) {
          out.setNull(i);
        }
      }
    }
    return count;
  }

  private boolean loadCoded(
      String key, int[] matches, int at, int width, int count, ColumnVector out) {
    TextDictionary codes = requireNonNull(dictionary);
    out.fill(ColumnVector.STRING, count);
    for (int from = 0, end; from < count; from = end) {
      if (matches[at + from * width] == Frame.NULL) {
        out.setNull(from);
        end = from + 1;
        continue;
      }
      end = findRun(matches, at, width, from, count);
      ChunkData.Values values = valuesIn(row.chunk, key);
      lookups += values.hasDictionary() ? (end - from + 7) / 8 : from - end;
      if (lookups < 0 || !values.encode(rows, from, end, codes, out)) {
        return false;
      }
    }
    out.share(codes);
    return true;
  }

  /** Finds the rows of the matches from one on that are in its chunk, and gives where they end. */
  private int findRun(int[] matches, int at, int width, int from, int count) {
    find(matches, at + from * width);
    rows[from] = row.number;
    int end = from + 1;
    for (int place = at + end * width;
        end < count && matches[place] != Frame.NULL;
        end++, place += width) {
      int found =
          isEdge
              ? row.ofEdge(
                  matches[place + Frame.TABLE],
                  matches[place + Frame.SOURCE],
                  matches[place + Frame.PLACE])
              : row.ofVertex(matches[place]);
      if (found < 0) {
        break;
      }
      rows[end] = found;
    }
    return end;
  }

  /** Each run of matches whose elements are in one chunk is read in one call. */
  private int loadProperty(
      String key, int[] matches, int at, int width, int count, ColumnVector out) {
    int added = 0;
    while (added < count && out.bytes() < Batch.BYTES) {
      if (matches[at + added * width] == Frame.NULL) {
        out.addNull();
        added++;
        continue;
      }
      int end = findRun(matches, at, width, added, count);
      ChunkData.Values values = valuesIn(row.chunk, key);
      for (added = values.addTo(rows, added, end, out);
          added < end && out.bytes() < Batch.BYTES; ) {
        out.addValue(general(matches, at + added * width), ValueCodec.WITH_DATA);
        added = values.addTo(rows, added + 1, end, out);
      }
    }
    return added;
  }

  private void find(int[] numbers, int at) {
    if (isEdge) {
      store.findEdge(
          numbers[at + Frame.TABLE], numbers[at + Frame.SOURCE], numbers[at + Frame.PLACE], row);
    } else {
      store.vertices().find(numbers[at], row);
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
