package io.cypherflow.files;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A folder for what is not finished yet. A process that is killed cannot remove its own, so each
 * new one removes those beside it that nobody works in any more.
 *
 * <p>A process locks a file in its folder, and the system unlocks that when the process ends. There
 * is no lock where a job on a cluster does the work, or the file system has none. Such a folder is
 * given up once nothing in it has changed for a week.
 */
public final class WorkFolder implements AutoCloseable {
  private static final Pattern NAME =
      Pattern.compile(
          "(?s)(\\..*\\.(draft|spool)|cypherflow-\\w+)-\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final Pattern DRAFT = Pattern.compile("(?s)\\.([^/]*)\\.draft-[\\p{XDigit}-]{36}");
  private static final String LOCK = "lock";
  private static final String STARTED = "started";
  private static final Duration PATIENCE = Duration.ofDays(7);

  /**
   * Closing any channel to a file would drop this process's lock on it, so its own are not tested.
   */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private @Nullable FileChannel lock;

  private WorkFolder(Path path) {
    this.path = path;
    OWN.add(path.getName());
  }

  /**
   * A hidden folder beside an output.
   *
   * @param locked false if the work goes on without this process
   */
  public static WorkFolder beside(Path output, boolean locked) {
    removeAbandoned(output.getParent());
    WorkFolder folder =
        new WorkFolder(
            Storage.child(
                output.getParent(), "." + output.getName() + ".draft-" + UUID.randomUUID()));
    if (Storage.isLocal(output)) {
      // Flink's own way does not say why it fails.
      Storage.change(output, () -> Files.createDirectories(Storage.local(folder.path)));
    }
    Storage.touch(Storage.child(folder.path, STARTED));
    return locked && Storage.isLocal(output) ? folder.lock() : folder;
  }

  /** The name of the output that a folder of this name was made for, or null if it is no draft. */
  static @Nullable String outputOf(String name) {
    Matcher draft = DRAFT.matcher(name);
    return draft.matches() ? draft.group(1) : null;
  }

  static void requireShared(Path work, Path output) {
    if (!Storage.exists(Storage.child(work, STARTED))) {
      throw notShared(output);
    }
  }

  public static CypherException notShared(Path output) {
    return Errors.data(
        "The draft of "
            + Storage.name(output)
            + " is not there. The client, the job manager and all task managers must share its folder, and nothing else may remove it.");
  }

  /** Removes the temporary folders of killed processes, and gives the folder that they were in. */
  public static Path sweepTemporaries() {
    Path parent = Storage.path(System.getProperty("java.io.tmpdir"));
    removeAbandoned(parent);
    return parent;
  }

  /** A folder among the temporary files, which only this user can read. */
  public static WorkFolder temporary(String purpose) {
    Path parent = sweepTemporaries();
    WorkFolder folder =
        new WorkFolder(Storage.child(parent, "cypherflow-" + purpose + "-" + UUID.randomUUID()));
    java.nio.file.Path local = Storage.local(folder.path);
    try {
      Files.createDirectory(local);
      if (local.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(local, PosixFilePermissions.fromString("rwx------"));
      }
    } catch (IOException e) {
      throw Errors.data("Cannot make a temporary folder for the " + purpose, e);
    }
    return folder.lock();
  }

  public Path path() {
    return path;
  }

  /** The file gets its name only once it is locked. */
  private WorkFolder lock() {
    java.nio.file.Path unlocked = Storage.local(path).resolve(LOCK + ".new");
    try {
      lock = FileChannel.open(unlocked, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      if (lock.tryLock() != null) {
        Files.move(unlocked, unlocked.resolveSibling(LOCK));
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(WorkFolder.class).info("Cannot lock {}", unlocked, e);
    }
    return this;
  }

  private static void removeAbandoned(Path parent) {
    try {
      for (FileStatus entry : Storage.entriesIfAny(parent)) {
        String name = entry.getPath().getName();
        if (NAME.matcher(name).matches() && !OWN.contains(name)) {
          removeIfAbandoned(entry);
        }
      }
    } catch (CypherException e) {
      LoggerFactory.getLogger(WorkFolder.class).info("Cannot look for old drafts", e);
    }
  }

  private static void removeIfAbandoned(FileStatus folder) {
    try {
      if (isAbandoned(folder)) {
        String output = outputOf(folder.getPath().getName());
        if (output != null) {
          Publication.recover(
              folder.getPath(), Storage.child(folder.getPath().getParent(), output));
        }
        Storage.delete(folder.getPath());
      }
    } catch (IOException
        | CypherException
        | UncheckedIOException
        | OverlappingFileLockException e) {
      // It may be another user's, or another run may be removing it too.
      LoggerFactory.getLogger(WorkFolder.class).info("Cannot remove {}", folder.getPath(), e);
    }
  }

  private static boolean isAbandoned(FileStatus folder) throws IOException {
    Path lock = Storage.child(folder.getPath(), LOCK);
    if (!Storage.isLocal(lock) || !Storage.exists(lock)) {
      return lastChange(folder) < System.currentTimeMillis() - PATIENCE.toMillis();
    }
    try (FileChannel file = FileChannel.open(Storage.local(lock), StandardOpenOption.WRITE)) {
      return file.tryLock() != null;
    }
  }

  /** An object store gives a folder no time, and one without files counts as new. */
  private static long lastChange(FileStatus file) {
    long last = file.getModificationTime();
    for (FileStatus entry :
        file.isDir() ? Storage.entries(file.getPath()) : List.<FileStatus>of()) {
      last = Math.max(last, lastChange(entry));
    }
    return last > 0 ? last : System.currentTimeMillis();
  }

  /** Leaves the folder to a job that goes on. */
  public void leave() {
    IOUtils.closeQuietly(lock);
    OWN.remove(path.getName());
  }

  @Override
  public void close() {
    leave();
    Storage.cleanUp(() -> Storage.delete(path));
  }
}
