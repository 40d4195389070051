package io.cypherflow.input;

import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.cypherflow.CypherException;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/**
 * A file as it was when its graph was opened. Tasks read it much later, and must not mix it with
 * what has replaced it.
 *
 * @param sample a hash of both ends of a local file, which costs too much elsewhere
 * @param seen when and by which process it was looked at
 * @param origin what the ids that come from places in it start from
 */
public record InputFile(
    Path path, long size, long modified, long sample, Sighting seen, Origin origin)
    implements Serializable {
  private static final int SAMPLED_BYTES = 4096;

  record Sighting(long time, long process) implements Serializable {}

  public static InputFile at(Path path) {
    return of(Storage.status(path));
  }

  public static InputFile of(FileStatus status) {
    Cancellation.check();
    Path path = status.getPath();
    long size = status.getLen();
    long modified = status.getModificationTime();
    long sample = Storage.reading(path, () -> sample(path, size));
    return new InputFile(
        path,
        size,
        modified,
        sample,
        new Sighting(System.currentTimeMillis(), ProcessHandle.current().pid()),
        Origin.of(path, size + " " + (Storage.isLocal(path) ? sample : modified)));
  }

  /** The files at or below a path. */
  public static List<InputFile> allAt(Path path) {
    List<FileStatus> files = Storage.files(path);
    Compression.requireNoCopies(files);
    return files.stream().map(InputFile::of).toList();
  }

  private static long sample(Path path, long size) throws IOException {
    if (!Storage.isLocal(path)) {
      return 0;
    }
    try (FSDataInputStream in = path.getFileSystem().open(path)) {
      HashStream64 hash = Hashing.komihash5_0().hashStream().putBytes(in.readNBytes(SAMPLED_BYTES));
      in.seek(Math.max(0, size - SAMPLED_BYTES));
      return hash.putBytes(in.readNBytes(SAMPLED_BYTES)).getAsLong();
    }
  }

  public String name() {
    return Storage.name(path);
  }

  /** About how many bytes it holds, once it is decompressed. */
  public long length() {
    return Compression.isCompressed(path) || path.getName().endsWith(".parquet") ? 5 * size : size;
  }

  /** Runs what reads this file. A change wins over the failure that it may have caused. */
  public void whileUnchanged(Runnable reading) {
    try {
      reading.run();
    } catch (CypherException e) {
      requireUnchanged();
      throw e;
    }
    requireUnchanged();
  }

  public void requireUnchanged() {
    if (!Storage.exists(path) || !Storage.reading(path, this::isUnchanged)) {
      throw Errors.data(
          name()
              + " has changed or gone since its graph was opened, or this machine does not see it. Open the graph again, and leave it alone while it is read.");
    }
  }

  private boolean isUnchanged() throws IOException {
    FileStatus now = Storage.status(path);
    // Each machine of a cluster may have a copy of its own, made at some time before.
    boolean mayBeCopy =
        Storage.isLocal(path)
            && ProcessHandle.current().pid() != seen.process
            && now.getModificationTime() < seen.time;
    return now.getLen() == size
        && (now.getModificationTime() == modified || mayBeCopy)
        && sample(path, size) == sample;
  }
}
