package io.cypherflow.table;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;

/**
 * A Bloom filter of ids. Its size is fixed, and too many ids make it let everything pass. All bits
 * of one id are in one word, so a test costs one cache miss.
 */
public final class IdFilter {
  private static final int WORD_BITS = 18;

  private final long[] words = new long[1 << WORD_BITS];

  /** Takes what a {@link #builder} has given in each task. */
  public IdFilter(List<Page> parts) {
    for (Page part : parts) {
      LongBuffer theirs = ByteBuffer.wrap(part.bytes()).asLongBuffer();
      for (int i = 0; i < words.length; i++) {
        words[i] |= theirs.get(i);
      }
    }
  }

  /** Whether the twelve bytes at this offset may be one of the ids. */
  public boolean mayHave(byte[] bytes, int at) {
    long hash = hash(bytes, at);
    return (words[word(hash)] & bits(hash)) == bits(hash);
  }

  private static long hash(byte[] bytes, int at) {
    return Embeddings.hash(bytes, at, at + ID_BYTES) * 0x9E3779B97F4A7C15L;
  }

  private static int word(long hash) {
    return (int) (hash >>> (Long.SIZE - WORD_BITS));
  }

  private static long bits(long hash) {
    return 1L << (hash >>> 40) | 1L << (hash >>> 34) | 1L << (hash >>> 28);
  }

  /** Gives one task's part of the filter of the ids at this offset. */
  public static Kernel builder(int at) {
    return new Builder(new long[1 << WORD_BITS], at);
  }

  /** Drops most of the rows whose id at this offset is not in the filter. */
  public Kernel sieve(int at) {
    return new Sieve(this, at);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Builder(long[] words, int at) implements Kernel {
    @Override
    public void handle(byte[] row, Output out) {
      long hash = hash(row, at);
      words[word(hash)] |= bits(hash);
    }

    @Override
    public void finish(Output out) {
      ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES);
      bytes.asLongBuffer().put(words);
      out.collect(bytes.array());
    }
  }

  private record Sieve(IdFilter filter, int at) implements Kernel {
    @Override
    public boolean mayKeep(byte[] ids) {
      return filter.mayHave(ids, at);
    }

    @Override
    public void handle(byte[] row, Output out) {
      if (mayKeep(row)) {
        out.collect(row);
      }
    }
  }
}
