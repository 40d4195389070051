package io.cypherflow.files;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.flink.core.fs.Path;

/**
 * The last step of an output in another system's format: its draft takes its name. A job can carry
 * this along, and take that step after its client has gone.
 *
 * <p>Other programs read such an output by its name, so it cannot stay behind a manifest as a store
 * does. A local disk and HDFS rename the draft. On an object store a {@link Redirect} is committed,
 * and the files are then copied.
 *
 * @param work has the draft, and for a moment what it replaces
 * @param replaceable guards a folder that is at the target
 */
public record Publication(Path target, Path work, boolean overwrite, Replaceable replaceable)
    implements Serializable {
  /** The folder that makes its parent a store. */
  public static final String STORE_VERSIONS = "cypherflow-versions";

  /** The folder of a store's other files. */
  public static final String STORE_DATA = "data";

  private static final String OLD = "old";

  /** Keeps a mistyped path from costing a user some other folder. */
  public interface Replaceable extends Serializable {
    /** Fails unless the folder holds only what an earlier output of this kind would. */
    void require(Path folder);
  }

  /** Where to write. It has the target's own name, by which readers tell its format. */
  public Path draft() {
    return draftIn(work, target);
  }

  static Path draftIn(Path work, Path target) {
    return Storage.child(work, "new/" + target.getName());
  }

  /** Fails in a task that would write where the client or the job manager never looks. */
  public void requireShared() {
    WorkFolder.requireShared(work, target);
  }

  void requireRoom() {
    requireOutsideStores(target);
    if (!overwrite && Storage.exists(target)) {
      throw exists(target);
    } else if (Storage.isFolder(target) && Storage.exists(Storage.child(target, STORE_VERSIONS))) {
      throw Errors.data(
          Storage.name(target)
              + " is a store, and another format would cost all its versions. Write a store, or remove it first.");
    } else if (Storage.isFolder(target)) {
      replaceable.require(target);
    }
  }

  /** Fails for a path among a store's own files, which only its commits may change. */
  public static void requireOutsideStores(Path target) {
    Path resolved = Storage.isLocal(target) ? Storage.path(Storage.resolved(target)) : target;
    for (Path path = resolved; path.getParent() != null; path = path.getParent()) {
      if (List.of(STORE_VERSIONS, STORE_DATA).contains(path.getName())
          && Storage.exists(Storage.child(path.getParent(), STORE_VERSIONS))) {
        throw Errors.data(
            "Cannot write "
                + Storage.name(target)
                + ": it is among the files of the store "
                + Storage.name(path.getParent()));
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
    requireRoom();
    if (!Storage.isHierarchical(target)) {
      new Redirect(target).publish(work, this::requireRoom);
      return;
    }
    syncFolders(draft());
    try {
      if (overwrite
          && Storage.isLocal(target)
          && !Storage.isFolder(draft())
          && !Storage.isFolder(target)) {
        Files.move(Storage.local(draft()), Storage.local(target), StandardCopyOption.ATOMIC_MOVE);
      } else {
        if (overwrite && Storage.exists(target)) {
          Storage.rename(target, Storage.child(work, OLD));
        }
        Storage.rename(draft(), target);
      }
    } catch (IOException e) {
      throw e instanceof FileAlreadyExistsException
          ? exists(target)
          : Storage.cannotWrite(target, e);
    }
    // The earlier output goes with the work folder, once the new name is safe.
    Storage.syncParents(target);
  }

  private static void syncFolders(Path path) {
    if (Storage.isLocal(path) && Storage.isFolder(path)) {
      Storage.entries(path).forEach(entry -> syncFolders(entry.getPath()));
      Storage.syncFolder(path);
    }
  }

  /** The same for a job, which also removes the work folder. */
  public void publishAndClear() {
    try {
      publish();
    } finally {
      clear();
    }
  }

  /** Removes the work folder, unless it may have the only whole output. */
  void clear() {
    Storage.cleanUp(
        () -> {
          if (!Redirect.mayLeadTo(work)) {
            restoreOld(work, target);
            Storage.delete(work);
          }
        });
  }

  /** Leaves a whole output at the target of a run that has died, before its work folder goes. */
  static void recover(Path work, Path target) {
    new Redirect(target).complete();
    restoreOld(work, target);
  }

  /** Puts back what a run has moved aside, if it ended before it moved its own output in. */
  private static void restoreOld(Path work, Path target) {
    Path old = Storage.child(work, OLD);
    if (Storage.exists(old) && Storage.exists(draftIn(work, target)) && !Storage.exists(target)) {
      Storage.change(target, () -> Storage.rename(old, target));
    }
  }
}
