package io.cypherflow.embedding;

import io.cypherflow.values.ByteSink;
import java.util.HashMap;
import java.util.Map;

/**
 * The different strings that one task has read from a column with few of them. Vectors share its
 * heap, so no string is copied, and a grouping finds a row's group by its code alone.
 *
 * <pre>entry = its code, its bytes</pre>
 */
public final class TextDictionary {
  private static final int MAX_ENTRIES = 1 << 16;

  private final Map<ByteKey, Long> words = new HashMap<>();
  private final ColumnVector entries = new ColumnVector();

  /** The word of a vector's row that has this text, or zero if there is no room for it. */
  public long wordOf(byte[] text) {
    ByteKey key = new ByteKey(text);
    Long known = words.get(key);
    if (known != null) {
      return known;
    } else if (size() == MAX_ENTRIES
        || text.length > Batch.SHARED_BYTES
        || entries.bytes() > 4L * Batch.BYTES) {
      return 0;
    }
    int start = entries.allocate(Integer.BYTES + text.length) + Integer.BYTES;
    ByteSink.INTS.set(entries.heap(), start - Integer.BYTES, size());
    System.arraycopy(text, 0, entries.heap(), start, text.length);
    words.put(key, ColumnVector.range(start, text.length));
    return ColumnVector.range(start, text.length);
  }

  public int size() {
    return words.size();
  }

  byte[] heap() {
    return entries.heap();
  }
}
