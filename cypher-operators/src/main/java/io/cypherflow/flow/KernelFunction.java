package io.cypherflow.flow;

import io.cypherflow.kernel.CoGroupKernel;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.values.Cancellation;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.AbstractRichFunction;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.FlatJoinFunction;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.GroupReduceFunction;
import org.apache.flink.api.common.functions.MapPartitionFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * The one place where a kernel becomes a Flink function. It is opened when its task starts, and
 * what it throws is marked so that no cluster tries it again.
 */
public abstract class KernelFunction<K> extends AbstractRichFunction {
  private final Opener<K> opener;
  private final @Nullable String counter;
  private final @Nullable String origin = Origins.current();
  private transient FlinkTask task;
  private transient Adapter adapter;
  transient K kernel;

  /** The kernel's rows are counted if a counter is named. */
  KernelFunction(Opener<K> opener, @Nullable String counter) {
    this.opener = opener;
    this.counter = counter;
  }

  @Override
  public final void open(OpenContext context) {
    task = new FlinkTask(getRuntimeContext());
    adapter = new Adapter(counter == null ? null : task.counter(counter));
    kernel = Restarts.guarded(origin, () -> opener.open(task));
  }

  final void run(Consumer<byte[]> out, Consumer<Output> work) {
    adapter.target = out;
    Restarts.guarded(
        origin,
        () -> {
          work.accept(adapter);
          return adapter;
        });
  }

  @Override
  public void close() {
    if (task != null) {
      task.release();
    }
  }

  private static final class Adapter implements Output {
    private final @Nullable Runnable counter;
    private final @Nullable TrialBudget budget = TrialBudget.current();
    private Consumer<byte[]> target = row -> {};

    Adapter(@Nullable Runnable counter) {
      this.counter = counter;
    }

    @Override
    public void collect(byte[] row) {
      if (counter != null) {
        counter.run();
      }
      if (budget != null) {
        budget.spend(row);
      }
      target.accept(row);
    }

    @Override
    public boolean takesAllRows() {
      return true;
    }
  }

  /** What a {@link Kernel} is for rows, for any input. */
  interface InputKernel<I> {
    void handle(I input, Output out);

    void finish(Output out);
  }

  static final class EachInput<I> extends KernelFunction<InputKernel<I>>
      implements FlatMapFunction<I, byte[]> {
    /** Null until an input has been handled, and after one has failed. */
    private transient @Nullable Collector<byte[]> output;

    EachInput(Opener<InputKernel<I>> opener) {
      super(opener, null);
    }

    @Override
    public void flatMap(I input, Collector<byte[]> out) {
      output = null;
      run(out::collect, rows -> kernel.handle(input, rows));
      output = out;
    }

    /**
     * A flat-map's output is still open here. Flink also closes a function whose task has failed.
     */
    @Override
    public void close() {
      Collector<byte[]> out = output;
      output = null;
      try {
        if (out != null) {
          run(out::collect, kernel::finish);
        }
      } finally {
        super.close();
      }
    }
  }

  /** Its rows keep their key, so that the next join may leave them where they are. */
  public static final class EachPair extends KernelFunction<PairKernel>
      implements FlatJoinFunction<
          Tuple2<byte[], byte[]>, Tuple2<byte[], byte[]>, Tuple2<byte[], byte[]>> {
    public EachPair(Opener<PairKernel> opener, @Nullable String counter) {
      super(opener, counter);
    }

    @Override
    public void join(
        Tuple2<byte[], byte[]> left,
        @Nullable Tuple2<byte[], byte[]> right,
        Collector<Tuple2<byte[], byte[]>> out) {
      Cancellation.check();
      run(
          row -> out.collect(Tuple2.of(left.f0, row)),
          rows -> kernel.handle(left.f1, right == null ? null : right.f1, rows));
    }
  }

  /** Gives a kernel the rows of each key. */
  public static final class EachGroup extends KernelFunction<GroupKernel>
      implements GroupReduceFunction<byte[], byte[]> {
    public EachGroup(Opener<GroupKernel> opener, @Nullable String counter) {
      super(opener, counter);
    }

    @Override
    public void reduce(Iterable<byte[]> group, Collector<byte[]> out) {
      run(out::collect, rows -> kernel.handle(group, rows));
    }
  }

  static final class EachTask extends KernelFunction<GroupKernel>
      implements MapPartitionFunction<byte[], byte[]> {
    private static final long serialVersionUID = 1;

    EachTask(Opener<GroupKernel> opener) {
      super(opener, null);
    }

    @Override
    public void mapPartition(Iterable<byte[]> all, Collector<byte[]> out) {
      run(out::collect, rows -> kernel.handle(all, rows));
    }
  }

  /** Gives a kernel the rows that two inputs have for each key. */
  public static final class EachCoGroup extends KernelFunction<CoGroupKernel>
      implements CoGroupFunction<byte[], byte[], byte[]> {
    public EachCoGroup(Opener<CoGroupKernel> opener, @Nullable String counter) {
      super(opener, counter);
    }

    @Override
    public void coGroup(Iterable<byte[]> left, Iterable<byte[]> right, Collector<byte[]> out) {
      run(out::collect, rows -> kernel.handle(left, right, rows));
    }
  }
}
