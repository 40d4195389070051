package io.cypherflow.flow;

import static io.cypherflow.embedding.EmbeddingType.ROWS;

import io.cypherflow.values.Errors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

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
    /** The table is that of the stage's own broadcast input, if it has one. */
    RowHandler open(RuntimeContext task, Supplier<LookupTable> table);
  }

  private record Link(String name, Stage stage, @Nullable DataSet<byte[]> table) {}

  private final List<Link> links;
  private boolean shared;

  private Chain(DataSet<byte[]> input, List<Link> links) {
    super(input, ROWS, new Stages(links.stream().map(Link::stage).toList()), "Cypher");
    this.links = links;
    name(Errors.shorten(links.stream().map(Link::name).collect(Collectors.joining(" -> ")), 1000));
    for (int i = 0; i < links.size(); i++) {
      DataSet<byte[]> table = links.get(i).table();
      if (table != null) {
        withBroadcastSet(table, tableName(i));
      }
    }
  }

  static Chain of(DataSet<byte[]> input, String name, Stage stage) {
    return new Chain(input, List.of(new Link(name, stage, null)));
  }

  static Chain withTable(DataSet<byte[]> input, DataSet<byte[]> table, String name, Stage stage) {
    List<Link> links = new ArrayList<>(List.of(new Link(name, stage, table)));
    DataSet<byte[]> head = input;
    while (head instanceof Chain before && !before.shared) {
      links.addAll(0, before.links);
      head = before.getInput();
    }
    if (head instanceof WorkItems items) {
      items.dealInTurn();
    }
    return new Chain(head, links);
  }

  /** Keeps a lookup from taking these stages over, which would compute them twice. */
  void share() {
    shared = true;
  }

  private static String tableName(int stage) {
    return "table " + stage;
  }

  private static final class Stages extends RichFlatMapFunction<byte[], byte[]> {
    private static final long serialVersionUID = 1;

    private final List<Stage> stages;
    private transient List<Into> inputs;
    private transient Pages pages;

    /** Null until a row has been handled, and after one has failed. */
    private transient @Nullable Collector<byte[]> output;

    Stages(List<Stage> stages) {
      this.stages = stages;
    }

    @Override
    public void open(OpenContext context) {
      pages = new Pages();
      inputs = new ArrayList<>();
      for (Stage stage : stages) {
        String table = tableName(inputs.size());
        inputs.add(
            new Into(
                stage.open(
                    getRuntimeContext(),
                    () ->
                        getRuntimeContext()
                            .<byte[], LookupTable>getBroadcastVariableWithInitializer(
                                table, blocks -> new LookupTable(blocks, pages)))));
      }
      for (int i = 1; i < inputs.size(); i++) {
        inputs.get(i - 1).next = inputs.get(i);
      }
    }

    @Override
    public void flatMap(byte[] row, Collector<byte[]> out) {
      output = null;
      inputs.get(inputs.size() - 1).next = out;
      inputs.get(0).collect(row);
      output = out;
    }

    /**
     * A flat-map's output is still open here. Flink also closes a function whose task has failed.
     */
    @Override
    public void close() {
      if (pages != null) {
        pages.release();
      }
      if (output != null) {
        output = null;
        inputs.forEach(input -> input.handler.finish(input.next));
      }
    }
  }

  /** The input of one stage. */
  private static final class Into implements Collector<byte[]> {
    final RowHandler handler;

    @SuppressWarnings("NullAway.Init") // Set before the first row.
    Collector<byte[]> next;

    Into(RowHandler handler) {
      this.handler = handler;
    }

    @Override
    public void collect(byte[] row) {
      handler.handle(row, next);
    }

    @Override
    public void close() {}
  }
}
