package io.cypherflow.minicluster;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.values.Cancellation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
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
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.ArchivedExecutionGraph;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A Flink cluster inside this JVM, for many jobs. It starts when the first needs it, and listens on
 * loopback only. Interrupting the thread that waits for a job cancels that job.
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

  /** So many jobs of full parallelism run side by side, if the network's pages suffice. */
  private static final int SIDE_BY_SIDE = 4;

  private final int parallelism;
  private volatile @Nullable Watcher watcher;

  // All that follows is guarded by this object.
  private @Nullable WorkFolder scratch;
  private Sizing sizing;
  private @Nullable CompletableFuture<LeanCluster> started;
  private int jobs;
  private boolean closed;
  private final List<MemoryDemand> running = new ArrayList<>();

  /** Jobs are admitted in turn, so that one which needs the cluster to itself gets it. */
  private final Deque<Thread> waiting = new ArrayDeque<>();

  public EmbeddedCluster(int parallelism) {
    this.parallelism = parallelism;
    sizing = Sizing.usual(parallelism);
  }

  /** Starts it in the background, unless it has been. */
  synchronized CompletableFuture<LeanCluster> starting() {
    if (closed) {
      throw new CypherException(ErrorKind.EXECUTION_ERROR, "The embedded cluster has been closed");
    }
    started = started != null ? started : start();
    return started;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The job reports a failure to start.
  void warmUp() {
    starting();
  }

  public synchronized boolean isStarted() {
    return started != null;
  }

  synchronized Path scratch() {
    scratch = scratch != null ? scratch : WorkFolder.temporary("cluster");
    return scratch.path();
  }

  public ExecutionEnvironment newEnvironment() {
    ExecutionEnvironment environment = new EmbeddedEnvironment(this);
    environment.setParallelism(parallelism);
    return environment;
  }

  public void watch(Watcher progress) {
    watcher = progress;
  }

  JobExecutionResult run(MemoryDemand demand) throws Exception {
    LeanCluster cluster = admit(demand);
    try {
      return run(demand.job(), cluster);
    } finally {
      synchronized (this) {
        running.removeIf(it -> it.job().getJobID().equals(demand.job().getJobID()));
        notifyAll();
      }
    }
  }

  private synchronized LeanCluster admit(MemoryDemand demand) throws InterruptedException {
    waiting.add(Thread.currentThread());
    try {
      while (!Thread.currentThread().equals(waiting.peek())
          || !(running.isEmpty() || fitsBeside(demand))) {
        wait();
      }
      if (needsRestart(demand)) {
        stop();
        jobs = 0;
        sizing = sizing.forJob(demand, parallelism);
      }
      Cancellation.check();
      LeanCluster cluster = current();
      jobs++;
      running.add(demand);
      return cluster;
    } finally {
      waiting.remove(Thread.currentThread());
      notifyAll();
    }
  }

  private boolean needsRestart(MemoryDemand demand) {
    return !sizing.forJob(demand, parallelism).equals(sizing)
        || jobs >= JOBS_PER_START
        || current().breakdown().isDone();
  }

  private boolean fitsBeside(MemoryDemand demand) {
    List<MemoryDemand> all = Stream.concat(running.stream(), Stream.of(demand)).toList();
    return !needsRestart(demand)
        && all.stream().mapToInt(it -> it.job().getMaximumParallelism()).sum()
            <= SIDE_BY_SIDE * parallelism
        && all.stream().mapToLong(MemoryDemand::networkPages).sum() * sizing.page()
            <= sizing.network();
  }

  private JobExecutionResult run(JobGraph job, LeanCluster cluster) throws Exception {
    CompletableFuture<JobResult> result =
        cluster.submitJob(job).thenCompose(accepted -> cluster.requestJobResult(job.getJobID()));
    // No result comes from a cluster that has broken down.
    cluster.breakdown().watch(result::completeExceptionally);
    try {
      return await(cluster, result, job.getJobID())
          .toJobExecutionResult(getClass().getClassLoader());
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

  private JobResult await(LeanCluster cluster, CompletableFuture<JobResult> result, JobID job)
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
                : cluster.getArchivedExecutionGraph(job).exceptionally(failure -> null);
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
    return starting().join();
  }

  private CompletableFuture<LeanCluster> start() {
    Map<String, String> settings = settings();
    Callable<LeanCluster> starting =
        () -> {
          LeanCluster cluster =
              new LeanCluster(
                  new MiniClusterConfiguration.Builder()
                      .setConfiguration(Configuration.fromMap(settings))
                      .setNumSlotsPerTaskManager(SIDE_BY_SIDE * parallelism)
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
    // Each slot has its share, and takes none of it until a sort or a hash table asks.
    settings.put("taskmanager.memory.managed.size", SIDE_BY_SIDE * sizing.managed() + "b");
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
        .forEach(key -> settings.put(key, Storage.name(scratch())));
    settings.put("slotmanager.requirement-check.delay", "0ms");
    // A task that starts before its producer asks again after this time, which doubles. Flink's
    // 100 ms are longer than many whole jobs.
    settings.put("taskmanager.network.request-backoff.initial", "1");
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
    CompletableFuture<LeanCluster> earlier = started;
    started = null;
    if (earlier == null) {
      return;
    }
    LeanCluster cluster = Jobs.run(earlier::join);
    int patience = cluster.breakdown().isDone() ? PATIENCE_SECONDS : 3 * PATIENCE_SECONDS;
    endsWithin(cluster.closeAsync(), patience);
  }

  @Override
  public synchronized void close() {
    closed = true;
    try {
      stop();
    } finally {
      if (scratch != null) {
        scratch.close();
      } else {
        // A run whose jobs were all small has made no folder, and so has not looked for old ones.
        WorkFolder.sweepTemporaries();
      }
    }
  }
}
