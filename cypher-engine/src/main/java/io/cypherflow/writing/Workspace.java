package io.cypherflow.writing;

import io.cypherflow.CypherException;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.aggregate.TopRows;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.TableResult;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.flow.Chain;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.store.VersionLock;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Errors;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * A graph that statements change one after the other, as on the command line. Each runs at once,
 * and one that fails changes nothing. Those between {@link #begin} and {@link #commit} count all or
 * not at all. The source is never written to.
 */
public final class Workspace implements AutoCloseable {
  private static final int MOST_NOTICES = 5;
  private static final SecureRandom SEEDS = new SecureRandom();

  private final StepJobs jobs;
  private @Nullable WorkFolder folder;
  private GraphState state;
  private @Nullable VersionLock lock;
  private @Nullable Home home;
  private long revisions;
  private long revision;
  private @Nullable Savepoint transaction;

  /** Whether the open transaction has failed, and been rolled back. */
  private boolean aborted;

  /** All that a rollback goes back to. */
  private record Savepoint(GraphState state, long revision) {}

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
    jobs =
        new StepJobs(
            cluster,
            scratch == null
                ? null
                : () -> {
                  folder = folder != null ? folder : scratch.get();
                  return folder.path();
                },
            limits);
    state = GraphState.of(source, statistics);
    lock = lockOn(source);
  }

  /** For a program, whose graphs outlast it. */
  Workspace(GraphState state, StepJobs jobs, Home home) {
    this.state = state;
    this.jobs = jobs;
    this.home = home;
  }

  static long newSeed() {
    return SEEDS.nextLong();
  }

  /** The graph as one store, which may take a job. */
  GraphState stored() {
    Flusher flusher = new Flusher(jobs);
    state = flusher.flush(flusher.asStore(state));
    removeUnusedFiles();
    return state;
  }

  private static @Nullable VersionLock lockOn(GraphSource source) {
    Snapshot version = source instanceof StoreGraph store ? store.version() : null;
    return version == null ? null : VersionLock.on(version);
  }

  /**
   * The graph as it is now, for a job that ends before the next statement starts. A store first
   * takes the latest writes in, which may be a job of its own.
   */
  public ChangedGraph graph() {
    if (!state.layers().isEmpty()) {
      state = new Flusher(jobs).flush(state);
      removeUnusedFiles();
    }
    return pending();
  }

  /** The same without that, for whatever only scans it or asks what is known of it. */
  public ChangedGraph pending() {
    return state.graph(jobs.environment());
  }

  /**
   * What a statement has changed.
   *
   * @param counts those that are not zero, with the constraints and indexes
   */
  public record Outcome(ChangeSummary summary, Map<Change, Long> counts) {}

  /**
   * Runs a statement.
   *
   * @param receiver takes its table if it has one, perhaps again if that fails
   * @param notices takes what a user should know of how it has run
   */
  public Outcome run(
      Statement statement,
      WritePlanning planning,
      Consumer<TableResult> receiver,
      Consumer<String> notices) {
    List<Constraint> before = state.constraints();
    ChangeSummary summary =
        run(planning.plan(statement, before, newSeed()), planning, receiver, notices, layer -> {});
    Statement.SchemaClause clause = SchemaChange.of(statement);
    if (clause != null && !clause.notice().isEmpty()) {
      notices.accept(clause.notice());
    }
    return new Outcome(summary, Change.count(summary, before, state.constraints()));
  }

  /** Also shows each step's images, once the statement has succeeded. */
  ChangeSummary run(
      UpdatePlan plan,
      WritePlanning planning,
      Consumer<TableResult> receiver,
      Consumer<String> notices,
      Consumer<StepLayer> observer) {
    Set<String> said = new HashSet<>();
    try {
      state = new Flusher(jobs).limitLayers(state);
      JobRun run =
          new JobRun(
              plan,
              planning,
              state,
              jobs,
              home(),
              notice -> {
                if (said.size() < MOST_NOTICES && said.add(notice)) {
                  notices.accept(notice);
                }
              });
      ChangeSummary summary = run.write();
      run.deliver(receiver);
      boolean changed = summary.hasChanges() || !state.constraints().equals(plan.constraints());
      state = run.end();
      revision = changed ? ++revisions : revision;
      run.written().forEach(observer);
      return summary;
    } finally {
      removeUnusedFiles();
    }
  }

  private void removeUnusedFiles() {
    jobs.retain(
        Stream.concat(
                state.folders(), transaction == null ? Stream.of() : transaction.state.folders())
            .collect(Collectors.toSet()));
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
    transaction = new Savepoint(state, revision);
  }

  public void commit() {
    if (aborted) {
      aborted = false;
      throw Errors.argument(
          "Nothing was committed, since a statement of the transaction has failed");
    }
    end();
    removeUnusedFiles();
  }

  public void rollBack() {
    if (aborted) {
      aborted = false;
      return;
    }
    Savepoint start = end();
    state = start.state;
    revision = start.revision;
    removeUnusedFiles();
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
      GraphSource source = state.source();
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

  /** Writes the graph to an output, and gives what to warn of. A small delta takes no job. */
  public List<String> save(GraphOutput output, boolean lossy) {
    ChangedGraph graph = pending();
    List<String> lost = output.lostConstraints(graph);
    JobExecutionResult job =
        output.writeHere(graph, jobs.limits().smallBytes())
            ? null
            : Jobs.await(graph.environment(), "Cypherflow save", () -> output.write(graph, lossy));
    return Stream.concat(output.warnings(job).stream(), lost.stream()).toList();
  }

  /** Goes on from a store that has the graph as it is now. */
  public void continueFrom(StoreVersion version) {
    StoreGraph source = StoreGraph.of(version);
    VersionLock earlier = lock;
    lock = lockOn(source);
    Optional.ofNullable(earlier).ifPresent(VersionLock::close);
    state = state.in(source);
    removeUnusedFiles();
  }

  @Override
  public void close() {
    Optional.ofNullable(lock).ifPresent(VersionLock::close);
    lock = null;
    Optional.ofNullable(folder).ifPresent(WorkFolder::close);
  }
}
