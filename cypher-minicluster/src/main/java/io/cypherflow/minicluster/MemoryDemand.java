package io.cypherflow.minicluster;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.Plan;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.optimizer.DataStatistics;
import org.apache.flink.optimizer.Optimizer;
import org.apache.flink.optimizer.plan.BulkIterationPlanNode;
import org.apache.flink.optimizer.plan.Channel;
import org.apache.flink.optimizer.plan.OptimizedPlan;
import org.apache.flink.optimizer.plan.PlanNode;
import org.apache.flink.optimizer.plantranslate.JobGraphGenerator;
import org.apache.flink.runtime.jobgraph.DistributionPattern;
import org.apache.flink.runtime.jobgraph.JobEdge;
import org.apache.flink.runtime.jobgraph.JobGraph;

/**
 * How many pages a job needs. Every shuffle needs one for each pair of tasks, and every sort or
 * hash table some of its own. The generous figures size a cluster, and the least ones refuse a job.
 */
record MemoryDemand(OptimizedPlan plan, JobGraph job) {
  /** What a blocking exchange writes through, in the clusters that we start. */
  static final int PAGES_PER_BLOCKING_RESULT = 32;

  /**
   * An iteration clears its whole share of a slot's memory before its first round, which can take
   * longer than all rounds. What a round gives beyond that share spills.
   */
  private static final double MOST_FOR_ITERATION = 1.0 / 12;

  private static final int PAGES_PER_OPERATOR = 48;
  private static final int LEAST_FOR_HASH_TABLE = 33;
  private static final int LEAST_FOR_SORT = 12;

  static MemoryDemand of(Plan program, Configuration settings) {
    Optimizer optimizer = new Optimizer(new DataStatistics(), settings);
    if (program.getDefaultParallelism() > 0) {
      optimizer.setDefaultParallelism(program.getDefaultParallelism());
    }
    OptimizedPlan plan = optimizer.compile(program);
    for (PlanNode node : plan.getAllNodes()) {
      if (node instanceof BulkIterationPlanNode) {
        node.setRelativeMemoryPerSubtask(
            Math.min(node.getRelativeMemoryPerSubTask(), MOST_FOR_ITERATION));
      }
    }
    return new MemoryDemand(plan, new JobGraphGenerator(settings).compileJobGraph(plan));
  }

  /** For all slots together. */
  long networkPages() {
    long pages =
        edges()
            .mapToLong(
                edge -> {
                  long producers = producers(edge);
                  long consumers = edge.getTarget().getParallelism();
                  long channels =
                      isShuffle(edge) ? producers * consumers : Math.max(producers, consumers);
                  return channels
                      + producers * (isBlocking(edge) ? PAGES_PER_BLOCKING_RESULT : 1)
                      + 2 * consumers;
                })
            .sum();
    return pages + pages / 4;
  }

  long managedPagesPerSlot() {
    return pagesPerSlot(node -> PAGES_PER_OPERATOR, PAGES_PER_OPERATOR, PAGES_PER_OPERATOR);
  }

  /**
   * The optimizer gives each operator and input a share of the slot, which must come to so many
   * pages.
   */
  private long pagesPerSlot(ToIntFunction<PlanNode> operator, int sort, int dam) {
    long pages = 0;
    for (PlanNode node : plan.getAllNodes()) {
      pages = Math.max(pages, whole(operator.applyAsInt(node), node.getRelativeMemoryPerSubTask()));
      for (Channel input : node.getInputs()) {
        pages =
            Math.max(
                pages,
                Math.max(
                    whole(sort, input.getRelativeMemoryLocalStrategy()),
                    whole(dam, input.getRelativeTempMemory())));
      }
    }
    return pages;
  }

  private static long whole(int part, double share) {
    return share > 0 ? (long) Math.ceil(part / share) : 0;
  }

  /** Refuses a task manager on which the job is sure to fail. */
  void requireManaged(long bytes, int slots, long page) {
    long least =
        pagesPerSlot(
            node ->
                node.getDriverStrategy().name().contains("HYBRIDHASH") ? LEAST_FOR_HASH_TABLE : 0,
            LEAST_FOR_SORT,
            0);
    if (bytes / slots / page < least) {
      throw shortage(
          "managed",
          bytes,
          "taskmanager.memory.managed.size",
          managedPagesPerSlot() * slots * page,
          "give it fewer slots");
    }
  }

  /** The same, if it runs between so many and so many of the job's slots. */
  void requireNetwork(long bytes, int fewestSlots, int mostSlots, long page) {
    // Tasks that wait for a blocking result do not all run at once.
    if (edges().noneMatch(MemoryDemand::isBlocking)) {
      LongSummaryStatistics pages =
          IntStream.rangeClosed(fewestSlots, mostSlots)
              .mapToLong(this::leastNetworkPages)
              .summaryStatistics();
      if (bytes / page < pages.getMin()) {
        throw shortage(
            "network",
            bytes,
            "taskmanager.memory.network.min and .max",
            2 * pages.getMax() * page,
            "lower the parallelism");
      }
    }
  }

  /** Only operators of full parallelism are sure to have a task in every slot. */
  private long leastNetworkPages(int slots) {
    int parallelism = job.getMaximumParallelism();
    return edges()
        .filter(
            edge ->
                producers(edge) == parallelism && edge.getTarget().getParallelism() == parallelism)
        .mapToLong(
            edge -> slots * (isShuffle(edge) ? parallelism + 2 + 2L * (parallelism - slots) : 3))
        .sum();
  }

  private static CypherException shortage(
      String kind, long has, String setting, long enough, String otherwise) {
    return new CypherException(
        ErrorKind.EXECUTION_ERROR,
        "A task manager's "
            + (has >> 20)
            + " MB of "
            + kind
            + " memory are too little for this job, so it was not started. Set "
            + setting
            + " to "
            + (1 + (enough >> 20))
            + "m, or "
            + otherwise
            + ".");
  }

  private Stream<JobEdge> edges() {
    return Arrays.stream(job.getVerticesAsArray()).flatMap(vertex -> vertex.getInputs().stream());
  }

  private static int producers(JobEdge edge) {
    return edge.getSource().getProducer().getParallelism();
  }

  private static boolean isShuffle(JobEdge edge) {
    return edge.getDistributionPattern() == DistributionPattern.ALL_TO_ALL;
  }

  private static boolean isBlocking(JobEdge edge) {
    return edge.getSource().getResultType().isBlockingOrBlockingPersistentResultPartition();
  }
}
