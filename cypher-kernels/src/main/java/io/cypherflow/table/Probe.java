package io.cypherflow.table;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.values.Cancellation;
import java.util.function.UnaryOperator;

/**
 * Looks rows up in a table, a batch at a time. A large table costs a cache miss for each row, and
 * those of one batch overlap.
 */
public final class Probe implements Kernel {
  private static final int BATCH = 128;

  private final LookupTable table;
  private final RowKey key;
  private final UnaryOperator<byte[]> selector;
  private final boolean outer;
  private final PairKernel pairs;
  private final byte[][] rows = new byte[BATCH][];

  /** The row itself, where the key is a range of it. */
  private final byte[][] keys = new byte[BATCH][];

  private final int[] hashes = new int[BATCH];
  private final int keyStart;
  private int count;

  /** The same array for the same entry, so that its values are not decoded again. */
  private byte[] match = {};

  private long matched;

  @SuppressWarnings("UnusedVariable") // Stored so that the compiler keeps the reads.
  private long touched;

  public Probe(LookupTable table, RowKey key, boolean outer, PairKernel pairs) {
    this.table = table;
    this.key = key;
    this.selector = key.open();
    this.keyStart = Math.max(0, key.start());
    this.outer = outer;
    this.pairs = pairs;
  }

  @Override
  public boolean mayKeep(byte[] ids) {
    return outer || !key.hasFixedWidth() || table.first(selector.apply(ids)) != 0;
  }

  @Override
  public void handle(byte[] row, Output out) {
    rows[count++] = row;
    if (count == BATCH) {
      finish(out);
    }
  }

  @Override
  public void finish(Output out) {
    hashBatch();
    touched = table.touch(hashes, count);
    for (int i = 0; i < count; i++) {
      long entry = table.first(keys[i], keyStart, keyLength(i), hashes[i]);
      if (entry != 0) {
        pairUp(rows[i], entry, out);
      } else if (outer) {
        pairs.handle(rows[i], null, out);
      }
    }
    count = 0;
  }

  private void hashBatch() {
    for (int i = 0; i < count; i++) {
      keys[i] = key.start() >= 0 ? rows[i] : selector.apply(rows[i]);
      hashes[i] = Embeddings.hash(keys[i], keyStart, keyStart + keyLength(i));
    }
  }

  private int keyLength(int index) {
    return key.start() >= 0 ? key.width() : keys[index].length;
  }

  private void pairUp(byte[] row, long first, Output out) {
    Cancellation.check();
    for (long entry = first; entry != 0; entry = table.next(entry)) {
      if (entry != matched) {
        match = table.row(entry);
        matched = entry;
      }
      pairs.handle(row, match, out);
    }
  }
}
