package io.cypherflow.files;

import io.cypherflow.CypherException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.flink.core.fs.Path;

/**
 * The one step that publishes: a small file gets a name that nobody has taken.
 *
 * <p>A writer first puts its data under new names and syncs it. It then commits a file that refers
 * to that data, such as the manifest of a store's next version. Of several writers that want the
 * same name exactly one gets it, and readers see its file whole or not at all.
 *
 * <p>The content is first written as a proposal, in the hidden folder {@code .NAME.commit}. A local
 * disk and HDFS then refuse to link or rename it onto a name that is taken. An object store refuses
 * nothing, so there the writers hold an {@link Election}.
 */
public final class Commit {
  private static final int ATTEMPTS = 3;

  private Commit() {}

  /**
   * Creates a file, unless another writer has been first.
   *
   * @param content must differ from that of every other writer
   * @param isCurrent tells whether what the writer started from is still the latest. It is asked
   *     after the proposal is written. So whoever frees a name must {@link #withdrawProposals}
   *     first, and then no slow writer can take it on an answer that is out of date.
   * @return whether the name has this content
   * @throws CypherException if the outcome is unknown. Nothing that the content refers to may then
   *     be deleted, since it may have been committed, or may be by the next writer.
   */
  public static boolean create(Path name, byte[] content, BooleanSupplier isCurrent) {
    boolean committed = retrying(name, () -> attempt(name, content, isCurrent));
    if (committed) {
      Storage.cleanUp(() -> withdrawProposals(name));
    }
    return committed;
  }

  private static boolean attempt(Path name, byte[] content, BooleanSupplier isCurrent)
      throws IOException {
    if (!Storage.exists(name)) {
      Path proposal = Storage.child(proposals(name), UUID.randomUUID().toString());
      Storage.write(proposal, content);
      if (!isCurrent.getAsBoolean()) {
        Storage.delete(proposal);
        Storage.deleteIfEmpty(proposals(name));
        return hasContent(name, content);
      } else if (claim(proposal, name)) {
        Storage.syncFolder(name.getParent());
        return true;
      }
    }
    Storage.syncFolder(name.getParent());
    return hasContent(name, content);
  }

  private static boolean hasContent(Path name, byte[] content) {
    return Storage.exists(name) && Arrays.equals(Storage.head(name, content.length + 1), content);
  }

  /** Gives the name to some proposal, and tells whether that is known to be this one. */
  private static boolean claim(Path proposal, Path name) throws IOException {
    if (!Storage.isLocal(name) && Storage.isHierarchical(name)) {
      Storage.rename(proposal, name);
      return true;
    } else if (Storage.isLocal(name) && hasLinks(proposal)) {
      Files.createLink(Storage.local(name), Storage.local(proposal));
      return true;
    }
    return elect(proposal.getName(), name).equals(proposal.getName());
  }

  /** FAT and many network mounts have none, and their rename replaces a file. */
  private static boolean hasLinks(Path file) throws IOException {
    try {
      Files.createLink(Storage.local(file.suffix(".link")), Storage.local(file));
      return true;
    } catch (NoSuchFileException withdrawn) {
      throw withdrawn;
    } catch (UnsupportedOperationException | FileSystemException e) {
      return false;
    }
  }

  /** Gives the proposal that it has moved to the name, or nothing if that was taken already. */
  private static String elect(String candidate, Path name) throws IOException {
    String winner = new Election(proposals(name)).vote(candidate);
    Path proposal = Storage.child(proposals(name), winner);
    boolean stands = Storage.exists(proposal);
    // The ballots are removed once the name is taken, and a late vote then counts for nothing.
    if (Storage.exists(name)) {
      return "";
    } else if (!stands) {
      withdrawProposals(name);
      throw new IOException("its proposal has been withdrawn");
    }
    Storage.rename(proposal, name);
    return winner;
  }

  /** Finishes the commit of a writer that may have won its election and then died. */
  public static void settle(Path name) {
    new Election(proposals(name))
        .possibleWinner()
        .filter(winner -> Storage.exists(Storage.child(proposals(name), winner)))
        .ifPresent(winner -> retrying(name, () -> elect(winner, name)));
  }

  /** Makes each writer that is about to take the name start over. */
  public static void withdrawProposals(Path name) {
    Storage.delete(proposals(name));
  }

  private static Path proposals(Path name) {
    return Storage.child(name.getParent(), "." + name.getName() + ".commit");
  }

  /** Repeats a step that may safely be repeated, so that one lost request leaves nothing open. */
  static <T> T retrying(Path path, Storage.Access<T> step) {
    for (int attempt = 1; ; attempt++) {
      try {
        return Storage.writing(path, step);
      } catch (CypherException e) {
        if (attempt == ATTEMPTS || !(e.getCause() instanceof IOException)) {
          throw e;
        }
      }
    }
  }
}
