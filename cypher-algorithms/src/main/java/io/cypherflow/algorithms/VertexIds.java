package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.values.ByteSink;
import java.util.Collection;
import java.util.Comparator;

/** The ids of a shard's vertices. A vertex's place among them is its index. */
final class VertexIds {
  static final Comparator<ElementId> ORDER =
      Comparator.comparingLong(ElementId::high).thenComparingInt(ElementId::low);

  private final byte[] bytes;

  VertexIds(byte[] bytes) {
    this.bytes = bytes;
  }

  static VertexIds of(Collection<ElementId> ids) {
    ByteSink sorted = new ByteSink();
    ids.stream().sorted(ORDER).distinct().forEach(sorted::writeId);
    return new VertexIds(sorted.toArray());
  }

  byte[] bytes() {
    return bytes;
  }

  int size() {
    return bytes.length / Embeddings.ID_BYTES;
  }

  ElementId get(int index) {
    return Embeddings.readId(bytes, index * Embeddings.ID_BYTES);
  }

  /** Negative if it is not among them. Only for ids that {@link #of} has sorted. */
  int indexOf(ElementId id) {

    int from = 0;
    int to = size();
    while (from < to) {
      int middle = (from + to) >>> 1;
      int at = middle * Embeddings.ID_BYTES;
      long high = (long) ByteSink.LONGS.get(bytes, at);
      int order =
          high != id.high()
              ? Long.compare(high, id.high())
              : Integer.compare((int) ByteSink.INTS.get(bytes, at + Long.BYTES), id.low());
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return -1;
  }
}
