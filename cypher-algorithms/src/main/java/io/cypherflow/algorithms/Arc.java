package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import org.jspecify.annotations.Nullable;

/**
 * An edge in the direction that an algorithm follows it. One object stands for each arc of a shard
 * in turn.
 */
final class Arc {
  private static final int BACKWARDS = 1;
  private static final int WEIGHED = 2;
  private static final int NAMED = 4;

  int source;
  long target;
  boolean backwards;
  double weight;
  private @Nullable ElementId edge;

  /** Only where the algorithm has asked for it. */
  ElementId edge() {
    return requireNonNull(edge);
  }

  /** Writes all but the ends. */
  static void writeDetails(
      ByteSink sink, boolean backwards, double weight, @Nullable ElementId edge) {
    sink.writeByte(
        (backwards ? BACKWARDS : 0) | (weight != 1 ? WEIGHED : 0) | (edge != null ? NAMED : 0));
    if (weight != 1) {
      sink.writeLong(Double.doubleToLongBits(weight));
    }
    if (edge != null) {
      sink.writeId(edge);
    }
  }

  void writeDetails(ByteSink sink, boolean reversed) {
    writeDetails(sink, reversed, weight, edge);
  }

  void readDetails(ByteSource message) {
    int flags = message.readByte();
    backwards = (flags & BACKWARDS) != 0;
    weight = (flags & WEIGHED) == 0 ? 1 : Double.longBitsToDouble(message.readLong());
    edge = (flags & NAMED) == 0 ? null : message.readId();
  }
}
