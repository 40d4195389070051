package io.cypherflow.flow;

import static io.cypherflow.embedding.EmbeddingType.ROWS;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.plan.Operator.JoinStrategy;
import java.util.List;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.AbstractRichFunction;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.GroupReduceFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.operators.base.PartitionOperatorBase.PartitionMethod;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.CoGroupOperator;
import org.apache.flink.api.java.operators.GroupReduceOperator;
import org.apache.flink.api.java.operators.PartitionOperator;
import org.apache.flink.api.java.operators.SortPartitionOperator;
import org.apache.flink.api.java.operators.UnsortedGrouping;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Builds Flink operators over rows. It calls their constructors, because {@code DataSet}'s methods
 * serialize every part of a function's closure on its own, which is quadratic in an expression.
 */
public final class Flows {
  /** Handles a pair of rows. In an outer join, the right one is null for a row without a match. */
  public interface PairHandler {
    void handle(byte[] left, byte @Nullable [] right, Collector<byte[]> out);
  }

  /** Handles all rows with one key. */
  public interface GroupHandler {
    void handle(Iterable<byte[]> rows, Collector<byte[]> out);
  }

  /** Handles the rows of two inputs that have one key. */
  public interface CoGroupHandler {
    void handle(Iterable<byte[]> left, Iterable<byte[]> right, Collector<byte[]> out);
  }

  /** One input of a join. */
  public record Keyed(DataSet<byte[]> rows, RowKey key) {}

  private Flows() {}

  public static DataSet<byte[]> of(ExecutionEnvironment environment, List<byte[]> rows) {
    return environment.fromCollection(rows, ROWS);
  }

  public static DataSet<byte[]> flatMap(
      DataSet<byte[]> input, String name, PerTask<RowHandler> handler) {
    return Chain.of(input, name, task -> handler.create());
  }

  /** Passes the rows on, and counts them in the job's accumulator of this name. */
  public static DataSet<byte[]> count(DataSet<byte[]> input, String accumulator) {
    return Chain.of(
        input,
        "Count",
        task -> {
          LongCounter rows = task.context().getLongCounter(accumulator);
          return (row, out) -> {
            rows.add(1);
            out.collect(row);
          };
        });
  }

  public static DataSet<byte[]> join(
      Keyed left,
      Keyed right,
      boolean outer,
      JoinStrategy strategy,
      String name,
      PerTask<PairHandler> handler) {
    if (strategy == JoinStrategy.BROADCAST_LEFT) {
      return join(
          right, left, false, JoinStrategy.BROADCAST_RIGHT, name, () -> swapped(handler.create()));
    } else if (strategy == JoinStrategy.BROADCAST_RIGHT) {
      return Lookups.join(left, new Lookups.Table(right), outer, name, handler);
    }
    return PartitionedJoin.of(left, right, outer, strategy, name, handler);
  }

  private static PairHandler swapped(PairHandler handler) {
    return (right, left, out) -> handler.handle(requireNonNull(left), right, out);
  }

  /**
   * Handles all rows as one group, in one task and without a sort. Nothing happens if there are
   * none.
   */
  public static DataSet<byte[]> all(
      DataSet<byte[]> input, String name, PerTask<GroupHandler> handler) {
    return new GroupReduceOperator<>(input, ROWS, new EachGroup(handler), name).name(name);
  }

  /** Handles each group, with its rows sorted by {@code order} if there is one. */
  public static DataSet<byte[]> group(
      Keyed input, @Nullable RowKey order, String name, PerTask<GroupHandler> handler) {
    UnsortedGrouping<byte[]> groups = new UnsortedGrouping<>(input.rows(), input.key().keys());
    return new GroupReduceOperator<>(
            order == null ? groups : groups.sortGroup(order, Order.ASCENDING),
            ROWS,
            new EachGroup(handler),
            name)
        .name(name);
  }

  public static DataSet<byte[]> partitionByRange(DataSet<byte[]> rows, RowKey order) {
    return new PartitionOperator<>(rows, PartitionMethod.RANGE, order.keys(), "Partition by range");
  }

  public static DataSet<byte[]> sortEachPartition(DataSet<byte[]> rows, RowKey order) {
    return new SortPartitionOperator<>(rows, order.keys(), Order.ASCENDING, "Sort").name("Sort");
  }

  public static DataSet<byte[]> coGroup(
      Keyed left, Keyed right, String name, PerTask<CoGroupHandler> handler) {
    return new CoGroupOperator<>(
            left.rows(),
            right.rows(),
            left.key().keys(),
            right.key().keys(),
            new EachCoGroup(handler),
            ROWS,
            null,
            name)
        .name(name);
  }

  /** A function that makes its handler when its task starts. */
  abstract static class Task<T> extends AbstractRichFunction {
    private static final long serialVersionUID = 1;

    private final PerTask<T> factory;
    transient T handler;

    Task(PerTask<T> factory) {
      this.factory = factory;
    }

    @Override
    public final void open(OpenContext context) {
      handler = factory.create();
    }
  }

  private static final class EachGroup extends Task<GroupHandler>
      implements GroupReduceFunction<byte[], byte[]> {
    private static final long serialVersionUID = 1;

    EachGroup(PerTask<GroupHandler> factory) {
      super(factory);
    }

    @Override
    public void reduce(Iterable<byte[]> rows, Collector<byte[]> out) {
      try {
        handler.handle(rows, out);
      } catch (CypherException | OutOfMemoryError | StackOverflowError e) {
        throw Restarts.forbid(e);
      }
    }
  }

  private static final class EachCoGroup extends Task<CoGroupHandler>
      implements CoGroupFunction<byte[], byte[], byte[]> {
    private static final long serialVersionUID = 1;

    EachCoGroup(PerTask<CoGroupHandler> factory) {
      super(factory);
    }

    @Override
    public void coGroup(Iterable<byte[]> left, Iterable<byte[]> right, Collector<byte[]> out) {
      try {
        handler.handle(left, right, out);
      } catch (CypherException | OutOfMemoryError | StackOverflowError e) {
        throw Restarts.forbid(e);
      }
    }
  }
}
