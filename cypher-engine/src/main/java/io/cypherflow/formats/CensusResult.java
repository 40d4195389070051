package io.cypherflow.formats;

import io.cypherflow.build.Census;
import io.cypherflow.build.Inventory;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.source.FlinkGraph;
import java.util.List;
import java.util.UUID;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;

/** Brings a graph's {@link Census} to the client, for a graph that is not being stored. */
public final class CensusResult {
  private final String name = "census-" + UUID.randomUUID();

  /**
   * Runs a job, together with any sinks that the graph's environment has.
   *
   * @param strict whether two elements with one id are an error
   */
  public static Inventory of(FlinkGraph graph, boolean strict) {
    CensusResult census = new CensusResult();
    return census.read(
        Jobs.await(graph.environment(), "Cypherflow census", () -> census.addSink(graph, strict)));
  }

  void addSink(FlinkGraph graph, boolean strict) {
    Census.of(graph, null, strict)
        .output(new Sink(name))
        .name("Report the census")
        .setParallelism(1);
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
