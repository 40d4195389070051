package io.cypherflow.chunk;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a column, sorted by the CRC-32C of their values' bytes. It holds no value or hash, so
 * it takes four bytes for each row.
 */
record HashIndex(PropertyReader.Cells cells, IntBuffer sorted) {
  private static final int GUESSES = 4;

  /** Null unless the rows have at least so many different values. */
  static @Nullable ByteBuffer build(PropertyReader.Cells cells, int rows, double leastDistinct) {
    long[] entries = new long[rows];
    Arrays.setAll(entries, row -> (long) hashOf(cells.bytes(row)) << Integer.SIZE | row);
    Arrays.sort(entries);
    GrowingBuffer order = new GrowingBuffer();
    int distinct = 0;
    for (int i = 0; i < rows; i++) {
      distinct += i == 0 || entries[i] >> Integer.SIZE != entries[i - 1] >> Integer.SIZE ? 1 : 0;
      order.addInt((int) entries[i]);
    }
    return distinct < leastDistinct ? null : order.written();
  }

  private static int hashOf(byte[] bytes) {
    CRC32C hash = new CRC32C();
    hash.update(bytes);
    return (int) hash.getValue();
  }

  private int hashAt(int place) {
    return hashOf(cells.bytes(sorted.get(place)));
  }

  /** Gives the rows that have these bytes. */
  void find(byte[] value, IntConsumer rows) {
    int hash = hashOf(value);
    double placesPerHash = sorted.limit() / 0x1p32;
    double guess = ((double) hash - Integer.MIN_VALUE) * placesPerHash;
    int low = 0;
    // Hashes are evenly spread, so guesses come close. Doubling steps then pass the place.
    for (int high = sorted.limit(), tries = 0; low < high; tries++) {
      int place = (int) Math.max(low, Math.min(high - 1, guess));
      int found = hashAt(place);
      low = found < hash ? place + 1 : low;
      high = found < hash ? high : place;
      double step = Math.min(Math.scalb(1.0, tries - GUESSES), (high - low) / 2.0);
      guess =
          tries < GUESSES
              ? place + ((double) hash - found) * placesPerHash
              : found < hash ? low + step : high - step;
    }
    for (; low < sorted.limit() && hashAt(low) == hash; low++) {
      if (cells.isEqual(sorted.get(low), value)) {
        rows.accept(sorted.get(low));
      }
    }
  }
}
