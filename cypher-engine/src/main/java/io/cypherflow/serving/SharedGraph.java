package io.cypherflow.serving;

import io.cypherflow.CypherException;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.OldVersions;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreDraft;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.store.StoreWatch;
import io.cypherflow.writing.Workspace;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A graph that many threads run transactions on.
 *
 * <p>A transaction reads the version that was the latest at its first statement, also if another
 * process has saved it, so readers never wait. Writers take turns. A commit is a new version of the
 * store, and is on disk when it returns.
 */
public final class SharedGraph implements AutoCloseable {
  /** A writer waits this long for its turn. Drivers then try again. */
  private static final Duration TURN = Duration.ofSeconds(60);

  /** What may become of the graph. */
  public enum Mode {
    /** It stays as it was opened. */
    FIXED,
    /** It is a store, and others may save to it. */
    FOLLOWING,
    WRITABLE
  }

  final Supplier<ExecutionEnvironment> environments;
  final StatementOptions options;
  final StatementCache statements = new StatementCache();
  final HeapGuard heap = new HeapGuard();

  private final Mode mode;
  private final int keep;
  private final Semaphore turn = new Semaphore(1, true);

  // Both are guarded by this object.
  private GraphVersion current;
  private final StoreWatch watch = new StoreWatch();

  /**
   * Starts from an open graph.
   *
   * @param stored the statistics that are stored beside it, if any are
   * @param environments gives a new one for each transaction
   * @param keep how many versions a commit leaves, or zero for all
   */
  public SharedGraph(
      GraphSource source,
      @Nullable GraphStatistics stored,
      Supplier<ExecutionEnvironment> environments,
      StatementOptions options,
      Mode mode,
      int keep) {
    this.environments = environments;
    this.options = options;
    this.mode = mode;
    this.keep = keep;
    current = new GraphVersion(source, stored);
  }

  /** One thread at a time may use it, and must close it. */
  public Transaction begin(boolean readOnly) {
    return new Transaction(this, readOnly);
  }

  /** The caller releases it. */
  synchronized GraphVersion latest() {
    Snapshot known = current.snapshot;
    if (mode != Mode.FIXED && known != null && watch.mayBeOutdated(known)) {
      GraphVersion opened = open(known);
      current.release();
      current = opened;
      watch.confirm();
    }
    return current.hold();
  }

  private GraphVersion open(Snapshot known) {
    while (true) {
      StoreVersion latest = StoreVersion.latest(known.version().store());
      try {
        return latest.equals(known.version()) && known.exists()
            ? current.hold()
            : new GraphVersion(StoreGraph.of(latest), null);
      } catch (CypherException e) {
        // Another process may have saved again and dropped it already.
        if (latest.equals(StoreVersion.latest(latest.store()))) {
          throw e;
        }
      }
    }
  }

  void awaitTurn() {
    if (mode != Mode.WRITABLE) {
      throw new TransactionFailure(
          TransactionFailure.Reason.READ_ONLY_GRAPH,
          "This server only reads. Start it on a store, with --writable.");
    }
    try {
      if (!turn.tryAcquire(TURN.toSeconds(), TimeUnit.SECONDS)) {
        throw new TransactionFailure(
            TransactionFailure.Reason.BUSY,
            "Other transactions have been writing for " + TURN.toSeconds() + " s. Try again.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  void endTurn() {
    turn.release();
  }

  static TransactionFailure outdated() {
    return new TransactionFailure(
        TransactionFailure.Reason.OUTDATED,
        "Another writer has committed since this transaction first read the graph, so nothing was written. Run it again.");
  }

  /** Saves a workspace as the version after the one that it started from. */
  void commit(Workspace workspace, Snapshot base) {
    Path store = base.version().store();
    try (GraphOutput output = new GraphOutput(store, GraphFormat.STORE, true, false, base)) {
      workspace.save(output, options.planner().lossy());
    } catch (CypherException e) {
      throw StoreDraft.isConflict(e) ? outdated() : e;
    }
  }

  /** Call it after a commit, once its transaction holds no version. */
  void dropOldVersions(Snapshot base) {
    if (keep > 0) {
      // The commit stands, whatever fails here.
      Storage.cleanUp(
          () -> {
            latest().release();
            OldVersions.drop(base.version().store(), keep);
          });
    }
  }

  @Override
  public synchronized void close() {
    heap.close();
    current.release();
  }
}
