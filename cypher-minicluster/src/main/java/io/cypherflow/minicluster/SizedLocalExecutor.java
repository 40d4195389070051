package io.cypherflow.minicluster;

import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.Plan;
import org.apache.flink.client.deployment.executors.LocalExecutor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.apache.flink.core.execution.PipelineExecutor;
import org.apache.flink.core.execution.PipelineExecutorFactory;

/**
 * Runs the jobs of a {@code LocalEnvironment} as Flink does, but with the memory that each needs.
 * Flink's 128 MB are shared by as many slots as there are cores. What a program has set stays.
 */
public final class SizedLocalExecutor implements PipelineExecutorFactory {
  static final String NAME = "cypherflow-local";

  /** A program's shaded jar may have lost the file that names this service. */
  static boolean isRegistered() {
    return new DefaultExecutorServiceLoader().getExecutorNames().anyMatch(NAME::equals);
  }

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public boolean isCompatibleWith(Configuration settings) {
    return NAME.equals(settings.get(DeploymentOptions.TARGET));
  }

  @Override
  public PipelineExecutor getExecutor(Configuration unused) {
    return (pipeline, given, loader) -> {
      Configuration settings = sized(given, (Plan) pipeline);
      return LocalExecutor.create(settings).execute(pipeline, settings, loader);
    };
  }

  private static Configuration sized(Configuration given, Plan plan) {
    MemoryDemand demand = MemoryDemand.of(plan, given);
    int slots =
        given.getOptional(TaskManagerOptions.NUM_TASK_SLOTS).orElse(plan.getMaximumParallelism());
    Map<String, String> sizes =
        new HashMap<>(Sizing.FLINKS_LOCAL.forJob(demand, Math.max(1, slots)).settings());
    // The least and the most network memory go together.
    boolean ownNetwork =
        given.keySet().stream()
            .anyMatch(
                key ->
                    key.matches(
                        "taskmanager\\.(memory\\.network|network\\.memory|network\\.numberOfBuffers).*"));
    sizes
        .keySet()
        .removeIf(key -> given.containsKey(key) || (ownNetwork && key.contains("network")));
    Configuration settings = Configuration.fromMap(sizes);
    settings.addAll(given);
    demand.requireManaged(
        settings.get(TaskManagerOptions.MANAGED_MEMORY_SIZE).getBytes(),
        slots,
        settings.get(TaskManagerOptions.MEMORY_SEGMENT_SIZE).getBytes());
    return settings;
  }
}
