package io.cypherflow.server;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Runs one connection's tasks in order, on a thread that it takes only while it has some. */
final class Mailbox implements Executor {
  private final Executor workers;
  private final Runnable onEmpty;

  /** The first is the one that runs. */
  private final Deque<Runnable> tasks = new ArrayDeque<>();

  /** Takes what to run when no more tasks wait, so that answers leave together. */
  Mailbox(Executor workers, Runnable onEmpty) {
    this.workers = workers;
    this.onEmpty = onEmpty;
  }

  synchronized int size() {
    return tasks.size();
  }

  @Override
  public synchronized void execute(Runnable task) {
    tasks.add(task);
    if (tasks.size() == 1) {
      workers.execute(this::drain);
    }
  }

  private void drain() {
    Runnable task = first();
    try {
      for (; task != null; task = advance()) {
        task.run();
        if (size() == 1) {
          onEmpty.run();
        }
      }
    } finally {
      // The last task frees the connection's transaction, so no failure may keep it from running.
      if (task != null && advance() != null) {
        workers.execute(this::drain);
      }
    }
  }

  private synchronized @Nullable Runnable first() {
    return tasks.peek();
  }

  private synchronized @Nullable Runnable advance() {
    tasks.remove();
    return tasks.peek();
  }
}
