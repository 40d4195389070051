package io.cypherflow.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import java.util.zip.ZipException;

/** Counts what is read from a stream, and fails once that is more than a limit, which may move. */
public final class ByteCounter extends InputStream {
  private final InputStream in;
  private final LongSupplier limit;
  private final String excess;
  private long count;

  /** Takes the reason to fail with. */
  public ByteCounter(InputStream in, LongSupplier limit, String excess) {
    this.in = in;
    this.limit = limit;
    this.excess = excess;
  }

  public long count() {
    return count;
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    add(next < 0 ? 0 : 1);
    return next;
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    int read = in.read(bytes, from, length);
    add(Math.max(0, read));
    return read;
  }

  private void add(int bytes) throws ZipException {
    count += bytes;
    if (count > limit.getAsLong()) {
      // Of all I/O failures, this is one that no cluster tries again.
      throw new ZipException(excess);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
