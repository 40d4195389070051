package io.cypherflow.flow;

import static io.cypherflow.embedding.EmbeddingType.ROWS;

import io.cypherflow.CypherException;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.values.Cancellation;
import org.apache.flink.api.common.functions.FlatJoinFunction;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.operators.Keys;
import org.apache.flink.api.common.operators.base.JoinOperatorBase.JoinHint;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.JoinOperator;
import org.apache.flink.api.java.operators.MapOperator;
import org.apache.flink.api.java.operators.join.JoinType;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.typeutils.TupleTypeInfo;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a join that has shuffled both inputs. Flink forgets a partitioning that came from a
 * key selector, so the join pairs each row with its key and declares that it forwards it. A next
 * join on the same key then takes those pairs, with no shuffle and no sort.
 */
final class PartitionedJoin extends MapOperator<Tuple2<byte[], byte[]>, byte[]> {
  private final RowKey key;

  private PartitionedJoin(DataSet<Tuple2<byte[], byte[]>> pairs, RowKey key) {
    super(pairs, ROWS, pair -> pair.f1, "Cypher");
    this.key = key;
    name("Drop the key");
  }

  static DataSet<byte[]> of(
      Flows.Keyed left,
      Flows.Keyed right,
      boolean outer,
      JoinStrategy strategy,
      String name,
      PerTask<Flows.PairHandler> handler) {
    JoinHint hint =
        switch (strategy) {
          case HASH_LEFT -> JoinHint.REPARTITION_HASH_FIRST;
          case HASH_RIGHT -> JoinHint.REPARTITION_HASH_SECOND;
          default -> JoinHint.REPARTITION_SORT_MERGE;
        };
    TypeInformation<Tuple2<byte[], byte[]>> type = pairType(left.key());
    Keys<Tuple2<byte[], byte[]>> first = new Keys.ExpressionKeys<>(0, type);
    return new PartitionedJoin(
        new JoinOperator.EquiJoin<>(
                pairs(left),
                pairs(right),
                first,
                first,
                new EachPair(handler),
                type,
                hint,
                name,
                outer ? JoinType.LEFT_OUTER : JoinType.INNER)
            .withForwardedFieldsFirst("f0")
            .name(name),
        left.key());
  }

  private static DataSet<Tuple2<byte[], byte[]>> pairs(Flows.Keyed input) {
    RowKey key = input.key();
    if (input.rows() instanceof PartitionedJoin before && before.key.hasSameMeaningAs(key)) {
      return before.getInput();
    }
    MapFunction<byte[], Tuple2<byte[], byte[]>> addKey = row -> Tuple2.of(key.getKey(row), row);
    return new MapOperator<>(input.rows(), pairType(key), addKey, "Cypher").name("Add the key");
  }

  private static TypeInformation<Tuple2<byte[], byte[]>> pairType(RowKey key) {
    return new TupleTypeInfo<>(key.getProducedType(), ROWS);
  }

  private static final class EachPair extends Flows.Task<Flows.PairHandler>
      implements FlatJoinFunction<
          Tuple2<byte[], byte[]>, Tuple2<byte[], byte[]>, Tuple2<byte[], byte[]>> {
    EachPair(PerTask<Flows.PairHandler> factory) {
      super(factory);
    }

    @Override
    public void join(
        Tuple2<byte[], byte[]> left,
        @Nullable Tuple2<byte[], byte[]> right,
        Collector<Tuple2<byte[], byte[]>> out) {
      Cancellation.check();
      try {
        handler.handle(left.f1, right == null ? null : right.f1, new WithKey(left.f0, out));
      } catch (CypherException | OutOfMemoryError | StackOverflowError e) {
        throw Restarts.forbid(e);
      }
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record WithKey(byte[] key, Collector<Tuple2<byte[], byte[]>> out)
      implements Collector<byte[]> {
    @Override
    public void collect(byte[] row) {
      out.collect(Tuple2.of(key, row));
    }

    @Override
    public void close() {}
  }
}
