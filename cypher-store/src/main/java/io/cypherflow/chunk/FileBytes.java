package io.cypherflow.chunk;

import io.cypherflow.files.Storage;
import io.cypherflow.memory.PageArena;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.core.fs.Path;

/** Ranges of a file's bytes. */
interface FileBytes {
  /** A copy of up to this size stays on the heap. */
  int SMALL = 64 << 10;

  /** How many files this process has mapped. */
  AtomicLong MAPPED = new AtomicLong();

  int MAPPINGS_PER_COLLECTION = 20_000;

  ByteBuffer range(long offset, int length) throws IOException;

  /**
   * A local file is mapped, unless it is small. Of another, each range is copied when it is asked
   * for.
   */
  static FileBytes of(Path file, long size) throws IOException {
    if (!Storage.isLocal(file)) {
      return (offset, length) -> fetch(file, offset, length);
    }
    try (RandomAccessFile local = new RandomAccessFile(Storage.name(file), "r")) {
      if (size > SMALL) {
        return of(map(local.getChannel(), size));
      }
      byte[] whole = new byte[(int) size];
      local.readFully(whole);
      return of(ByteBuffer.wrap(whole));
    }
  }

  static FileBytes of(ByteBuffer whole) {
    return (offset, length) -> whole.slice((int) offset, length);
  }

  /**
   * A mapping ends only when its buffer is collected, and a large heap may not need a collection
   * before Linux's 65,530 mappings are used up. The JVM would then crash.
   */
  private static ByteBuffer map(FileChannel file, long size) throws IOException {
    if (MAPPED.incrementAndGet() % MAPPINGS_PER_COLLECTION == 0) {
      System.gc();
    }
    return file.map(FileChannel.MapMode.READ_ONLY, 0, size);
  }

  private static ByteBuffer fetch(Path file, long offset, int length) throws IOException {
    try (InputStream in = Storage.openAt(file, offset)) {
      DataInputStream source = new DataInputStream(in);
      byte[] part = new byte[Math.min(length, SMALL)];
      if (length == part.length) {
        source.readFully(part);
        return ByteBuffer.wrap(part);
      }
      try (FileChannel copy = PageArena.temporaryFile()) {
        OutputStream out = Channels.newOutputStream(copy);
        for (int left = length; left > 0; left -= part.length) {
          source.readFully(part, 0, Math.min(left, part.length));
          out.write(part, 0, Math.min(left, part.length));
        }
        return map(copy, length);
      }
    }
  }
}
