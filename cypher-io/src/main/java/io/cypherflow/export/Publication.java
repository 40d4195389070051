package io.cypherflow.export;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/**
 * The last step of an output: its draft takes its name. A job can carry this along, and take that
 * step after its client has gone.
 *
 * @param work has the draft, and for a moment what it replaces
 */
public record Publication(Path target, Path work, boolean overwrite) implements Serializable {
  private static final String OLD = "old";

  private static final String NEO4J_FILES = "(nodes|relationships)-.*-[0-9a-f]{12}-\\d+\\.csv";

  private static final String EXTRAS = "|cypherflow-statistics\\.json|\\..*\\.crc|\\.DS_Store";

  public Path draft() {
    return Storage.child(work, "new");
  }

  /** A mistyped path must not cost a user some other folder. */
  static void requireRoom(Path target, boolean overwrite, boolean isFolder) {
    if (!overwrite && Storage.exists(target)) {
      throw exists(target);
    } else if (Storage.isFolder(target) && !isFolder) {
      throw Errors.data(
          "Cannot write " + Storage.name(target) + ": it is a folder, and a file would replace it");
    } else if (Storage.isFolder(target)
        && Storage.exists(Storage.child(target, "cypherflow-versions"))) {
      throw Errors.data(
          Storage.name(target)
              + " is a store, and another format would cost all its versions. Write a store, or remove it first.");
    } else if (Storage.isFolder(target)) {
      Pattern ours =
          Pattern.compile(
              (GradoopCsv.isAt(target) ? GradoopCsv.NAMES : NEO4J_FILES + "|" + PartSink.NAMES)
                  + EXTRAS);
      if (!Storage.entries(target).stream()
          .allMatch(file -> ours.matcher(file.getPath().getName()).matches())) {
        throw Errors.data(
            Storage.name(target) + " holds something other than a graph, so it is not overwritten");
      }
    }
  }

  public static CypherException exists(Path target) {
    return Errors.data(
        Storage.name(target)
            + " already exists. Choose another path, or ask to overwrite it (--overwrite).");
  }

  /** Checks once more what is at the target, since anything may have appeared there meanwhile. */
  void publish() {
    requireRoom(target, overwrite, Storage.isFolder(draft()));
    Path old = Storage.child(work, OLD);
    try {
      if (overwrite && Storage.exists(target)) {
        move(target, old);
      }
      move(draft(), target);
    } catch (IOException e) {
      rescue(work);
      throw e instanceof FileAlreadyExistsException ? exists(target) : failure(e);
    }
    Storage.delete(old);
  }

  /** The same for a job, which also removes the work folder. */
  public void publishAndClear() {
    try {
      publish();
    } finally {
      rescue(work);
      Storage.delete(work);
    }
  }

  /** Puts back what a run has moved aside, if it ended before it moved its own output in. */
  public static void rescue(Path work) {
    Path old = Storage.child(work, OLD);
    if (Storage.exists(old) && Storage.exists(Storage.child(work, "new"))) {
      Path target =
          Storage.child(
              work.getParent(), work.getName().substring(1, work.getName().lastIndexOf(".draft-")));
      try {
        if (!Storage.exists(target)) {
          move(old, target);
        }
      } catch (IOException e) {
        throw Errors.data(
            "Cannot move " + Storage.name(old) + " back to " + Storage.name(target), e);
      }
    }
  }

  /** Flink's own rename replaces a local file without asking. */
  private static void move(Path from, Path to) throws IOException {
    if (Storage.isLocal(from)) {
      Files.move(Storage.local(from), Storage.local(to));
    } else if (!from.getFileSystem().rename(from, to)) {
      throw new IOException(Storage.name(from) + " cannot be renamed");
    }
  }

  CypherException failure(IOException cause) {
    return Errors.data("Cannot write " + Storage.name(target), cause);
  }
}
