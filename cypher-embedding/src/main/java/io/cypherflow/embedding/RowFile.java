package io.cypherflow.embedding;

import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one format of rows in a temporary file: each behind its length, and then an end mark, so that
 * a file that was cut short is not taken for a whole one. Both ends have a buffer of their own,
 * since the JDK's take a lock for each call.
 */
public final class RowFile {
  private static final int END = -1;
  private static final int BUFFER_BYTES = 32 << 10;

  private RowFile() {}

  /** Writes rows. */
  public static final class Writer implements Closeable {
    private final OutputStream out;
    private final ByteSink buffer = new ByteSink();

    public Writer(OutputStream out) {
      this.out = out;
    }

    public void write(byte[] row) throws IOException {
      if (buffer.writeInt(row.length).write(row).size() >= BUFFER_BYTES) {
        flush();
      }
    }

    private void flush() throws IOException {
      out.write(buffer.array(), 0, buffer.size());
      buffer.clear();
    }

    /** Writes the end mark, and leaves the stream open. */
    public void finish() throws IOException {
      buffer.writeInt(END);
      flush();
    }

    @Override
    public void close() throws IOException {
      try (out) {
        finish();
      }
    }
  }

  /** Reads them again. */
  public static final class Reader implements Closeable {
    private final InputStream in;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).limit(0);

    public Reader(InputStream in) {
      this.in = in;
    }

    /** Null after the last row. */
    public byte @Nullable [] next() throws IOException {
      while (buffer.remaining() < Integer.BYTES) {
        fill();
      }
      int length = buffer.getInt();
      if (length == END) {
        return null;
      }
      byte[] row = new byte[length];
      for (int at = 0; at < length; ) {
        if (!buffer.hasRemaining()) {
          fill();
        }
        int part = Math.min(length - at, buffer.remaining());
        buffer.get(row, at, part);
        at += part;
      }
      return row;
    }

    private void fill() throws IOException {
      Cancellation.check();
      int read = in.read(buffer.compact().array(), buffer.position(), buffer.remaining());
      if (read < 0) {
        throw new EOFException("a temporary file has been cut short");
      }
      buffer.position(buffer.position() + read).flip();
    }

    public void forEach(Consumer<byte[]> consumer) throws IOException {
      for (byte[] row = next(); row != null; row = next()) {
        consumer.accept(row);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
