package io.cypherflow.formats;

import io.cypherflow.build.BulkLoader;
import io.cypherflow.build.Inventory;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.source.FlinkGraph;
import java.util.List;
import java.util.UUID;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.configuration.Configuration;

/** Computes the statistics of a graph that is not being stored, and brings them to the client. */
public final class StatisticsJob {
  private static final String JOB = "Cypherflow load";

  private final String name = "inventory-" + UUID.randomUUID();

  /**
   * Runs a job, together with any sinks that the graph's environment has.
   *
   * @param strict whether two elements with one id are an error
   */
  public static Inventory of(FlinkGraph graph, boolean strict) {
    DataSet<byte[]> inventory = BulkLoader.of(graph, null, strict);
    StatisticsJob job = new StatisticsJob();
    return job.read(Jobs.await(graph.environment(), JOB, () -> job.addSink(inventory)));
  }

  /** Runs any dataflow of a {@link BulkLoader} by itself, and gives its inventory. */
  public static Inventory alone(DataSet<byte[]> inventory) {
    StatisticsJob job = new StatisticsJob();
    return job.read(
        Jobs.awaitAlone(inventory.getExecutionEnvironment(), JOB, () -> job.addSink(inventory)));
  }

  void addSink(DataSet<byte[]> inventory) {
    inventory.output(new Sink(name)).name("Report the inventory").setParallelism(1);
  }

  Inventory read(JobExecutionResult job) {
    return Inventory.read(job.<List<byte[]>>getAccumulatorResult(name).get(0), 0);
  }

  private static final class Sink extends RichOutputFormat<byte[]> {
    private static final long serialVersionUID = 1;
    private final String name;

    Sink(String name) {
      this.name = name;
    }

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(int task, int tasks) {}

    @Override
    public void writeRecord(byte[] inventory) {
      ListAccumulator<byte[]> result = new ListAccumulator<>();
      result.add(inventory);
      getRuntimeContext().addAccumulator(name, result);
    }

    @Override
    public void close() {}
  }
}
