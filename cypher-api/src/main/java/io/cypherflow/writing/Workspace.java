package io.cypherflow.writing;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.aggregate.TopRows;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.embedded.Jobs;
import io.cypherflow.engine.TableResult;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.flow.Chain;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.Clues;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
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
import io.cypherflow.values.Kind;
import io.cypherflow.values.UniqueConstraint;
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
 * and one that fails changes nothing. The source is never written to.
 */
public final class Workspace implements AutoCloseable {
  /** Beyond so many large steps, the graph is written to a store among the temporary files. */
  private static final int MAX_DEPTH = 16;

  private final StepJobs jobs;
  private LayerStack layers;
  private List<UniqueConstraint> constraints;

  /** What has changed since the source. */
  private ChangeSummary changes = new ChangeSummary();

  private @Nullable Home home;
  private @Nullable Path ownStore;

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
      @Nullable Supplier<WorkFolder> scratch) {
    jobs = new StepJobs(cluster, scratch);
    layers = new LayerStack(source, statistics != null ? statistics : source.statistics());
    constraints = source.constraints();
  }

  /** The graph as it is now, for a job that ends before the next statement starts. */
  public ChangedGraph graph() {
    return layers.graph(jobs.environment(), Clues.NONE, constraints);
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
      constraints = plan.constraints();
      changes.add(summary.toBytes());
      return summary;
    } finally {
      layers.rollBack();
      run.removeUnusedFiles();
    }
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
                        .then("Least", task -> TopRows.ofTask(UnaryOperator.identity(), 1))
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
    layers.forEachFolder(Storage::delete);
    Optional.ofNullable(ownStore).ifPresent(Storage::delete);
    ownStore = null;
    layers = new LayerStack(source, source.statistics());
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
