package io.cypherflow.export;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.values.Errors;
import java.io.IOException;
import org.apache.flink.core.fs.Path;

/**
 * A file or folder that is written under a hidden name and renamed when it is whole. So a failed
 * run leaves nothing that looks complete, and what was there before stays.
 */
public final class PendingOutput implements AutoCloseable {
  /** What is written, and by whom. */
  public enum Content {
    FILE,
    /** A graph's folder, or the parts of a table. */
    FOLDER,
    /** Its job may outlive this process. */
    GRAPH_FROM_CLUSTER
  }

  private final WorkFolder work;
  private final Publication publication;
  private boolean leftToJob;

  public PendingOutput(Path target, boolean overwrite, Content content) {
    if (target.getParent() == null) {
      throw Errors.data("Cannot write to the root folder");
    }
    try {
      work = WorkFolder.beside(target, content != Content.GRAPH_FROM_CLUSTER, Publication::rescue);
    } catch (IOException e) {
      throw Errors.data("Cannot write " + Storage.name(target), e);
    }
    publication = new Publication(target, work.path(), overwrite);
    // Only now, since an earlier output may just have been rescued.
    try {
      Publication.requireRoom(target, overwrite, content != Content.FILE);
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
    return publication.failure(cause);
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
      Publication.rescue(work.path());
      work.close();
    }
  }
}
