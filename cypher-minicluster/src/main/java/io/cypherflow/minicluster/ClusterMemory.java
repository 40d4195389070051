package io.cypherflow.minicluster;

import io.cypherflow.CypherException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.client.deployment.StandaloneClusterId;
import org.apache.flink.client.deployment.executors.RemoteExecutor;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.rest.messages.ClusterConfigurationInfoHeaders;
import org.apache.flink.runtime.rest.messages.EmptyMessageParameters;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;
import org.apache.flink.runtime.rest.messages.MessageHeaders;
import org.apache.flink.runtime.rest.messages.ResponseBody;
import org.apache.flink.runtime.rest.messages.taskmanager.TaskManagerInfo;
import org.apache.flink.runtime.rest.messages.taskmanager.TaskManagersHeaders;
import org.apache.flink.runtime.taskexecutor.TaskExecutorMemoryConfiguration;
import org.slf4j.LoggerFactory;

/**
 * Asks a standalone cluster what memory it has, before a job goes there. Flink itself finds a
 * shortage only as the tasks start, and would try the job again as often as it may.
 */
public final class ClusterMemory {
  private static final int PATIENCE_SECONDS = 10;

  private ClusterMemory() {}

  /**
   * Refuses the job of the environment's sinks, and drops those, if no task manager could run it.
   */
  public static void requireEnough(ExecutionEnvironment environment) throws InterruptedException {
    Configuration settings = environment.getConfiguration();
    if (!RemoteExecutor.NAME.equals(settings.get(DeploymentOptions.TARGET))) {
      return;
    }
    List<TaskManagerInfo> managers;
    Map<String, String> theirs = new HashMap<>();
    try (RestClusterClient<StandaloneClusterId> cluster =
        new RestClusterClient<>(settings, StandaloneClusterId.getInstance())) {
      managers = List.copyOf(ask(cluster, TaskManagersHeaders.getInstance()).getTaskManagerInfos());
      ask(cluster, ClusterConfigurationInfoHeaders.getInstance())
          .forEach(entry -> theirs.put(entry.getKey(), entry.getValue()));
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      LoggerFactory.getLogger(ClusterMemory.class).info("The cluster does not tell its memory", e);
      return;
    }
    long page =
        Configuration.fromMap(theirs).get(TaskManagerOptions.MEMORY_SEGMENT_SIZE).getBytes();
    try {
      check(
          MemoryDemand.of(environment.createProgramPlan("Cypherflow", false), settings),
          managers,
          page);
    } catch (CypherException e) {
      environment.createProgramPlan("Cypherflow", true);
      throw e;
    }
  }

  private static <T extends ResponseBody> T ask(
      RestClusterClient<?> cluster,
      MessageHeaders<EmptyRequestBody, T, EmptyMessageParameters> question)
      throws InterruptedException, ExecutionException, TimeoutException {
    return cluster
        .sendRequest(question, EmptyMessageParameters.getInstance(), EmptyRequestBody.getInstance())
        .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  /** Where task managers differ, or more must be on their way, nothing is sure. */
  private static void check(MemoryDemand demand, List<TaskManagerInfo> managers, long page) {
    if (managers.stream()
            .map(it -> List.of(it.getNumberSlots(), it.getMemoryConfiguration()))
            .distinct()
            .count()
        != 1) {
      return;
    }
    int slots = managers.get(0).getNumberSlots();
    int parallelism = demand.job().getMaximumParallelism();
    TaskExecutorMemoryConfiguration memory = managers.get(0).getMemoryConfiguration();
    if (parallelism <= slots * managers.size()
        && memory.getManagedMemoryTotal() != null
        && memory.getNetworkMemory() != null) {
      demand.requireManaged(memory.getManagedMemoryTotal(), slots, page);
      demand.requireNetwork(
          memory.getNetworkMemory(),
          (parallelism + managers.size() - 1) / managers.size(),
          Math.min(slots, parallelism),
          page);
    }
  }
}
