package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Replaces an output on an object store, where no folder can be renamed at once.
 *
 * <p>The writer {@link Commit commits} a small file {@code .NAME.redirect} that names its work
 * folder. From then on the draft in there is the output, and our readers {@link #follow} the
 * redirect. The writer copies the draft's files to the target, deletes the target's others, and
 * removes the redirect. If it dies on the way, the draft is still whole, and the next writer of
 * that target takes these steps again.
 *
 * <p>The next writer cannot know that the first is dead, and a late request of the first could
 * still change the target. So it leaves the file {@code .NAME.contested}, and for a day every
 * writer keeps its redirect and its draft. One that finds itself overtaken copies that draft into
 * place again.
 */
public record Redirect(Path target) {
  /** This file is in a work folder for as long as a redirect may lead there. */
  private static final String PROPOSED = "proposed";

  /** This one says that its own writer has finished copying. */
  private static final String INSTALLED = "installed";

  private static final int MAX_BYTES = 4096;
  private static final Duration CONTESTED_FOR = Duration.ofDays(1);

  /** Where a reader finds the output whole. */
  public Path follow() {
    Path work = work();
    return work == null ? target : Publication.draftIn(work, target);
  }

  private Path file() {
    return beside("redirect");
  }

  private Path beside(String suffix) {
    return Storage.child(target.getParent(), "." + target.getName() + "." + suffix);
  }

  private boolean isContested() {
    Path marker = beside("contested");
    if (Storage.exists(marker)
        && Storage.status(marker).getModificationTime()
            < System.currentTimeMillis() - CONTESTED_FOR.toMillis()) {
      Storage.delete(marker);
    }
    return Storage.exists(marker);
  }

  private boolean isPossible() {
    return !Storage.isHierarchical(target) && target.getParent() != null;
  }

  private @Nullable Path work() {
    if (!isPossible() || !Storage.exists(file())) {
      return null;
    }
    String name = new String(Storage.head(file(), MAX_BYTES), UTF_8);
    if (!target.getName().equals(WorkFolder.outputOf(name))) {
      throw Errors.data(Storage.name(file()) + " is damaged: it names no draft of that output");
    }
    return Storage.child(target.getParent(), name);
  }

  static boolean mayLeadTo(Path work) {
    return Storage.exists(Storage.child(work, PROPOSED));
  }

  /** Takes a check that fails if the target may not be replaced. */
  void publish(Path work, Runnable requireRoom) {
    Storage.touch(Storage.child(work, PROPOSED));
    boolean committed =
        Commit.create(
            file(),
            work.getName().getBytes(UTF_8),
            () -> {
              boolean free = !Storage.exists(file());
              if (free) {
                requireRoom.run();
              }
              return free;
            });
    if (!committed) {
      throw overtaken(work);
    } else if (installOrRepair(work)) {
      Storage.cleanUp(
          () -> {
            if (isContested()) {
              Storage.touch(Storage.child(work, INSTALLED));
            } else {
              remove(work);
            }
          });
    } else if (Storage.exists(file()) || !Storage.exists(Publication.draftIn(work, target))) {
      throw overtaken(work);
    } else {
      // A slow writer has removed this redirect in place of its own.
      publish(work, () -> {});
    }
  }

  private CypherException overtaken(Path work) {
    Storage.cleanUp(() -> Storage.delete(Storage.child(work, PROPOSED)));
    return Errors.data(
        "Another writer is writing " + Storage.name(target) + " too. Run this one again.");
  }

  /** Finishes what an earlier writer has committed, if anything. */
  public void complete() {
    if (isPossible()) {
      Commit.settle(file());
    }
    Path work = work();
    if (work != null) {
      if (!Storage.exists(Storage.child(work, INSTALLED))) {
        Storage.touch(beside("contested"));
      }
      if (installOrRepair(work)) {
        remove(work);
      }
    }
  }

  /**
   * If another redirect has come meanwhile, this one's requests may have changed that one's files.
   */
  private boolean installOrRepair(Path work) {
    boolean installed = Commit.retrying(target, () -> install(work));
    Path later = installed ? null : work();
    if (later != null) {
      installOrRepair(later);
    }
    return installed;
  }

  /** Tells whether the redirect has led to this work folder throughout. */
  private boolean install(Path work) throws IOException {
    Path draft = Publication.draftIn(work, target);
    Set<String> files = filesAt(draft);
    Set<String> obsolete = filesAt(target);
    obsolete.removeAll(files);
    // A draft is only removed after its redirect, so the list of its files was complete.
    if (!work.equals(work())) {
      return false;
    } else if (files.isEmpty()) {
      throw Errors.data(
          Storage.name(file())
              + " leads to the draft "
              + Storage.name(draft)
              + ", which is gone. Remove that file, and write the output again.");
    }
    obsolete.forEach(file -> Storage.delete(below(target, file)));
    for (String file : files) {
      try (InputStream in = Storage.open(below(draft, file));
          OutputStream out = Storage.create(below(target, file))) {
        in.transferTo(out);
      }
    }
    return work.equals(work());
  }

  private void remove(Path work) {
    Commit.withdrawProposals(file());
    if (work.equals(work())) {
      Storage.delete(file());
    }

    Storage.delete(work);
  }

  /** Relative names with a slash in front. A lone file has the empty name. */
  private static Set<String> filesAt(Path path) {
    Set<String> files = new TreeSet<>();
    if (Storage.exists(path) && !Storage.isFolder(path)) {
      files.add("");
    }
    for (FileStatus entry : Storage.entriesIfAny(path)) {
      for (String rest : entry.isDir() ? filesAt(entry.getPath()) : Set.of("")) {
        files.add("/" + entry.getPath().getName() + rest);
      }
    }
    return files;
  }

  private static Path below(Path root, String file) {
    return file.isEmpty() ? root : Storage.child(root, file.substring(1));
  }
}
