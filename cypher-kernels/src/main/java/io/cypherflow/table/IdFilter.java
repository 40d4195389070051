package io.cypherflow.table;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.Page;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A Bloom filter of ids. Its size is fixed, and too many ids make it let everything pass. All bits
 * of one id are in one word, so a test costs one cache miss.
 */
public final class IdFilter {
  private static final int WORD_BITS = 18;

  private final long[] words = new long[1 << WORD_BITS];

  /** Takes what a {@link #merger} has given. */
  public IdFilter(List<Page> parts) {
    parts.forEach(part -> add(part.bytes()));
  }

  private void add(byte[] part) {
    LongBuffer theirs = ByteBuffer.wrap(part).asLongBuffer();
    for (int i = 0; i < words.length; i++) {
      words[i] |= theirs.get(i);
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
    return new Builder(
        new IdFilter(List.of()),
        (filter, row) -> {
          long hash = hash(row, at);
          filter.words[word(hash)] |= bits(hash);
        });
  }

  /** Makes one filter of the parts, so that no task gets one from each of the others. */
  public static Kernel merger() {
    return new Builder(new IdFilter(List.of()), IdFilter::add);
  }

  /** Drops most of the rows whose id at this offset is not in the filter. */
  public Kernel runtimeFilter(int at) {
    return new RuntimeFilter(this, at);
  }

  private record Builder(IdFilter filter, BiConsumer<IdFilter, byte[]> adder) implements Kernel {
    @Override
    public void handle(byte[] row, Output out) {
      adder.accept(filter, row);
    }

    @Override
    public void finish(Output out) {
      ByteBuffer bytes = ByteBuffer.allocate(filter.words.length * Long.BYTES);
      bytes.asLongBuffer().put(filter.words);
      out.collect(bytes.array());
    }
  }

  private record RuntimeFilter(IdFilter filter, int at) implements Kernel {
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
