package io.cypherflow.flow;

import static io.cypherflow.embedding.EmbeddingType.ROWS;
import static java.util.Objects.requireNonNull;

import io.cypherflow.plan.Operator.JoinStrategy;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.AbstractRichFunction;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.FlatJoinFunction;
import org.apache.flink.api.common.functions.GroupReduceFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.operators.Order;
import org.apache.flink.api.common.operators.base.JoinOperatorBase.JoinHint;
import org.apache.flink.api.common.operators.base.PartitionOperatorBase.PartitionMethod;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.CoGroupOperator;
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
    return Chain.of(input, name, (task, table) -> handler.create());
  }

  /** Passes the rows on, and counts them in the job's accumulator of this name. */
  public static DataSet<byte[]> count(DataSet<byte[]> input, String accumulator) {
    return Chain.of(
        input,
        "Count",
        (task, table) -> {
          LongCounter rows = task.getLongCounter(accumulator);
          return (row, out) -> {
            rows.add(1);
            out.collect(row);
          };
        });
  }

  /** Makes one task's handler, given the table. */
  public interface TableUser extends Serializable {
    RowHandler create(LookupTable table);
  }

  /** Broadcasts a table, and handles the input's rows where they are. */
  public static DataSet<byte[]> lookUp(
      DataSet<byte[]> input, Keyed table, String name, TableUser handler) {
    RowKey key = table.key();
    DataSet<byte[]> blocks =
        flatMap(table.rows(), "Pack", () -> new LookupTable.Packer(key.open()));
    return Chain.withTable(input, blocks, name, (task, built) -> handler.create(built.get()));
  }

  /** Declares that several operators will read the rows, which must then be computed only once. */
  public static void share(DataSet<byte[]> rows) {
    if (rows instanceof Chain chain) {
      chain.share();
    }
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
      RowKey key = left.key();
      return lookUp(
          left.rows(), right, name, table -> new Probe(table, key.open(), outer, handler.create()));
    }
    JoinHint hint =
        switch (strategy) {
          case HASH_LEFT -> JoinHint.REPARTITION_HASH_FIRST;
          case HASH_RIGHT -> JoinHint.REPARTITION_HASH_SECOND;
          default -> JoinHint.REPARTITION_SORT_MERGE;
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

  private static final class Probe implements RowHandler {
    private final LookupTable table;
    private final UnaryOperator<byte[]> keys;
    private final boolean outer;
    private final PairHandler pairs;

    /** The same array for the same entry, so that its values are not decoded again. */
    private byte[] match = {};

    private long matched;

    Probe(LookupTable table, UnaryOperator<byte[]> keys, boolean outer, PairHandler pairs) {
      this.table = table;
      this.keys = keys;
      this.outer = outer;
      this.pairs = pairs;
    }

    @Override
    public void handle(byte[] row, Collector<byte[]> out) {
      long entry = table.first(keys.apply(row));
      if (entry == 0 && outer) {
        pairs.handle(row, null, out);
      }
      for (; entry != 0; entry = table.next(entry)) {
        if (entry != matched) {
          match = table.row(entry);
          matched = entry;
        }
        pairs.handle(row, match, out);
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
