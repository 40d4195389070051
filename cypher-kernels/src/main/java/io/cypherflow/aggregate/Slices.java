package io.cypherflow.aggregate;

import static java.util.Objects.requireNonNull;

import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.memory.Page;
import io.cypherflow.physical.Stage;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The kernels of a {@link Stage.Slice}. A numbered row is followed by its task and its place there.
 */
public final class Slices {
  private static final int NUMBER = Integer.BYTES + Long.BYTES;

  private Slices() {}

  public static Kernel of(Stage.Slice stage, Task task) {
    return switch (stage.duty()) {
      case NUMBER_ROWS -> number(task.number());
      case COUNT_ROWS -> new Counter();
      case KEEP_RANGE -> keep(stage, task.broadcast(0, (pages, memory) -> firstPlaces(pages)));
    };
  }

  private static Kernel number(int task) {
    ByteSink numbered = new ByteSink();
    long[] place = {0};
    return (row, out) ->
        out.collect(numbered.clear().write(row).writeInt(task).writeLong(place[0]++).toArray());
  }

  private static int taskOf(byte[] row) {
    return (int) ByteSink.INTS.get(row, row.length - NUMBER);
  }

  private static long placeOf(byte[] row) {
    return (long) ByteSink.LONGS.get(row, row.length - Long.BYTES);
  }

  private static final class Counter implements Kernel {
    private final Map<Integer, Long> counts = new HashMap<>();

    @Override
    public void handle(byte[] row, Output out) {
      counts.merge(taskOf(row), 1L, Long::sum);
    }

    @Override
    public void finish(Output out) {
      counts.forEach(
          (task, count) -> out.collect(new ByteSink().writeInt(task).writeLong(count).toArray()));
    }
  }

  /** For each task, how many rows the tasks before it have. */
  private static Map<Integer, Long> firstPlaces(List<Page> counts) {
    Map<Integer, Long> places = new TreeMap<>();
    counts.stream()
        .map(Page::bytes)
        .forEach(count -> places.merge(taskOf(count), placeOf(count), Long::sum));
    long before = 0;
    for (Map.Entry<Integer, Long> task : places.entrySet()) {
      before += task.setValue(before);
    }
    return places;
  }

  private static Kernel keep(Stage.Slice stage, Map<Integer, Long> firstPlaces) {
    return (row, out) -> {
      long place = requireNonNull(firstPlaces.get(taskOf(row))) + placeOf(row);
      if (place >= stage.skip() && place < stage.end()) {
        out.collect(Arrays.copyOf(row, row.length - NUMBER));
      }
    };
  }
}
