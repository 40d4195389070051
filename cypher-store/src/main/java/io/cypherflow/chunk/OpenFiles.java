package io.cypherflow.chunk;

import io.cypherflow.files.Storage;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.Errors;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What this JVM has made of a store's files, so that a later query need not map and check them
 * again. A file is read anew if its size or time has changed, which only damage does.
 */
public final class OpenFiles<T> {
  /** Linux gives a process 65,530 mappings. */
  private static final OpenFiles<ChunkReader> CHUNKS = new OpenFiles<>(10_000, 4L << 30);

  /**
   * What has been made of one file.
   *
   * @param copied the most that it may have copied into temporary files
   */
  private record Open<T>(SoftReference<T> content, long copied) {}

  private final Map<String, Open<T>> recent = new LinkedHashMap<>(16, 0.75f, true);
  private final int maxFiles;
  private final long maxCopied;
  private long copied;

  /** Beyond so many files, or bytes of remote ones, it forgets those that were not used lately. */
  public OpenFiles(int maxFiles, long maxCopied) {
    this.maxFiles = maxFiles;
    this.maxCopied = maxCopied;
  }

  public static ChunkReader chunk(Path store, Chunk chunk) {
    Path file = Storage.child(store, chunk.file());
    return CHUNKS.get(
        file,
        chunk.bytes(),
        () ->
            new ChunkReader(
                file, Storage.reading(file, () -> FileBytes.of(file, chunk.bytes())), chunk));
  }

  /** Takes the size that the file must have, or -1 if that is not known. */
  public T get(Path file, long size, Supplier<T> opener) {
    FileStatus status;
    try {
      status = file.getFileSystem().getFileStatus(file);
    } catch (FileNotFoundException e) {
      throw Errors.data(
          "The store's file "
              + Storage.name(file)
              + " is missing. It was deleted, or its version was dropped or replaced since it was opened.");
    } catch (IOException e) {
      throw Errors.data("Cannot read " + Storage.name(file), e);
    }
    if (size >= 0 && status.getLen() != size) {
      throw Damage.in(file, "it has " + status.getLen() + " bytes instead of " + size);
    }
    String key = file + " " + status.getLen() + " " + status.getModificationTime();
    T open = find(key);
    if (open == null) {
      open = opener.get();
      keep(key, new Open<>(new SoftReference<>(open), Storage.isLocal(file) ? 0 : status.getLen()));
    }
    return open;
  }

  private synchronized @Nullable T find(String key) {
    Open<T> kept = recent.get(key);
    return kept == null ? null : kept.content.get();
  }

  private synchronized void keep(String key, Open<T> open) {
    Open<T> earlier = recent.put(key, open);
    copied += open.copied - (earlier == null ? 0 : earlier.copied);
    for (Iterator<Open<T>> oldest = recent.values().iterator();
        recent.size() > maxFiles || copied > maxCopied;
        oldest.remove()) {
      copied -= oldest.next().copied;
    }
  }
}
