package io.cypherflow.minicluster;

import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.configuration.NettyShuffleEnvironmentOptions;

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
    lastJobExecutionResult =
        cluster.run(MemoryDemand.of(createProgramPlan(name), getConfiguration()));
    return lastJobExecutionResult;
  }
}
