package io.cypherflow.writing;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.aggregate.TopRows;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.TableResult;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.flow.Chain;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.KeyPushdown;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.StoreDraft;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A graph that statements change one after the other, as on the command line. Each runs at once,
 * and one that fails changes nothing. Those between {@link #begin} and {@link #commit} count all or
 * not at all. The source is never written to.
 */
public final class Workspace implements AutoCloseable {
  /** Beyond so many large steps, the graph is written to a store among the temporary files. */
  private static final int MAX_DEPTH = 16;

  private final StepJobs jobs;
  private LayerStack layers;
  private List<Constraint> constraints;

  /** What has changed since the source. */
  private ChangeSummary changes = new ChangeSummary();

  private @Nullable Home home;
  private @Nullable Path ownStore;
  private long revisions;
  private long revision;
  private @Nullable Savepoint transaction;

  /** Whether the open transaction has failed, and been rolled back. */
  private boolean aborted;

  /** All that a rollback goes back to. */
  private record Savepoint(
      LayerStack layers,
      int depth,
      List<Constraint> constraints,
      ChangeSummary changes,
      @Nullable Path ownStore,
      long revision) {}

  /**
   * Starts from a source.
   *
   * @param statistics those that are stored beside it, if any are
   * @param cluster null if everything is to be computed and kept in this JVM's memory
   * @param scratch makes a folder that the cluster can reach; null if there is none
   */
  public Workspace(
      GraphSource source,
      @Nullable GraphStatistics statistics,
      @Nullable ExecutionEnvironment cluster,
      @Nullable Supplier<WorkFolder> scratch,
      WriteLimits limits) {
    jobs = new StepJobs(cluster, scratch, limits);
    layers =
        new LayerStack(
            source,
            statistics != null ? statistics : source.statistics(),
            jobs.limits().heldBytes());
    constraints = source.constraints();
  }

  /** The graph as it is now, for a job that ends before the next statement starts. */
  public ChangedGraph graph() {
    return layers.graph(jobs.environment(), KeyPushdown.NONE, constraints);
  }

  /** What {@link #graph} has otherwise than its source. */
  public ChangeSummary changes() {
    return changes;
  }

  /**
   * Runs a statement, and gives what it has changed.
   *
   * @param seed what its ids and random values follow from. No other statement may have it.
   * @param receiver takes its table if it has one, perhaps again if that fails
   */
  public ChangeSummary run(
      Statement statement, WritePlanning planning, long seed, Consumer<TableResult> receiver) {
    UpdatePlan plan = planning.plan(statement, constraints, seed);
    if (layers.depth() > MAX_DEPTH && jobs.hasFolder()) {
      compact();
    }
    StatementRun run = new StatementRun(plan, planning, layers, jobs, home());
    try {
      ChangeSummary summary = run.write();
      run.deliver(receiver);
      layers.commit();
      if (summary.hasChanges() || !constraints.equals(plan.constraints())) {
        revision = ++revisions;
      }
      constraints = plan.constraints();
      changes.add(summary.toBytes());
      return summary;
    } finally {
      layers.rollBack();
      run.removeUnusedFiles();
    }
  }

  /** Tells the states of the graph apart. It is zero while nothing has changed. */
  public long revision() {
    return revision;
  }

  public boolean isInTransaction() {
    return transaction != null || aborted;
  }

  public void begin() {
    if (isInTransaction()) {
      throw Errors.argument("A transaction is open already. End it with :commit or :rollback.");
    }
    transaction =
        new Savepoint(layers, layers.setSavepoint(), constraints, changes, ownStore, revision);
    changes = new ChangeSummary();
    changes.add(transaction.changes.toBytes());
  }

  public void commit() {
    if (aborted) {
      aborted = false;
      throw Errors.argument(
          "Nothing was committed, since a statement of the transaction has failed");
    }
    Savepoint start = end();
    start.layers.endSavepoint(start.depth, false);
  }

  public void rollBack() {
    if (aborted) {
      aborted = false;
      return;
    }
    Savepoint start = end();
    layers = start.layers;
    layers.endSavepoint(start.depth, true);
    constraints = start.constraints;
    changes = start.changes;
    ownStore = start.ownStore;
    revision = start.revision;
  }

  private Savepoint end() {
    Savepoint start = transaction;
    if (start == null) {
      throw Errors.argument("No transaction is open. Start one with :begin.");
    }
    transaction = null;
    return start;
  }

  /**
   * Says that a statement has failed. That undoes an open transaction, whose later statements must
   * then not run on their own.
   */
  public void abort() {
    if (transaction != null) {
      rollBack();
      aborted = true;
    }
  }

  public void requireNotAborted() {
    if (aborted) {
      throw Errors.argument(
          "The statement was not run, since its transaction has failed. End that with :rollback.");
    }
  }

  /** The error for a script that leaves a transaction open. */
  public static CypherException uncommitted(String script) {
    return Errors.argument("There is a :begin without a :commit in " + script);
  }

  /** Of a source with several heads, the one with the least id. */
  private Home home() {
    if (home == null) {
      GraphSource source = layers.source();
      List<byte[]> ids = new ArrayList<>();
      if (!source.headSplits(1).isEmpty()) {
        Function<ExecutionEnvironment, HeldOutput> least =
            environment ->
                StepJobs.hold(
                    Chain.inOneTask(Home.idsOf(new SplitGraph(environment, source).heads()).build())
                        .then(
                            "Least",
                            task ->
                                SortRows.reducing(
                                    UnaryOperator.identity(), TopRows.range(0, 1, null)))
                        .build());
        ids.addAll(jobs.run(true, least, least).blocks());
      }
      home =
          Home.known(
              ids.isEmpty() ? new ByteSink().writeId(source.defaultGraph()).toArray() : ids.get(0));
    }
    return home;
  }

  private void compact() {
    Path store = jobs.newPath();
    ChangedGraph graph = graph();
    Jobs.await(
        graph.environment(),
        "Cypherflow compaction",
        () -> StoreDraft.in(store).write(graph, null));
    continueFrom(StoreVersion.latest(store));
    ownStore = store;
  }

  /** Goes on from a store that has the graph as it is now. */
  public void continueFrom(StoreVersion version) {
    StoreGraph source = new StoreGraph(version);
    // A rollback may go back to these files, which then stay until the workspace is closed.
    if (transaction == null || !transaction.layers.equals(layers)) {
      layers.deleteFiles(0);
      Optional.ofNullable(ownStore).ifPresent(Storage::delete);
    }
    ownStore = null;
    layers = new LayerStack(source, source.statistics(), jobs.limits().heldBytes());
    changes = new ChangeSummary();
  }

  /** The whole graph, if it has started from nothing and has no cluster. */
  ValueGraph toValues() {
    return new ValueGraph(
        layers.source().defaultGraph(),
        elements(Kind.VERTEX, Vertex.class),
        elements(Kind.EDGE, Edge.class),
        constraints);
  }

  private <E extends Element> List<E> elements(Kind kind, Class<E> type) {
    return layers.top().images(kind).stream().map(image -> type.cast(image.toElement())).toList();
  }

  @Override
  public void close() {
    jobs.close();
  }
}
