package io.cypherflow.embedding;

import java.util.function.Consumer;

/**
 * Many rows in one array, each behind its length. One call or one record then moves them all.
 *
 * @param from where the first row's length is
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RowBlock(byte[] bytes, int from) {
  /**
   * A record that spans two of Flink's 32 kB buffers is copied twice more, so blocks are closed
   * here.
   */
  public static final int USUAL_BYTES = 30_000;

  public void forEach(Consumer<byte[]> consumer) {
    for (ByteSource in = new ByteSource(bytes, from); in.hasMore(); ) {
      consumer.accept(in.readSized());
    }
  }
}
