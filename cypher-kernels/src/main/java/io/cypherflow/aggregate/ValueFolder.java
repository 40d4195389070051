package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.values.ByteSink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns one task's values of the {@code DISTINCT} aggregates of the only group into one partial
 * state.
 */
public final class ValueFolder implements Kernel {
  private final Accumulator[] accumulators;
  private byte @Nullable [] sample;

  public ValueFolder(Aggregate aggregate) {
    accumulators = Combiner.start(List.copyOf(aggregate.aggregations().values()));
  }

  @Override
  public void handle(byte[] partial, Output out) {
    sample = partial;
    PartialAggregate.read(partial).addTo(accumulators);
  }

  @Override
  public void finish(Output out) {
    if (sample != null) {
      out.collect(
          PartialAggregate.ofStates(
              new ByteSource(sample, 0).readSized(),
              PartialAggregate.read(sample).carried(),
              accumulators,
              new ByteSink()));
    }
  }
}
