package io.cypherflow.files;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import java.io.IOException;
import org.apache.flink.core.fs.Path;

/**
 * A file or folder that is written under a hidden name and published when it is whole. So a failed
 * run leaves nothing that looks complete, and what was there before stays.
 */
public final class PendingOutput implements AutoCloseable {
  private final WorkFolder work;
  private final Publication publication;
  private boolean leftToJob;

  /** Starts one file, which may replace no folder. */
  public static PendingOutput file(Path target, boolean overwrite) {
    return file(target, overwrite, false);
  }

  public static PendingOutput file(Path target, boolean overwrite, boolean outlived) {
    return new PendingOutput(
        target,
        overwrite,
        folder -> {
          throw Errors.data(
              "Cannot write "
                  + Storage.name(folder)
                  + ": it is a folder, and a file would replace it");
        },
        outlived);
  }

  /**
   * Starts an output, or fails if it cannot go to the target.
   *
   * @param outlived whether a job that writes it may go on after this process
   */
  public PendingOutput(
      Path target, boolean overwrite, Publication.Replaceable replaceable, boolean outlived) {
    if (target.getParent() == null) {
      throw Errors.data("Cannot write to the root folder");
    }
    Publication.requireOutsideStores(target);
    new Redirect(target).complete();
    work = WorkFolder.beside(target, !outlived);
    publication = new Publication(target, work.path(), overwrite, replaceable);
    // Only now, since an earlier output may just have been restored.
    try {
      publication.requireRoom();
    } catch (CypherException e) {
      work.close();
      throw e;
    }
  }

  /** Where to write. */
  public Path draft() {
    return publication.draft();
  }

  /** A new folder beside the draft, for what it is made of. */
  public Path scratch() {
    return Storage.child(work.path(), "spool");
  }

  public CypherException failure(IOException cause) {
    return Storage.cannotWrite(publication.target(), cause);
  }

  public void commit() {
    publication.publish();
  }

  /** What a job needs to {@link #commit} by itself. */
  public Publication publication() {
    return publication;
  }

  /** Says that a job has been submitted, and may still be writing when this is closed. */
  public void leaveToJob() {
    leftToJob = true;
  }

  @Override
  public void close() {
    work.leave();
    if (!leftToJob) {
      publication.clear();
    }
  }
}
