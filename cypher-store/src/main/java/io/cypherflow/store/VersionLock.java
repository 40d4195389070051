package io.cypherflow.store;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps a version of a local store from being dropped, for as long as a session may have changes
 * that build on it. The system releases the lock if the process dies.
 *
 * <p>The lock is on the version's empty marker, since closing any channel to a file drops a
 * process's locks on it, and nothing else opens that one.
 */
public final class VersionLock implements AutoCloseable {
  /** By the marker's path. A process may lock a file only once. */
  private static final Map<String, VersionLock> HELD = new HashMap<>();

  private final String marker;
  private final FileChannel file;
  private int holders;

  private VersionLock(String marker, FileChannel file) {
    this.marker = marker;
    this.file = file;
  }

  private static @Nullable String markerOf(Path store, Manifest manifest) {
    Path marker = Storage.child(store, manifest.folder() + "/" + DataFolder.COMMITTED);
    return Storage.isLocal(marker) && Storage.exists(marker) ? Storage.resolved(marker) : null;
  }

  /** Null where the file system has no locks. */
  public static @Nullable VersionLock on(Snapshot version) {
    String marker = markerOf(version.version().store(), version.manifest());
    synchronized (HELD) {
      VersionLock lock = marker == null ? null : HELD.computeIfAbsent(marker, VersionLock::take);
      if (lock != null) {
        lock.holders++;
      }
      return lock;
    }
  }

  private static @Nullable VersionLock take(String marker) {
    FileChannel file = null;
    try {
      file = FileChannel.open(Paths.get(marker), StandardOpenOption.READ);
      file.lock(0, Long.MAX_VALUE, true);
      return new VersionLock(marker, file);
    } catch (IOException e) {
      IOUtils.closeQuietly(file);
      LoggerFactory.getLogger(VersionLock.class).info("Cannot lock {}", marker, e);
      return null;
    }
  }

  /** Whether any process has a version open. One whose manifest is damaged cannot be. */
  static boolean isHeld(StoreVersion version) {
    synchronized (HELD) {
      try {
        String marker = markerOf(version.store(), version.manifest());
        if (marker == null || HELD.containsKey(marker)) {
          return marker != null;
        }
        try (FileChannel file = FileChannel.open(Paths.get(marker), StandardOpenOption.WRITE)) {
          return file.tryLock() == null;
        }
      } catch (IOException | CypherException unlockable) {
        return false;
      }
    }
  }

  @Override
  public void close() {
    synchronized (HELD) {
      if (--holders == 0) {
        HELD.remove(marker);
        IOUtils.closeQuietly(file);
      }
    }
  }
}
