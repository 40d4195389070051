package io.cypherflow.minicluster;

import org.apache.flink.api.common.ExecutionMode;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.LocalEnvironment;
import org.apache.flink.client.deployment.executors.LocalExecutor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.NettyShuffleEnvironmentOptions;
import org.apache.flink.configuration.TaskManagerOptions;

/** Changes those defaults of an environment under which even a small query would fail or stall. */
public final class StockFlink {
  /** A mini cluster gives a blocking result 16 buffers, and a real one 512. */
  private static final int AFFORDABLE_BUFFERS = 64;

  /**
   * An iteration's tail can swallow the interrupt that cancels it, and the next would come after 30
   * s.
   */
  static final long INTERRUPT_EVERY_MILLIS = 250;

  private StockFlink() {}

  public static void prepare(ExecutionEnvironment environment) {
    Configuration settings = environment.getConfiguration();
    if (!settings.contains(TaskManagerOptions.TASK_CANCELLATION_INTERVAL)
        && environment.getConfig().getTaskCancellationInterval()
            == TaskManagerOptions.TASK_CANCELLATION_INTERVAL.defaultValue().toMillis()) {
      environment.getConfig().setTaskCancellationInterval(INTERRUPT_EVERY_MILLIS);
    }
    boolean local = environment instanceof LocalEnvironment;
    if (local
        && LocalExecutor.NAME.equals(settings.get(DeploymentOptions.TARGET))
        && SizedLocalExecutor.isRegistered()) {
      settings.set(DeploymentOptions.TARGET, SizedLocalExecutor.NAME);
    }
    // Where a dataflow branches and joins again, Flink makes every branch a blocking result, and
    // two of those fill a default task manager with four slots. Without them it still puts dams
    // between the branches, and so does Branches.
    boolean costly =
        settings
                .getOptional(NettyShuffleEnvironmentOptions.NETWORK_SORT_SHUFFLE_MIN_BUFFERS)
                .map(buffers -> buffers > AFFORDABLE_BUFFERS)
                .orElse(!local)
            && !settings.contains(
                NettyShuffleEnvironmentOptions.NETWORK_SORT_SHUFFLE_MIN_PARALLELISM);
    if (costly && environment.getConfig().getExecutionMode() == ExecutionMode.PIPELINED) {
      environment.getConfig().setExecutionMode(ExecutionMode.PIPELINED_FORCED);
    }
  }
}
