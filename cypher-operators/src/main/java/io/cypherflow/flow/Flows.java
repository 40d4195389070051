package io.cypherflow.flow;

import static io.cypherflow.serializer.EmbeddingType.ROWS;

import io.cypherflow.aggregate.RangeShuffle;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.kernel.CoGroupKernel;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.flink.api.common.functions.Partitioner;
import org.apache.flink.api.common.operators.Keys;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.CollectionInputFormat;
import org.apache.flink.api.java.operators.BulkIterationResultSet;
import org.apache.flink.api.java.operators.CoGroupOperator;
import org.apache.flink.api.java.operators.DataSource;
import org.apache.flink.api.java.operators.DeltaIterationResultSet;
import org.apache.flink.api.java.operators.GroupReduceOperator;
import org.apache.flink.api.java.operators.MapPartitionOperator;
import org.apache.flink.api.java.operators.NoOpOperator;
import org.apache.flink.api.java.operators.PartitionOperator;
import org.apache.flink.api.java.operators.SingleInputOperator;
import org.apache.flink.api.java.operators.TwoInputOperator;
import org.apache.flink.api.java.operators.UdfOperator;
import org.apache.flink.api.java.operators.UnionOperator;
import org.apache.flink.api.java.operators.UnsortedGrouping;
import org.jspecify.annotations.Nullable;

/**
 * Builds Flink operators over rows. It calls their constructors, because {@code DataSet}'s methods
 * serialize every part of a function's closure on its own, which is quadratic in an expression.
 * They also take a stack trace for each operator's name, which a small statement notices.
 */
public final class Flows {
  /** For a sort, where only the cluster knows how many tasks there are. */
  private static final int USUAL_RANGES = 128;

  private static final Partitioner<byte[]> BY_ADDRESS =
      (key, tasks) -> (int) ByteSink.INTS.get(key, 0) % tasks;

  private Flows() {}

  public static DataSet<byte[]> of(ExecutionEnvironment environment, List<byte[]> rows) {
    TypeSerializer<byte[]> serializer =
        ROWS.createSerializer(environment.getConfig().getSerializerConfig());
    return new DataSource<>(
        environment, new CollectionInputFormat<>(rows, serializer), ROWS, "Cypher");
  }

  public static DataSet<byte[]> union(DataSet<byte[]> first, DataSet<byte[]> second) {
    return new UnionOperator<>(first, second, "Cypher");
  }

  public static DataSet<byte[]> flatMap(
      DataSet<byte[]> input, String name, PerTask<Kernel> kernel) {
    return Chain.over(input).then(name, task -> kernel.create()).build();
  }

  /**
   * Handles the rows of each key. Without a key all rows are one group, in one task and without a
   * sort, if there are any.
   */
  public static DataSet<byte[]> group(
      DataSet<byte[]> input, @Nullable RowKey key, String name, PerTask<GroupKernel> kernel) {
    return group(
        input, key, null, name, new KernelFunction.EachGroup(task -> kernel.create(), null));
  }

  public static DataSet<byte[]> group(
      DataSet<byte[]> input,
      @Nullable RowKey key,
      @Nullable RowKey order,
      String name,
      KernelFunction.EachGroup function) {
    if (key == null) {
      return new GroupReduceOperator<>(input, ROWS, function, name).name(name);
    }
    UnsortedGrouping<byte[]> groups = new UnsortedGrouping<>(input, Selector.keys(key));
    return new GroupReduceOperator<>(
            order == null ? groups : groups.sortGroup(new Selector(order), Order.ASCENDING),
            ROWS,
            function,
            name)
        .name(name);
  }

  /** Handles the rows that two inputs have for each key. */
  public static DataSet<byte[]> coGroup(
      DataSet<byte[]> left,
      RowKey leftKey,
      DataSet<byte[]> right,
      RowKey rightKey,
      String name,
      PerTask<CoGroupKernel> kernel) {
    return new CoGroupOperator<>(
            left,
            right,
            Selector.keys(leftKey),
            Selector.keys(rightKey),
            new KernelFunction.EachCoGroup(task -> kernel.create(), null),
            ROWS,
            null,
            name)
        .name(name);
  }

  /** Sends each block of a {@link ShuffleWriter} to the task that it names. */
  public static DataSet<byte[]> deliver(DataSet<byte[]> blocks) {
    return blocks.getExecutionEnvironment() instanceof CollectionEnvironment
        ? blocks
        : deliver(blocks, BY_ADDRESS);
  }

  private static PartitionOperator<byte[]> deliver(
      DataSet<byte[]> blocks, Partitioner<byte[]> address) {
    Keys.SelectorFunctionKeys<byte[], byte[]> keys = Selector.keys(ShuffleWriter.ADDRESS);
    return new PartitionOperator<>(blocks, keys, address, keys.getKeyType(), "Deliver");
  }

  /**
   * Has each of so many tasks handle all blocks that are addressed to it at once, even if there are
   * none.
   */
  public static DataSet<byte[]> eachTask(
      DataSet<byte[]> blocks, int tasks, String name, Opener<GroupKernel> kernel) {
    DataSet<byte[]> delivered = deliver(blocks, BY_ADDRESS).setParallelism(tasks);
    return new MapPartitionOperator<>(delivered, ROWS, new KernelFunction.EachTask(kernel), name)
        .name(name)
        .setParallelism(tasks);
  }

  /** Gives each task one range of the rows, sorted. The first task has the first range. */
  public static Chain sortedRanges(Chain rows, RowKey order) {
    Branches all = Branches.of(rows);
    DataSet<byte[]> samples =
        all.read().then("Sample", task -> RangeShuffle.sampler(order.open())).build();
    int parallelism = samples.getExecutionEnvironment().getParallelism();
    int ranges = parallelism > 0 ? parallelism : USUAL_RANGES;
    DataSet<byte[]> blocks =
        all.read()
            .then(
                "Send by range",
                task ->
                    RangeShuffle.sender(
                        order.open(),
                        task.broadcast(0, (pages, memory) -> RangeShuffle.bounds(pages, ranges))),
                List.of(samples),
                null)
            .build();
    return Chain.over(
            deliver(
                blocks,
                (key, tasks) -> (int) ((long) (int) ByteSink.INTS.get(key, 0) * tasks / ranges)))
        .then("Sort", task -> SortRows.ofBlocks());
  }

  /** All that a data set is computed from directly, with its broadcast inputs. */
  public static List<DataSet<?>> inputsOf(DataSet<?> data) {
    List<DataSet<?>> inputs = new ArrayList<>();
    if (data instanceof SingleInputOperator<?, ?, ?> operator) {
      inputs.add(operator.getInput());
    } else if (data instanceof TwoInputOperator<?, ?, ?, ?> operator) {
      Collections.addAll(inputs, operator.getInput1(), operator.getInput2());
    } else if (data instanceof NoOpOperator<?> placeholder) {
      inputs.add(placeholder.getInput());
    } else if (data instanceof BulkIterationResultSet<?> loop) {
      Collections.addAll(inputs, loop.getIterationHead(), loop.getNextPartialSolution());
    } else if (data instanceof DeltaIterationResultSet<?, ?> loop) {
      Collections.addAll(
          inputs,
          loop.getIterationHead().getInitialSolutionSet(),
          loop.getIterationHead().getInitialWorkset(),
          loop.getNextSolutionSet(),
          loop.getNextWorkset());
    }
    if (data instanceof UdfOperator<?> function) {
      inputs.addAll(function.getBroadcastSets().values());
    }
    return inputs;
  }
}
