package io.cypherflow.stored;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the chunk for a number in constant time, and opens each when it is first needed. */
final class ChunkIndex {
  final Chunk[] chunks;
  private final Function<Chunk, ChunkData> opener;
  private final @Nullable ChunkData[] opened;
  private final int[] lasts;
  private final int first;
  private final int last;
  private final int shift;

  /** For each equal part of the whole range, the first chunk that reaches it. */
  private final int[] guesses;

  /** For {@link #find}, the chunks must be in order, and overlap at most in their ends. */
  ChunkIndex(List<Chunk> sorted, Function<Chunk, ChunkData> opener) {
    this.opener = opener;
    chunks = sorted.toArray(new Chunk[0]);
    opened = new ChunkData[chunks.length];
    lasts = new int[chunks.length];
    for (int i = 0; i < chunks.length; i++) {
      lasts[i] = chunks[i].last();
    }
    first = chunks.length == 0 ? 0 : chunks[0].first();
    last = chunks.length == 0 ? -1 : lasts[chunks.length - 1];
    int span = Math.max(0, last - first);
    shift = Integer.SIZE - Integer.numberOfLeadingZeros(span / (8 * chunks.length + 1));
    guesses = new int[(span >>> shift) + 1];
    for (int part = 0, chunk = 0; chunks.length > 0 && part < guesses.length; part++) {
      while (lasts[chunk] < first + (part << shift)) {
        chunk++;
      }
      guesses[part] = chunk;
    }
  }

  /**
   * The first chunk that does not end before the number. It is past the last if none can have it.
   */
  int find(int number) {
    if (number < first || number > last) {
      return chunks.length;
    }
    int chunk = guesses[(number - first) >>> shift];
    while (lasts[chunk] < number) {
      chunk++;
    }
    return chunk;
  }

  ChunkData data(int chunk) {
    ChunkData data = opened[chunk];
    if (data == null) {
      data = opener.apply(chunks[chunk]);
      opened[chunk] = data;
    }
    return data;
  }
}
