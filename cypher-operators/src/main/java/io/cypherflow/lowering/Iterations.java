package io.cypherflow.lowering;

import io.cypherflow.flow.Flows;
import io.cypherflow.serializer.EmbeddingType;
import java.io.Serializable;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.aggregators.ConvergenceCriterion;
import org.apache.flink.api.common.aggregators.LongSumAggregator;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.operators.IterativeDataSet;
import org.apache.flink.types.LongValue;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * A bulk iteration that ends when a round leaves no row active.
 *
 * <p>It counts with an aggregator. An iteration with a termination data set cannot feed the static
 * side of another on a cluster, and users chain queries with each other and with Gelly.
 */
public final class Iterations {
  /** Whether a row asks for another round. */
  public interface Activity extends Serializable {
    boolean of(byte[] row);
  }

  private static final String COUNTER = "active rows";

  private Iterations() {}

  /**
   * Repeats a round.
   *
   * @param constant what each round reads besides the rows of the last
   */
  public static DataSet<byte[]> run(
      DataSet<byte[]> start,
      @Nullable DataSet<byte[]> constant,
      int maxRounds,
      String name,
      Activity activity,
      UnaryOperator<DataSet<byte[]>> round) {
    // The start gets an empty input that is made of the constant, so that the constant is computed
    // before the loop. Otherwise an iteration behind the constant breaks both executors: the
    // collection environment runs it in mid-round and clears this loop's aggregators, and the
    // optimizer visits it twice and fails on its termination criterion.
    DataSet<byte[]> first =
        constant == null
            ? start
            : start.union(Flows.flatMap(constant, "Compute first", () -> (row, out) -> {}));
    IterativeDataSet<byte[]> loop = first.iterate(maxRounds);
    loop.name(name);
    loop.registerAggregationConvergenceCriterion(
        COUNTER, new LongSumAggregator(), new NoneActive());
    return loop.closeWith(
        new FlatMapOperator<>(
            round.apply(loop), EmbeddingType.ROWS, new CountActive(activity), "Count active rows"));
  }

  private static final class CountActive extends RichFlatMapFunction<byte[], byte[]> {
    private static final long serialVersionUID = 1;

    private final Activity activity;
    private transient LongSumAggregator counter;

    CountActive(Activity activity) {
      this.activity = activity;
    }

    @Override
    public void open(OpenContext context) {
      counter = getIterationRuntimeContext().getIterationAggregator(COUNTER);
    }

    @Override
    public void flatMap(byte[] row, Collector<byte[]> out) {
      counter.aggregate(activity.of(row) ? 1 : 0);
      out.collect(row);
    }
  }

  private static final class NoneActive implements ConvergenceCriterion<LongValue> {
    private static final long serialVersionUID = 1;

    @Override
    public boolean isConverged(int round, LongValue active) {
      return active.getValue() == 0;
    }
  }
}
