package io.cypherflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.flink.core.fs.Path;

/**
 * Finds the lines that start within a range of a file, without decoding or copying them. A line
 * that starts exactly at the range's end still belongs to it, so the next range can skip its first.
 */
final class LineReader implements Closeable {

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(UTF_8);

  private final Path path;
  private final InputStream in;
  private final long last;
  private byte[] buffer = new byte[1 << 17];

  /** The offset in the file of the buffer's first byte. */
  private long base;

  private int position;
  private int limit;
  private boolean skipLine;

  LineReader(LineRange range) throws IOException {
    path = range.input().path();
    in = Storage.openAt(path, range.from());
    base = range.from();
    last = range.to();
    skipLine = range.from() > 0 || range.hasHeader();
  }

  /** Moves the cursor to the next line that holds an element, if there is one. */
  boolean next(TextLine cursor) throws IOException {
    while (base + position <= last) {
      int end = findLineEnd();
      int start = position;
      if (start >= limit) {
        return false;
      }
      position = end + 1;
      if (base + start == 0 && Arrays.equals(buffer, 0, Math.min(3, end), BYTE_ORDER_MARK, 0, 3)) {
        start = 3;
      }
      end -= end > start && buffer[end - 1] == '\r' ? 1 : 0;
      if (!skipLine
          && end > start
          && cursor.moveTo(buffer, start, end, base + start, position > limit)) {
        return true;
      }
      skipLine = false;
    }
    return false;
  }

  /** The index of the line's break or of the file's end. It may move the line in the buffer. */
  private int findLineEnd() throws IOException {
    int at = position;
    while (true) {
      // Eight bytes at a time: the subtraction borrows exactly where a byte was a line feed.
      for (; at + Long.BYTES <= limit; at += Long.BYTES) {
        long word = (long) WORDS.get(buffer, at) ^ (ONES * '\n');
        long found = (word - ONES) & ~word & (ONES << 7);
        if (found != 0) {
          return at + (Long.numberOfTrailingZeros(found) >>> 3);
        }
      }
      for (; at < limit; at++) {
        if (buffer[at] == '\n') {
          return at;
        }
      }
      at -= position;
      if (!refill()) {
        return limit;
      }
    }
  }

  private boolean refill() throws IOException {
    if (position > limit) {
      return false;
    }
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    base += position;
    limit -= position;
    position = 0;
    if (limit == Limits.STRING) {
      throw Errors.data(
          "The line at byte "
              + base
              + " of "
              + Storage.name(path)
              + " is longer than "
              + (Limits.STRING >> 20)
              + " MB");
    } else if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    int read = in.read(buffer, limit, buffer.length - limit);
    limit += Math.max(0, read);
    return read >= 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
