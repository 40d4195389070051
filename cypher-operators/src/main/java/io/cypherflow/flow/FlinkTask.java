package io.cypherflow.flow;

import io.cypherflow.kernel.Task;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.SingleInputUdfOperator;

/**
 * A kernel's view of its Flink task. What is built from a broadcast input is shared by the tasks of
 * a JVM.
 */
public final class FlinkTask implements Task {
  private final RuntimeContext context;
  private final Set<PageArena> memory;
  private final int firstInput;

  public FlinkTask(RuntimeContext context) {
    this(context, new HashSet<>(), 0);
  }

  private FlinkTask(RuntimeContext context, Set<PageArena> memory, int firstInput) {
    this.context = context;
    this.memory = memory;
    this.firstInput = firstInput;
  }

  /** Gives an operator packed rows as its broadcast input with this number. */
  public static void addBroadcast(
      SingleInputUdfOperator<?, ?, ?> operator, int input, DataSet<byte[]> packed) {
    operator.withBroadcastSet(BroadcastPage.of(packed), name(input));
  }

  private static String name(int input) {
    return "input " + input;
  }

  /** The view of a stage whose broadcast inputs come after so many others. */
  FlinkTask skipping(int inputs) {
    return new FlinkTask(context, memory, inputs);
  }

  @Override
  public int number() {
    return context.getTaskInfo().getIndexOfThisSubtask();
  }

  @Override
  public <T> T broadcast(int input, BiFunction<List<Page>, PageArena, T> builder) {
    return context.<BroadcastPage, T>getBroadcastVariableWithInitializer(
        name(firstInput + input),
        received -> {
          PageArena more = new PageArena();
          memory.add(more);
          List<Page> pages = new ArrayList<>();
          for (BroadcastPage page : received) {
            pages.add(page.bytes());
            if (page.owner() != null) {
              more.adopt(page.owner());
            }
          }
          return builder.apply(pages, more);
        });
  }

  @Override
  public Runnable counter(String name) {
    LongCounter counter = context.getLongCounter(name);
    return () -> counter.add(1);
  }

  /** Gives the heap's budget back what this task has built. */
  public void release() {
    memory.forEach(PageArena::release);
  }
}
