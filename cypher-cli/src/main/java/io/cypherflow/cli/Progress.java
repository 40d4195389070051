package io.cypherflow.cli;

import io.cypherflow.minicluster.EmbeddedCluster;
import java.io.PrintWriter;

/** Keeps one line on a terminal up to date while a job runs, and wipes it at the end. */
final class Progress implements EmbeddedCluster.Watcher {
  private static final int WIDTH = 20;
  private static final String WIPE = "\r\u001b[K";

  private final PrintWriter terminal;
  private int seconds;

  Progress(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /** Called once a second. */
  @Override
  public void running(long tasksDone, long tasks) {
    int filled = (int) (WIDTH * tasksDone / Math.max(1, tasks));
    terminal.print(
        WIPE
            + "["
            + "#".repeat(filled)
            + "-".repeat(WIDTH - filled)
            + "] "
            + tasksDone
            + " of "
            + tasks
            + " tasks done, "
            + ++seconds
            + " s");
    terminal.flush();
  }

  @Override
  public void ended() {
    terminal.print(seconds > 0 ? WIPE : "");
    terminal.flush();
    seconds = 0;
  }
}
