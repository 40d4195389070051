package io.cypherflow.server;

import io.cypherflow.serving.SharedGraph;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * What all connections of a server share.
 *
 * @param logins a permit for each client that may still log in
 * @param memory how many more bytes the messages that wait or run may take on the heap
 */
record ServerContext(
    SharedGraph graph,
    ServerSettings settings,
    Consumer<String> log,
    ExecutorService workers,
    Semaphore logins,
    AtomicLong memory) {
  /** A quarter of the heap. */
  static final long MESSAGE_MEMORY = Runtime.getRuntime().maxMemory() / 4;

  ServerContext(SharedGraph graph, ServerSettings settings, Consumer<String> log) {
    this(
        graph,
        settings,
        log,
        Executors.newCachedThreadPool(new DefaultThreadFactory("bolt-worker", true)),
        new Semaphore(settings.connections()),
        new AtomicLong(MESSAGE_MEMORY));
  }

  /** The memory of one message. Only one thread at a time uses it. */
  final class Reservation implements AutoCloseable {
    private static final int STEP = 1 << 12;

    private long used;
    private long taken;

    /** Fails unless the server has so many more bytes to spare. */
    void add(long bytes) {
      used += bytes;
      if (used > MESSAGE_MEMORY) {
        throw new Failure(
            "Neo.ClientError.General.TransactionOutOfMemoryError",
            "The message takes more than a quarter of the server's heap. Send fewer rows at a time.");
      } else if (used > taken) {
        long more = used - taken + STEP;
        taken += more;
        // A small message always fits, so that large ones cannot shut the other clients out.
        if (memory.addAndGet(-more) < 0 && used > 4 * STEP) {
          throw new Failure(
              "Neo.TransientError.General.MemoryPoolOutOfMemoryError",
              "The server has no memory for such a large message now. Try again.");
        }
      }
    }

    @Override
    public void close() {
      memory.addAndGet(taken);
      taken = 0;
      used = 0;
    }
  }
}
