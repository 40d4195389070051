package io.cypherflow.minicluster;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.flow.PrivateFields;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.LocalEnvironment;
import org.apache.flink.api.java.operators.DataSink;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.JobListener;
import org.apache.flink.util.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Runs Flink jobs, and reports their failures as Cypher's. */
public final class Jobs {
  /** The environments that tell {@link #SUBMITTED} of their jobs. */
  private static final Set<ExecutionEnvironment> WATCHED =
      Collections.newSetFromMap(Collections.synchronizedMap(new WeakHashMap<>()));

  private static final ThreadLocal<@Nullable JobClient> SUBMITTED = new ThreadLocal<>();

  private Jobs() {}

  /**
   * Whether {@code execute()} returns before the job has run, as under {@code flink run -d} and
   * from the web interface.
   */
  public static boolean isDetached(ExecutionEnvironment environment) {
    Configuration settings = environment.getConfiguration();
    return settings.contains(DeploymentOptions.TARGET) && !settings.get(DeploymentOptions.ATTACHED);
  }

  /** Whether its tasks run in this JVM, and so see its temporary files. */
  public static boolean isInThisJvm(ExecutionEnvironment environment) {
    return environment instanceof LocalEnvironment
        || environment instanceof EmbeddedEnvironment
        || environment instanceof CollectionEnvironment;
  }

  /** Refuses what needs the client to see the end of a job, where it would not. */
  public static void requireAttached(ExecutionEnvironment environment, String what) {
    if (isDetached(environment)) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          what
              + " must come back to the client, and a detached job has none. Submit it with `flink run` and without -d, or have the job write a graph or a sink of its own.");
    }
  }

  /** Runs a job to its end. See {@link #submit}. */
  public static JobExecutionResult await(
      ExecutionEnvironment environment, String name, Runnable addSinks) {
    requireAttached(environment, "The result of a " + name);
    return submit(environment, name, addSinks);
  }

  /**
   * The same without the sinks that a program has added and not run yet, which stay for its own
   * job.
   */
  public static JobExecutionResult awaitAlone(
      ExecutionEnvironment environment, String name, Runnable addSinks) {
    requireAttached(environment, "The result of a " + name);
    return execute(environment, name, addSinks, true);
  }

  /**
   * Runs some new sinks together with those that the environment has. An interrupt cancels the job.
   */
  public static JobExecutionResult submit(
      ExecutionEnvironment environment, String name, Runnable addSinks) {
    return execute(environment, name, addSinks, false);
  }

  public static boolean hasSinks(ExecutionEnvironment environment) {
    return !sinksOf(environment).isEmpty();
  }

  private static List<DataSink<?>> sinksOf(ExecutionEnvironment environment) {
    return PrivateFields.read(ExecutionEnvironment.class, "sinks", environment);
  }

  /**
   * An environment keeps its sinks in one plain list, so threads take turns to build their jobs.
   */
  private static JobExecutionResult execute(
      ExecutionEnvironment environment, String name, Runnable addSinks, boolean alone) {
    Callable<JobExecutionResult> job;
    synchronized (environment) {
      List<DataSink<?>> sinks = sinksOf(environment);
      List<DataSink<?>> others = alone ? List.copyOf(sinks) : List.of();
      sinks.removeAll(others);
      try {
        job =
            run(
                () -> {
                  StockFlink.prepare(environment);
                  addSinks.run();
                  if (environment instanceof EmbeddedEnvironment embedded) {
                    return embedded.prepare(name);
                  }
                  ClusterMemory.requireEnough(environment);
                  JobExecutionResult result = executeOrCancel(environment, name);
                  return () -> result;
                });
      } finally {
        if (alone) {
          sinks.clear();
          sinks.addAll(others);
        }
      }
    }
    return run(job);
  }

  /** Flink lets a job go on when the thread that waits for it is interrupted. */
  private static JobExecutionResult executeOrCancel(ExecutionEnvironment environment, String name)
      throws Exception {
    if (WATCHED.add(environment)) {
      environment.registerJobListener(
          new JobListener() {
            @Override
            public void onJobSubmitted(@Nullable JobClient job, @Nullable Throwable failure) {
              SUBMITTED.set(job);
            }

            @Override
            public void onJobExecuted(
                @Nullable JobExecutionResult result, @Nullable Throwable failure) {}
          });
    }
    SUBMITTED.remove();
    try {
      return environment.execute(name);
    } catch (Exception e) {
      JobClient job = SUBMITTED.get();
      if (job != null && ExceptionUtils.findThrowable(e, InterruptedException.class).isPresent()) {
        job.cancel().exceptionally(alreadyEnded -> null).join();
        Thread.currentThread().interrupt();
      }
      throw e;
    } finally {
      SUBMITTED.remove();
    }
  }

  public static <T> T run(Callable<T> job) {
    try {
      return job.call();
    } catch (Exception | OutOfMemoryError | StackOverflowError e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw failure(e);
    }
  }

  /** The Cypher failure behind an exception, or else one that says what has run out. */
  public static CypherException failure(Throwable thrown) {
    return CypherException.causeOf(thrown)
        .orElseGet(
            () -> new CypherException(ErrorKind.EXECUTION_ERROR, explain(thrown), null, thrown));
  }

  private static String explain(Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    // A failure that has crossed the network may have only its text left.
    String cause = root.toString();
    Matcher buffers =
        Pattern.compile("(?s)Insufficient number of network buffers.*set to (\\d+) of (\\d+) bytes")
            .matcher(cause);
    if (cause.contains("OutOfMemoryError")) {
      return "The query ran out of memory ("
          + cause
          + "). Each list, and the values of each percentile, must fit in the heap. Make them smaller, or give the JVM more (-Xmx, and on a cluster taskmanager.memory.task.heap.size).";
    } else if (buffers.find()) {
      long megabytes = Long.parseLong(buffers.group(1)) * Long.parseLong(buffers.group(2)) >> 20;
      return "A task manager has too little network memory for this job, "
          + megabytes
          + " MB. Set taskmanager.memory.network.min and .max to "
          + 4 * megabytes
          + "m, or lower the parallelism.";
    } else if (cause.matches("(?s).*Too (few memory segments|little memory provided).*")) {
      return "A slot has too little managed memory for this job's joins and sorts. Set taskmanager.memory.managed.size to 256m for each slot, or split the query.";
    } else if (cause.contains("StackOverflowError")) {
      return "The query, or a value in it, nests too deep for the JVM's stack (-Xss).";
    } else if (cause.matches("(?is).*record.*(exceeds the maximum size|too large|too long).*")) {
      return "A row is too large to be sorted or joined in the memory at hand. Make its lists smaller, or give Flink more managed memory; the command line takes that from the heap (-Xmx).";
    } else if (cause.contains("No space left on device")) {
      return "A disk is full: that of the output, or that of the temporary files (java.io.tmpdir, and on a cluster io.tmp.dirs).";
    } else if (root instanceof java.io.NotSerializableException) {
      return "A function of the job cannot be sent to its tasks, since it holds a "
          + root.getMessage()
          + ", which is not Serializable.";
    } else if (root instanceof ConcurrentModificationException) {
      return "Another thread has added a sink to this ExecutionEnvironment while a job was built. Flink's environment is not thread-safe: synchronize on it around your own sinks and execute().";
    }
    return "The Flink job failed: " + cause;
  }
}
