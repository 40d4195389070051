package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.minicluster.HeapWatch;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends a JVM that can no longer end by itself. With a full heap it cannot cancel a job, and cannot
 * even start the thread that would handle a signal. So this thread starts early and allocates
 * nothing. No output is harmed, since each is published in one step.
 */
final class LastResort extends Thread {
  private static final Duration CLEANUP = Duration.ofSeconds(20);
  private static final Duration FULL_HEAP = Duration.ofSeconds(15);

  private final FileOutputStream err = new FileOutputStream(FileDescriptor.err);
  private final byte[] message =
      "The heap stays full. Make the query's lists smaller, or give the JVM more (-Xmx).\n"
          .getBytes(UTF_8);

  private volatile int status = Main.FAILED;
  private volatile boolean ending;

  LastResort() {
    super("cypherflow-last-resort");
    setDaemon(true);
  }

  /** Says that the command has come to this exit status. */
  void setStatus(int outcome) {
    status = outcome;
  }

  /** Says that the JVM has begun to shut down, which may now take only so long. */
  void startCountdown() {
    ending = true;
  }

  @Override
  public void run() {
    long second = TimeUnit.SECONDS.toNanos(1);
    // A short command need not load the classes that watch the heap.
    LockSupport.parkNanos(2 * second);
    HeapWatch heap = new HeapWatch(FULL_HEAP);
    long left = CLEANUP.toSeconds();
    try {
      while (left > 0 && !heap.isStuck()) {
        LockSupport.parkNanos(second);
        left -= ending ? 1 : 0;
      }
      if (left > 0) {
        err.write(message);
      }
    } catch (IOException closed) {
      status = Main.FAILED;
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }
}
