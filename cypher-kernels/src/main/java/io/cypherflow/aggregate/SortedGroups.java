package io.cypherflow.aggregate;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a sorter's records into groups with one key. A record has that key behind its length, and
 * ends with the offset of its content.
 */
final class SortedGroups<T> implements Iterator<T> {
  private final Supplier<byte @Nullable []> records;
  private final int keyOffset;
  private final BiFunction<byte[], Integer, T> content;
  private byte @Nullable [] next;
  private byte[] first = {};
  private int keyEnd;

  /** Takes where each key starts, and what reads a record's content from its offset. */
  SortedGroups(ExternalSorter sorter, int keyOffset, BiFunction<byte[], Integer, T> content) {
    this.records = sorter.drain();
    this.keyOffset = keyOffset;
    this.content = content;
    next = records.get();
  }

  static int lastInt(byte[] bytes, int from, int length) {
    return (int) ByteSink.INTS.get(bytes, from + length - Integer.BYTES);
  }

  /** Visits each group, which need not be read to its end. */
  void forEach(Consumer<Iterator<T>> visitor) {
    while (next != null) {
      first = next;
      keyEnd = Embeddings.endOfSized(first, keyOffset);
      visitor.accept(this);
      while (hasNext()) {
        next = records.get();
      }
    }
  }

  @Override
  public boolean hasNext() {
    return next != null
        && next.length >= keyEnd
        && Arrays.equals(next, 0, keyEnd, first, 0, keyEnd);
  }

  @Override
  public T next() {
    byte[] record = requireNonNull(next);
    next = records.get();
    return content.apply(record, lastInt(record, 0, record.length));
  }
}
