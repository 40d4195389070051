package io.cypherflow.flow;

import java.util.IdentityHashMap;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.BulkIterationResultSet;

/**
 * Two passes of Flink's optimizer visit an operator once for each path from a sink to it, so a
 * dataflow whose branches keep meeting again costs them exponential time. This counts those visits.
 */
public final class OptimizerWork {
  private final IdentityHashMap<DataSet<?>, Double> visits = new IdentityHashMap<>();

  private OptimizerWork() {}

  /** At least so many, for each path from a sink to the data set. */
  public static double visitsBelow(DataSet<?> data) {
    return new OptimizerWork().visits(data);
  }

  private double visits(DataSet<?> data) {
    Double known = visits.get(data);
    if (known == null) {
      known = 1.0;
      for (DataSet<?> input :
          data instanceof BulkIterationResultSet<?> iteration
              ? List.of(iteration.getIterationHead())
              : Flows.inputsOf(data)) {
        known += visits(input);
      }
      visits.put(data, known);
    }
    return known;
  }
}
