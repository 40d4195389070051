package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.memory.Page;
import io.cypherflow.physical.Stage;
import io.cypherflow.values.ByteSink;
import java.util.List;

/** Lets the size of one input decide, while the job runs, which way another takes. */
public final class Gates {
  private Gates() {}

  public static Kernel of(Stage.Gate stage, Task task) {
    return switch (stage.role()) {
      case COUNT_ROWS -> new Counter();
      case SEND_COUNTS -> (count, out) -> out.collect(count);
      case PASS_IF_FEW, PASS_IF_MANY -> {
        long rows = task.broadcast(0, (counts, pages) -> sum(counts));
        boolean open = (rows <= stage.few()) == (stage.role() == Stage.Gate.Role.PASS_IF_FEW);
        yield open ? (row, out) -> out.collect(row) : (row, out) -> {};
      }
    };
  }

  private static long sum(List<Page> counts) {
    return counts.stream().mapToLong(count -> new ByteSource(count.bytes(), 0).readLong()).sum();
  }

  private static final class Counter implements Kernel {
    private long rows;

    @Override
    public void handle(byte[] row, Output out) {
      rows++;
    }

    @Override
    public void finish(Output out) {
      out.collect(new ByteSink().writeLong(rows).toArray());
    }
  }
}
