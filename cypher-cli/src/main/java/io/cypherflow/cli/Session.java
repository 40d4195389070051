package io.cypherflow.cli;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.engine.OpenPackages;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import java.util.function.Function;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.restartstrategy.RestartStrategies;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.jspecify.annotations.Nullable;

/**
 * One graph and the cluster that its jobs run on: an embedded one, or that of {@code flink run}.
 */
final class Session implements AutoCloseable {
  private static final int RESTARTS = 10;

  /** Together the attempts must outlast the 50 s that Flink takes to miss a task manager. */
  private static final long RESTART_DELAY_MILLIS = 10_000;

  private final Main main;
  private final Function<ExecutionEnvironment, SplitGraph> opening;
  private final @Nullable Integer parallelism;
  private final @Nullable EmbeddedCluster cluster;

  Session(
      Main main,
      Function<ExecutionEnvironment, SplitGraph> opening,
      @Nullable Integer parallelism) {
    this.main = main;
    this.opening = opening;
    this.parallelism = parallelism;
    OpenPackages.require();
    this.cluster =
        isUnderFlinkRun()
            ? null
            : new EmbeddedCluster(
                requireNonNullElse(parallelism, Runtime.getRuntime().availableProcessors()));
    if (cluster != null && main.showsProgress) {
      cluster.watch(new Progress(main.err));
    }
  }

  static boolean isUnderFlinkRun() {
    return !ExecutionEnvironment.areExplicitEnvironmentsAllowed();
  }

  /** Call it before anything is touched. */
  static void requireAttached(String what) {
    if (isUnderFlinkRun()) {
      Jobs.requireAttached(ExecutionEnvironment.getExecutionEnvironment(), what);
    }
  }

  /**
   * Runs a job that writes and publishes a graph. Tells whether it has ended, or goes on detached.
   */
  boolean write(FlinkGraph graph, GraphOutput output, boolean lossy, String name) {
    output.lostConstraints(graph).forEach(main::warn);
    JobExecutionResult job =
        Jobs.submit(graph.environment(), name, () -> output.write(graph, lossy));
    boolean detached = Jobs.isDetached(graph.environment());
    if (detached) {
      output.leaveToJob();
      main.report(
          "The job goes on, and "
              + Storage.name(output.target())
              + " is written only if it succeeds.");
    } else {
      output.warnings(job).forEach(main::warn);
    }
    return !detached;
  }

  ExecutionEnvironment newEnvironment() {
    ExecutionEnvironment environment =
        cluster == null ? remoteEnvironment() : cluster.newEnvironment();
    if (parallelism != null) {
      environment.setParallelism(parallelism);
    }
    return environment;
  }

  /** Opens the graph in a new environment. */
  SplitGraph open() {
    SplitGraph graph = opening.apply(newEnvironment());
    graph.notices().forEach(main::warn);
    return graph;
  }

  private ExecutionEnvironment remoteEnvironment() {
    ExecutionEnvironment environment = ExecutionEnvironment.getExecutionEnvironment();
    // Flink itself gives a batch job no second attempt.
    if (environment
        .getConfiguration()
        .getOptional(RestartStrategyOptions.RESTART_STRATEGY)
        .isEmpty()) {
      environment.setRestartStrategy(
          RestartStrategies.fixedDelayRestart(RESTARTS, RESTART_DELAY_MILLIS));
    }

    return environment;
  }

  @Override
  public void close() {
    if (cluster != null) {
      cluster.close();
    }
  }
}
