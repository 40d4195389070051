package io.cypherflow.minicluster;

import java.util.concurrent.Callable;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.Plan;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.NettyShuffleEnvironmentOptions;
import org.apache.flink.core.fs.Path;

/**
 * Runs each job on one {@link EmbeddedCluster}. Flink's local environment starts a new one each
 * time.
 */
public final class EmbeddedEnvironment extends ExecutionEnvironment {
  private final EmbeddedCluster cluster;

  EmbeddedEnvironment(EmbeddedCluster cluster) {
    this.cluster = cluster;
    getConfiguration()
        .set(
            NettyShuffleEnvironmentOptions.NETWORK_SORT_SHUFFLE_MIN_BUFFERS,
            MemoryDemand.PAGES_PER_BLOCKING_RESULT);
  }

  @Override
  public JobExecutionResult execute(String name) throws Exception {
    return prepare(name).call();
  }

  /** Takes the sinks, and gives what runs their job. Other threads may build theirs meanwhile. */
  Callable<JobExecutionResult> prepare(String name) {
    cluster.warmUp();
    Plan plan = createProgramPlan(name);
    return () -> {
      JobExecutionResult result = cluster.run(MemoryDemand.of(plan, getConfiguration()));
      lastJobExecutionResult = result;
      return result;
    };
  }

  /** A folder that goes when the cluster is closed. */
  public Path scratch() {
    return cluster.scratch();
  }
}
