package io.cypherflow.embedding;

import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.values.ByteSink;
import org.jspecify.annotations.Nullable;

/**
 * The format of a row. Which column is where is the plan's knowledge, never the row's.
 *
 * <pre>
 * row   = id* value*
 * id    = 1 byte (0 for null), then the 12 bytes of a GradoopId
 * value = its length, then what {@link ValueCodec} wrote
 * </pre>
 *
 * <p>A row is never changed once it has been emitted, so rows are shared rather than copied.
 */
public final class Embeddings {
  public static final int ID_BYTES = 12;
  public static final int ID_ENTRY = 1 + ID_BYTES;

  private Embeddings() {}

  public static boolean isNull(byte[] row, int entry) {
    return row[entry] == 0;
  }

  /** Reads the twelve bytes of an id. */
  public static ElementId readId(byte[] bytes, int at) {
    return new ElementId(
        (long) ByteSink.LONGS.get(bytes, at), (int) ByteSink.INTS.get(bytes, at + Long.BYTES));
  }

  public static void writeEntry(byte[] row, int entry, long high, int low) {
    row[entry] = 1;
    ByteSink.LONGS.set(row, entry + 1, high);
    ByteSink.INTS.set(row, entry + 1 + Long.BYTES, low);
  }

  public static void writeEntry(ByteSink row, @Nullable Element element) {
    if (element == null) {
      row.writeByte(0).writeLong(0).writeInt(0);
    } else {
      row.writeByte(1).writeId(element.id());
    }
  }

  /** Compares the twelve bytes of two ids. */
  public static boolean sameId(byte[] left, int leftAt, byte[] right, int rightAt) {
    return (long) ByteSink.LONGS.get(left, leftAt + 4)
            == (long) ByteSink.LONGS.get(right, rightAt + 4)
        && (int) ByteSink.INTS.get(left, leftAt) == (int) ByteSink.INTS.get(right, rightAt);
  }

  /** Where the length-prefixed bytes that start at {@code at} end. */
  public static int endOfSized(byte[] row, int at) {
    int length = 0;
    int next = at;
    for (int shift = 0; ; shift += 7) {
      byte part = row[next++];
      length |= (part & 0x7F) << shift;
      if (part >= 0) {
        return next + length;
      }
    }
  }

  /** Mixes every byte. Ids are often counters, on which simpler hashes collide. */
  public static int hash(byte[] bytes, int from, int to) {
    return (int) longHash(bytes, from, to);
  }

  public static long longHash(byte[] bytes, int from, int to) {
    long hash = (long) to - from;
    if (to - from < Long.BYTES) {
      for (int at = from; at < to; at++) {
        hash = hash << 8 | (bytes[at] & 0xFF);
      }
      return mix(mix(hash));
    }
    for (int at = from; at + Long.BYTES < to; at += Long.BYTES) {
      // Only the rotation and the sum wait for the word before.
      hash = Long.rotateLeft(hash, 27) * 5 + mix((long) ByteSink.LONGS.get(bytes, at));
    }
    // The last word may overlap the one before.
    return mix(mix(hash ^ (long) ByteSink.LONGS.get(bytes, to - Long.BYTES)));
  }

  private static long mix(long value) {
    long spread = value * 0x9E3779B97F4A7C15L;
    return spread ^ (spread >>> 32);
  }
}
