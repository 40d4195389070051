package io.cypherflow.flow;

import static io.cypherflow.serializer.EmbeddingType.ROWS;

import io.cypherflow.epgm.EpgmCursor;
import io.cypherflow.kernel.CountingOutput;
import io.cypherflow.kernel.Feed;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.LimitReached;
import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.Output;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.values.Errors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.operators.MapPartitionOperator;
import org.apache.flink.api.java.operators.SingleInputUdfOperator;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.jspecify.annotations.Nullable;

/**
 * Kernels that are to run in one flat-map, each feeding the next by a method call. Flink chains
 * flat-maps itself, but never one with a broadcast input. This way a scan and all its lookups run
 * as one task, with no row serialized between them.
 */
public final class Chain {
  private final DataSet<byte[]> input;

  /** What to read instead where Flink cannot chain the flat-map to its input. */
  private final Supplier<DataSet<byte[]>> unchained;

  private final List<Link> links;
  private final List<DataSet<byte[]>> broadcasts;
  private final Tasks tasks;

  /** How many tasks run it. */
  private enum Tasks {
    AS_INPUT,
    ONE,
    /** One, whose kernels finish even if there are no rows. */
    GATHERING
  }

  /** One kernel, with the number of broadcast inputs before its own. */
  private record Link(String name, Opener<Kernel> opener, int firstInput, @Nullable String counter)
      implements Serializable {}

  private Chain(
      DataSet<byte[]> input,
      Supplier<DataSet<byte[]>> unchained,
      List<Link> links,
      List<DataSet<byte[]>> broadcasts,
      Tasks tasks) {
    this.tasks = tasks;
    this.input = input;
    this.unchained = unchained;
    this.links = links;
    this.broadcasts = broadcasts;
  }

  public static Chain over(DataSet<byte[]> rows) {
    return new Chain(rows, () -> rows, List.of(), List.of(), Tasks.AS_INPUT);
  }

  /** For a source of one row, which one task takes. */
  public static Chain overOne(DataSet<byte[]> row) {
    return new Chain(row, () -> row, List.of(), List.of(), Tasks.ONE);
  }

  /** Its kernels finish even if there are no rows. */
  public static Chain inOneTask(DataSet<byte[]> rows) {
    return new Chain(rows, () -> rows, List.of(), List.of(), Tasks.GATHERING);
  }

  public static Chain overWork(WorkItems items) {
    return new Chain(items, items::dealtInTurn, List.of(), List.of(), Tasks.AS_INPUT);
  }

  /** Scans a data set of Gradoop's elements. */
  public static <E extends EPGMElement> Chain overElements(DataSet<E> elements, ElementPass pass) {
    KernelFunction.EachInput<E> scan =
        new KernelFunction.EachInput<>(task -> new Scanning<>(pass.open(task)));
    return over(new FlatMapOperator<>(elements, ROWS, scan, "Scan").name(pass.name()));
  }

  public Chain then(String name, Opener<Kernel> opener) {
    return then(name, opener, List.of(), null);
  }

  /**
   * Adds a kernel that reads these packed rows whole, and whose own rows are counted if a counter
   * is named.
   */
  public Chain then(
      String name, Opener<Kernel> opener, List<DataSet<byte[]>> packed, @Nullable String counter) {
    Link link = new Link(name, opener, broadcasts.size(), counter);
    return new Chain(
        input,
        unchained,
        Stream.concat(links.stream(), Stream.of(link)).toList(),
        Stream.concat(broadcasts.stream(), packed.stream()).toList(),
        tasks);
  }

  /** Makes the flat-map. Call it once. */
  public DataSet<byte[]> build() {
    if (links.isEmpty()) {
      return input;
    }
    List<Link> all = links;
    Opener<KernelFunction.InputKernel<byte[]>> running = task -> new Running(all, (FlinkTask) task);
    SingleInputUdfOperator<byte[], byte[], ?> operator =
        tasks == Tasks.GATHERING
            ? new MapPartitionOperator<>(
                input,
                ROWS,
                new KernelFunction.EachTask(task -> toTheEnd(running.open(task))),
                "Cypher")
            : new FlatMapOperator<>(
                broadcasts.isEmpty() ? input : unchained.get(),
                ROWS,
                new KernelFunction.EachInput<>(running),
                "Cypher");
    if (tasks != Tasks.AS_INPUT) {
      operator.setParallelism(1);
    }
    for (int i = 0; i < broadcasts.size(); i++) {
      FlinkTask.addBroadcast(operator, i, broadcasts.get(i));
    }
    return operator.name(
        Errors.shorten(links.stream().map(Link::name).collect(Collectors.joining(" -> ")), 1000));
  }

  private static GroupKernel toTheEnd(KernelFunction.InputKernel<byte[]> kernel) {
    return (rows, out) -> {
      rows.forEach(row -> kernel.handle(row, out));
      kernel.finish(out);
    };
  }

  private record Scanning<E extends EPGMElement>(ElementHandler handler)
      implements KernelFunction.InputKernel<E> {
    @Override
    public void handle(E element, Output out) {
      handler.scan(new EpgmCursor(element), out);
    }

    @Override
    public void finish(Output out) {
      handler.flush(out);
    }
  }

  private static final class Running implements KernelFunction.InputKernel<byte[]> {
    private final Feed[] feeds;
    private final List<@Nullable Runnable> counters = new ArrayList<>();
    private boolean wired;
    private final boolean[] limits;

    /** The last kernel that wants no more rows. */
    private int reached = -1;

    Running(List<Link> links, FlinkTask task) {
      feeds = new Feed[links.size()];
      limits = new boolean[feeds.length];
      // Every second task goes backwards, so that two tables are built at the same time.
      boolean backwards = task.number() % 2 == 1;
      for (int turn = 0; turn < feeds.length; turn++) {
        int i = backwards ? feeds.length - 1 - turn : turn;
        Kernel kernel = links.get(i).opener.open(task.skipping(links.get(i).firstInput));
        feeds[i] = new Feed(kernel);
        limits[i] = kernel.mayHaveEnough();
      }
      links.forEach(link -> counters.add(link.counter == null ? null : task.counter(link.counter)));
    }

    @Override
    public void handle(byte[] row, Output out) {
      wire(out);
      if (reached < 0) {
        try {
          feeds[0].collect(row);
        } catch (LimitReached e) {
          reached = Math.max(reached, 0);
        }
      }
    }

    /** Notes which kernel has had enough, as that unwinds through it. */
    private Output watched(int index) {
      return new Output() {
        @Override
        public void collect(byte[] row) {
          try {
            feeds[index].collect(row);
          } catch (LimitReached e) {
            reached = Math.max(reached, index);
            throw e;
          }
        }
      };
    }

    /** A function has one output for as long as it is open. */
    private void wire(Output out) {
      for (int i = 0; !wired && i < feeds.length; i++) {
        Output next = i + 1 == feeds.length ? out : limits[i + 1] ? watched(i + 1) : feeds[i + 1];
        Runnable counter = counters.get(i);
        feeds[i].into(counter == null ? next : new CountingOutput(next, counter));
      }
      wired = true;
    }

    @Override
    public void finish(Output out) {
      wire(out);
      for (int i = 0; i < feeds.length; i++) {
        try {
          if (i > reached) {
            feeds[i].finish();
          }
        } catch (LimitReached e) {
          reached = Math.max(reached, i);
        }
      }
    }
  }
}
