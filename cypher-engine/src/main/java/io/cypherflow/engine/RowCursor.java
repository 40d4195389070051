package io.cypherflow.engine;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a job that has ended, one at a time. It may hold files until it is closed. */
public final class RowCursor implements AutoCloseable {
  private final Supplier<byte @Nullable []> rows;
  private final Function<byte[], List<@Nullable Object>> decoder;
  private final Runnable release;

  RowCursor(
      Supplier<byte @Nullable []> rows,
      Function<byte[], List<@Nullable Object>> decoder,
      Runnable release) {
    this.rows = rows;
    this.decoder = decoder;
    this.release = release;
  }

  /** One without rows. */
  public static RowCursor empty() {
    return new RowCursor(() -> null, row -> List.of(), () -> {});
  }

  /** The next row's values, or null after the last. */
  public @Nullable List<@Nullable Object> next() {
    byte[] row = rows.get();
    return row == null ? null : decoder.apply(row);
  }

  void forEachEncoded(Consumer<byte[]> consumer) {
    for (byte[] row = rows.get(); row != null; row = rows.get()) {
      consumer.accept(row);
    }
  }

  @Override
  public void close() {
    release.run();
  }
}
