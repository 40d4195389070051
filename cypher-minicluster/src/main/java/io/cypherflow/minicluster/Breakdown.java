package io.cypherflow.minicluster;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns that a part of a cluster has died, so that its job fails and the next gets a new cluster.
 */
final class Breakdown {
  private @Nullable Throwable cause;
  private Consumer<Throwable> watcher = failure -> {};

  synchronized void report(Throwable failure) {
    if (cause == null) {
      cause = failure;
      watcher.accept(failure);
    }
  }

  synchronized boolean isDone() {
    return cause != null;
  }

  /** Replaces the last watcher. */
  synchronized void watch(Consumer<Throwable> next) {
    watcher = next;
    if (cause != null) {
      next.accept(cause);
    }
  }
}
