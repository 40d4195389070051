package io.cypherflow.flow;

import static io.cypherflow.embedding.EmbeddingType.ROWS;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.core.memory.MemorySegment;
import org.apache.flink.util.Collector;

/**
 * A flat-map that runs several stages, each feeding the next by a method call.
 *
 * <p>Flink chains flat-maps itself, but never one with a broadcast input. So a lookup takes over
 * the stages before it, and a scan and all its lookups run as one task with no row serialized
 * between.
 */
final class Chain extends FlatMapOperator<byte[], byte[]> {
  /** Opens a stage in a task. */
  interface Stage extends Serializable {
    RowHandler open(Task task);
  }

  /** What one stage sees of its task. */
  record Task(RuntimeContext context, Broadcasts broadcasts, int stage) {
    int number() {
      return context.getTaskInfo().getIndexOfThisSubtask();
    }

    /** Builds something from one of the stage's own broadcast inputs. */
    <T> T build(int input, BiFunction<List<MemorySegment>, Pages, T> builder) {
      return broadcasts.build(inputName(stage, input), builder);
    }
  }

  private record Link(String name, Stage stage, List<DataSet<Block>> broadcasts) {}

  private final List<Link> links;
  private boolean apart;

  private Chain(DataSet<byte[]> input, List<Link> links) {
    super(input, ROWS, new Stages(links.stream().map(Link::stage).toList()), "Cypher");
    this.links = links;
    name(Errors.shorten(links.stream().map(Link::name).collect(Collectors.joining(" -> ")), 1000));
    for (int stage = 0; stage < links.size(); stage++) {
      List<DataSet<Block>> broadcasts = links.get(stage).broadcasts();
      for (int i = 0; i < broadcasts.size(); i++) {
        withBroadcastSet(broadcasts.get(i), inputName(stage, i));
      }
    }
  }

  static Chain of(DataSet<byte[]> input, String name, Stage stage) {
    return new Chain(input, List.of(new Link(name, stage, List.of())));
  }

  /** A stage that reads these blocks, in one task with the stages before it. */
  static Chain fused(
      DataSet<byte[]> input, List<DataSet<byte[]>> blocks, String name, Stage stage) {
    List<Link> links = new ArrayList<>();
    links.add(new Link(name, stage, blocks.stream().map(Block::of).toList()));
    DataSet<byte[]> head = input;
    while (head instanceof Chain before && !before.apart) {
      links.addAll(0, before.links);
      head = before.getInput();
    }
    return new Chain(head instanceof WorkItems items ? items.dealtInTurn() : head, links);
  }

  /** Keeps a lookup from taking these stages over. */
  void keepApart() {
    apart = true;
  }

  private static String inputName(int stage, int input) {
    return "input " + input + " of stage " + stage;
  }

  private static final class Stages extends RichFlatMapFunction<byte[], byte[]> {
    private final List<Stage> stages;
    private transient Feed[] feeds;
    private transient Broadcasts broadcasts;

    /** False until a row has been handled, and after one has failed. */
    private transient boolean healthy;

    Stages(List<Stage> stages) {
      this.stages = stages;
    }

    @Override
    public void open(OpenContext context) {
      RuntimeContext task = getRuntimeContext();
      broadcasts = new Broadcasts(task);
      feeds = new Feed[stages.size()];
      // Every second task goes backwards, so that two tables are built at the same time.
      boolean backwards = task.getTaskInfo().getIndexOfThisSubtask() % 2 == 1;
      for (int turn = 0; turn < feeds.length; turn++) {
        int i = backwards ? feeds.length - 1 - turn : turn;
        feeds[i] = new Feed(stages.get(i).open(new Task(task, broadcasts, i)));
      }
      for (int i = 1; i < feeds.length; i++) {
        feeds[i - 1].into(feeds[i]);
      }
    }

    @Override
    public void flatMap(byte[] row, Collector<byte[]> out) {
      healthy = false;
      feeds[feeds.length - 1].into(out);
      try {
        feeds[0].collect(row);
      } catch (CypherException | OutOfMemoryError | StackOverflowError e) {
        throw Restarts.forbid(e);
      }
      healthy = true;
    }

    /**
     * A flat-map's output is still open here. Flink also closes a function whose task has failed.
     */
    @Override
    public void close() {
      try {
        if (healthy) {
          healthy = false;
          Arrays.stream(feeds).forEach(Feed::close);
        }
      } catch (CypherException | OutOfMemoryError | StackOverflowError e) {
        throw Restarts.forbid(e);
      } finally {
        if (broadcasts != null) {
          broadcasts.release();
        }
      }
    }
  }
}
