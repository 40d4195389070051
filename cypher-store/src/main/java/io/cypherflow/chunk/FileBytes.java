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
import org.apache.flink.core.fs.Path;

/** Ranges of a file's bytes. */
interface FileBytes {
  /** A copy of up to this size stays on the heap. */
  int SMALL = 64 << 10;

  ByteBuffer range(long offset, int length) throws IOException;

  /** A local file is mapped. Of another, each range is copied when it is asked for. */
  static FileBytes of(Path file, long size) throws IOException {
    if (!Storage.isLocal(file)) {
      return (offset, length) -> fetch(file, offset, length);
    }
    try (RandomAccessFile local = new RandomAccessFile(Storage.name(file), "r")) {
      return of(local.getChannel().map(FileChannel.MapMode.READ_ONLY, 0, size));
    }
  }

  static FileBytes of(ByteBuffer whole) {
    return (offset, length) -> whole.slice((int) offset, length);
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
        return copy.map(FileChannel.MapMode.READ_ONLY, 0, length);
      }
    }
  }
}
