package io.cypherflow.minicluster;

import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.values.Cancellation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.ArchivedExecutionGraph;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A Flink cluster inside this JVM, for many jobs, one at a time. It listens on loopback only.
 * Interrupting the thread that waits for a job cancels that job.
 */
public final class EmbeddedCluster implements AutoCloseable {
  /** Sees how a job that takes a while gets on. */
  public interface Watcher {
    void running(long tasksDone, long tasks);

    void ended();
  }

  private static final String LOOPBACK = "127.0.0.1";

  /** Flink keeps a result and some timers of every job for good, so a new cluster takes over. */
  private static final int JOBS_PER_START = 200;

  /** A cluster that has broken down may never finish closing. */
  private static final int PATIENCE_SECONDS = 5;

  private final int parallelism;
  private final WorkFolder scratch = WorkFolder.temporary("cluster");
  private Sizing sizing;
  private CompletableFuture<LeanCluster> started;
  private int jobs;
  private @Nullable Watcher watcher;

  /** Starts in the background, so that the first query can be planned meanwhile. */
  public EmbeddedCluster(int parallelism) {
    this.parallelism = parallelism;

    sizing = Sizing.usual(parallelism);
    started = start();
  }

  public ExecutionEnvironment newEnvironment() {
    ExecutionEnvironment environment = new EmbeddedEnvironment(this);
    environment.setParallelism(parallelism);
    return environment;
  }

  public void watch(Watcher progress) {
    watcher = progress;
  }

  synchronized JobExecutionResult run(MemoryDemand demand) throws Exception {
    JobGraph job = demand.job();
    Sizing needed = sizing.forJob(demand, parallelism);
    if (!needed.equals(sizing) || jobs == JOBS_PER_START || current().breakdown().isDone()) {
      stop();
      jobs = 0;
      sizing = needed;
      started = start();
    }
    Cancellation.check();
    jobs++;
    LeanCluster cluster = current();
    CompletableFuture<JobResult> result =
        cluster.submitJob(job).thenCompose(accepted -> cluster.requestJobResult(job.getJobID()));
    // No result comes from a cluster that has broken down.
    cluster.breakdown().watch(result::completeExceptionally);
    try {
      return await(result, job.getJobID()).toJobExecutionResult(getClass().getClassLoader());
    } catch (InterruptedException | OutOfMemoryError e) {
      cancel(cluster, job.getJobID(), result);
      throw e;
    } finally {
      if (watcher != null) {
        watcher.ended();
      }
    }
  }

  /** A full heap can cost the cluster any of its threads, and then the job never ends. */
  private static void cancel(LeanCluster cluster, JobID job, CompletableFuture<JobResult> result) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!result.isDone() && System.nanoTime() < deadline) {
      // The job may not have started yet, or may have ended meanwhile.
      endsWithin(
          CompletableFuture.allOf(cluster.cancelJob(job).exceptionally(failure -> null), result),
          1);
    }
    if (!result.isDone()) {
      cluster.breakdown().report(new TimeoutException("A job could not be cancelled"));
    }
  }

  /** It waits in this thread, since a timer's thread may have died too. */
  private static boolean endsWithin(Future<?> work, int seconds) {
    boolean interrupted = Thread.interrupted();
    try {
      work.get(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
    } catch (ExecutionException | TimeoutException e) {
      LoggerFactory.getLogger(EmbeddedCluster.class).debug("The cluster has not answered", e);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return work.isDone();
  }

  private JobResult await(CompletableFuture<JobResult> result, JobID job)
      throws InterruptedException, ExecutionException {
    HeapWatch heap = null;
    while (true) {
      try {
        return result.get(1, TimeUnit.SECONDS);
      } catch (TimeoutException e) {
        heap = heap == null ? new HeapWatch(Duration.ofSeconds(PATIENCE_SECONDS)) : heap;
        if (heap.isStuck()) {
          throw new OutOfMemoryError("the heap stays full");
        }
        Future<? extends ArchivedExecutionGraph> state =
            watcher == null
                ? null
                : current().getArchivedExecutionGraph(job).exceptionally(failure -> null);
        ArchivedExecutionGraph graph = state != null && endsWithin(state, 1) ? state.get() : null;
        if (watcher != null && graph != null) {
          List<ExecutionState> tasks = new ArrayList<>();
          graph.getAllExecutionVertices().forEach(task -> tasks.add(task.getExecutionState()));
          watcher.running(tasks.stream().filter(ExecutionState::isTerminal).count(), tasks.size());
        }
      }
    }
  }

  /** The tasks of a recent job, with their states and what they have read and written. */
  public ArchivedExecutionGraph describe(JobID job) {
    return current().getArchivedExecutionGraph(job).join();
  }

  LeanCluster current() {
    return started.join();
  }

  private CompletableFuture<LeanCluster> start() {
    Map<String, String> settings = settings();
    Callable<LeanCluster> starting =
        () -> {
          LeanCluster cluster =
              new LeanCluster(
                  new MiniClusterConfiguration.Builder()
                      .setConfiguration(Configuration.fromMap(settings))
                      .setNumSlotsPerTaskManager(parallelism)
                      .build(),
                  new Breakdown());
          cluster.start();
          return cluster;
        };
    return CompletableFuture.supplyAsync(
        () -> Jobs.run(starting), task -> new Thread(task, "cypherflow-start").start());
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(sizing.settings());
    Stream.of(
            "rest.bind-address",
            "rest.address",
            "jobmanager.bind-host",
            "jobmanager.rpc.address",
            "taskmanager.bind-host",
            "taskmanager.host")
        .forEach(key -> settings.put(key, LOOPBACK));
    settings.put("rest.bind-port", "0");
    settings.put("web.submit.enable", "false");
    settings.put("security.delegation.tokens.enabled", "false");
    Stream.of("io.tmp.dirs", "web.tmpdir")
        .forEach(key -> settings.put(key, Storage.name(scratch.path())));
    settings.put("slotmanager.requirement-check.delay", "0ms");
    // One JVM cannot lose touch with itself, but a long collection pause would look as if it had.
    settings.put("heartbeat.timeout", "1d");
    settings.put("pekko.ask.timeout", "10min");
    settings.put("task.cancellation.interval", StockFlink.INTERRUPT_EVERY_MILLIS + "ms");

    settings.put(
        "taskmanager.network.sort-shuffle.min-buffers",
        "" + MemoryDemand.PAGES_PER_BLOCKING_RESULT);
    return settings;
  }

  private void stop() {
    LeanCluster cluster = Jobs.run(this::current);
    int patience = cluster.breakdown().isDone() ? PATIENCE_SECONDS : 3 * PATIENCE_SECONDS;
    endsWithin(cluster.closeAsync(), patience);
  }

  @Override
  public void close() {
    try {
      stop();
    } finally {
      scratch.close();
    }
  }
}
