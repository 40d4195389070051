package io.cypherflow.flow;

import static io.cypherflow.embedding.EmbeddingType.ROWS;

import io.cypherflow.plan.Operator.JoinStrategy;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.AbstractRichFunction;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.CrossFunction;
import org.apache.flink.api.common.functions.FlatJoinFunction;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.GroupReduceFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.operators.base.CrossOperatorBase.CrossHint;
import org.apache.flink.api.common.operators.base.JoinOperatorBase.JoinHint;
import org.apache.flink.api.common.operators.base.PartitionOperatorBase.PartitionMethod;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.CoGroupOperator;
import org.apache.flink.api.java.operators.CrossOperator;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.operators.GroupReduceOperator;
import org.apache.flink.api.java.operators.JoinOperator;
import org.apache.flink.api.java.operators.PartitionOperator;
import org.apache.flink.api.java.operators.SortPartitionOperator;
import org.apache.flink.api.java.operators.UnsortedGrouping;
import org.apache.flink.api.java.operators.join.JoinType;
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
    return new FlatMapOperator<>(input, ROWS, new EachRow(handler), name).name(name);
  }

  public static DataSet<byte[]> join(
      Keyed left,
      Keyed right,
      boolean outer,
      JoinStrategy strategy,
      String name,
      PerTask<PairHandler> handler) {
    JoinHint hint =
        switch (strategy) {
          case BROADCAST_LEFT -> JoinHint.BROADCAST_HASH_FIRST;
          case BROADCAST_RIGHT -> JoinHint.BROADCAST_HASH_SECOND;
          case HASH_LEFT -> JoinHint.REPARTITION_HASH_FIRST;
          case HASH_RIGHT -> JoinHint.REPARTITION_HASH_SECOND;
          case SORT_MERGE -> JoinHint.REPARTITION_SORT_MERGE;
        };
    JoinType type = outer ? JoinType.LEFT_OUTER : JoinType.INNER;
    return new JoinOperator.EquiJoin<>(
            left.rows(),
            right.rows(),
            left.key().keys(),
            right.key().keys(),
            new EachPair(handler),
            ROWS,
            hint,
            name,
            type)
        .name(name);
  }

  /** Every pair of rows. The handler emits at most one row for a pair. */
  public static DataSet<byte[]> cross(
      DataSet<byte[]> large, DataSet<byte[]> small, String name, PerTask<PairHandler> handler) {
    DataSet<byte[]> marked =
        new CrossOperator<>(
                large, small, new EveryPair(handler), ROWS, CrossHint.SECOND_IS_SMALL, name)
            .name(name);
    return flatMap(
        marked,
        "Drop rejected pairs",
        () ->
            (row, out) -> {
              if (row.length > 0) {
                out.collect(row);
              }
            });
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

  private abstract static class Task<T> extends AbstractRichFunction {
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

  private static final class EachRow extends Task<RowHandler>
      implements FlatMapFunction<byte[], byte[]> {
    private static final long serialVersionUID = 1;

    private transient @Nullable Collector<byte[]> output;

    EachRow(PerTask<RowHandler> factory) {
      super(factory);
    }

    @Override
    public void flatMap(byte[] row, Collector<byte[]> out) {
      // Flink also closes a function whose task has failed, and then nothing may be emitted.
      output = null;
      handler.handle(row, out);
      output = out;
    }

    /**
     * Unlike a map-partition, a flat-map is chained, and its output is still open at this point.
     */
    @Override
    public void close() {
      Collector<byte[]> out = output;
      output = null;
      if (out != null) {
        handler.finish(out);
      }
    }
  }

  private static final class EachPair extends Task<PairHandler>
      implements FlatJoinFunction<byte[], byte[], byte[]> {
    private static final long serialVersionUID = 1;

    EachPair(PerTask<PairHandler> factory) {
      super(factory);
    }

    @Override
    public void join(byte[] left, byte @Nullable [] right, Collector<byte[]> out) {
      handler.handle(left, right, out);
    }
  }

  /** A cross must give a row for each pair, so an empty one stands for none. */
  private static final class EveryPair extends Task<PairHandler>
      implements CrossFunction<byte[], byte[], byte[]> {
    private static final long serialVersionUID = 1;
    private static final byte[] REJECTED = {};

    EveryPair(PerTask<PairHandler> factory) {
      super(factory);
    }

    @Override
    public byte[] cross(byte[] left, byte[] right) {
      List<byte[]> result = new ArrayList<>(1);
      handler.handle(left, right, new ListCollector<>(result));
      // A row without columns gets a byte that nothing reads.
      return result.isEmpty() ? REJECTED : result.get(0).length > 0 ? result.get(0) : new byte[1];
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
      handler.handle(rows, out);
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
      handler.handle(left, right, out);
    }
  }
}
