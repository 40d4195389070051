package io.cypherflow.flow;

import io.cypherflow.serializer.EmbeddingType;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import org.apache.flink.api.common.io.GenericInputFormat;
import org.apache.flink.api.common.operators.base.PartitionOperatorBase.PartitionMethod;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.DataSource;
import org.apache.flink.api.java.operators.PartitionOperator;
import org.apache.flink.core.io.GenericInputSplit;

/**
 * The numbers of some pieces of work, such as ranges of files. The flat-map that does the work is
 * chained to this source, so each task asks for its next piece when it is free.
 */
public final class WorkItems extends DataSource<byte[]> {
  public WorkItems(ExecutionEnvironment environment, int count) {
    super(environment, new Numbers(count), EmbeddingType.ROWS, "Cypher");
    name("Work items");
  }

  public static int number(byte[] item) {
    return (int) ByteSink.INTS.get(item, 0);
  }

  /**
   * The items for a consumer that is not chained, whose first task would else take them all. One
   * task deals them out, and the rebalance keeps the consumer from inheriting that parallelism.
   */
  public DataSet<byte[]> dealtInTurn() {
    return new PartitionOperator<>(setParallelism(1), PartitionMethod.REBALANCE, "Deal in turn");
  }

  private static final class Numbers extends GenericInputFormat<byte[]> {
    private static final long serialVersionUID = 1;

    private final int count;
    private int next;
    private int step;

    Numbers(int count) {
      this.count = count;
    }

    /** A lone task need not ask the job manager for each item. */
    @Override
    public GenericInputSplit[] createInputSplits(int tasks) {
      GenericInputSplit[] splits = new GenericInputSplit[tasks == 1 ? 1 : count];
      Arrays.setAll(splits, i -> new GenericInputSplit(i, splits.length));
      return splits;
    }

    @Override
    public void open(GenericInputSplit split) {
      next = split.getSplitNumber();
      step = split.getTotalNumberOfSplits();
    }

    @Override
    public boolean reachedEnd() {
      return next >= count;
    }

    @Override
    public byte[] nextRecord(byte[] reuse) {
      next += step;
      return new ByteSink().writeInt(next - step).toArray();
    }
  }
}
