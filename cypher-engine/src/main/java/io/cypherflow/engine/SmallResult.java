package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.flow.Restarts;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.minicluster.SmallJobs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** Carries rows to the client inside the job's result, for when the two share no file system. */
public final class SmallResult {
  /** Well below the 10 MB that one of Flink's messages may have by default. */
  private static final long MAX_BYTES = 8 << 20;

  private final String name = "rows-" + UUID.randomUUID();

  /**
   * Runs a job with any sinks that its environment has. Without any, a small one is tried here
   * first.
   */
  public static List<byte[]> fetch(DataSet<byte[]> rows, boolean small, String job) {
    List<byte[]> tried =
        small && !Jobs.hasSinks(rows.getExecutionEnvironment()) ? SmallJobs.attempt(rows) : null;
    SmallResult result = new SmallResult();
    return tried != null
        ? tried
        : Jobs.await(rows.getExecutionEnvironment(), job, () -> result.write(rows))
            .getAccumulatorResult(result.name);
  }

  public void write(DataSet<byte[]> rows) {
    write(
        rows,
        "The result is too large to return from a cluster, which takes "
            + (MAX_BYTES >> 20)
            + " MB. Add a LIMIT, or write it to a shared file system (--output).");
  }

  /** Takes the message for too many rows. */
  public void write(DataSet<byte[]> rows, String tooLarge) {
    // One task takes all rows, so that the limit is the whole result's.
    boolean remote = !(rows.getExecutionEnvironment() instanceof CollectionEnvironment);
    rows.output(new Sink(name, remote ? MAX_BYTES : Long.MAX_VALUE, tooLarge))
        .name("Return the result")
        .setParallelism(1);
  }

  public void read(
      JobExecutionResult job, @Nullable UnaryOperator<byte[]> order, Consumer<byte[]> consumer) {
    read(job.<List<byte[]>>getAccumulatorResult(name), order, consumer);
  }

  static void read(
      List<byte[]> rows, @Nullable UnaryOperator<byte[]> order, Consumer<byte[]> consumer) {
    if (order == null) {
      rows.forEach(consumer);
    } else {
      rows.stream()
          .map(row -> Map.entry(order.apply(row), row))
          .sorted(Map.Entry.comparingByKey(Arrays::compareUnsigned))
          .forEachOrdered(entry -> consumer.accept(entry.getValue()));
    }
  }

  private static final class Sink extends RichOutputFormat<byte[]> {
    private static final long serialVersionUID = 1;

    /** About what Java's serialization adds to an array. */
    private static final int OVERHEAD = 10;

    private final String name;
    private final long maxBytes;
    private final String tooLarge;
    private final ListAccumulator<byte[]> rows = new ListAccumulator<>();
    private long room;

    Sink(String name, long maxBytes, String tooLarge) {
      this.tooLarge = tooLarge;
      this.name = name;
      this.maxBytes = maxBytes;
    }

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(int task, int tasks) {
      room = maxBytes;
    }

    @Override
    public void writeRecord(byte[] row) {
      room -= row.length + OVERHEAD;
      if (room < 0) {
        throw Restarts.forbid(new CypherException(ErrorKind.EXECUTION_ERROR, tooLarge));
      }
      rows.add(row);
    }

    /** Added last, or every heartbeat would carry the rows so far. */
    @Override
    public void close() {
      if (room >= 0 && getRuntimeContext().getAccumulator(name) == null) {
        getRuntimeContext().addAccumulator(name, rows);
      }
    }
  }
}
