package io.cypherflow.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Restarts;
import io.cypherflow.flow.TrialBudget;
import io.cypherflow.kernel.CellPacker;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.minicluster.SmallJobs;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.query.Column;
import io.cypherflow.query.Field;
import io.cypherflow.serializer.ValueType;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stage.KernelFactory;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.typeutils.RowTypeInfo;
import org.apache.flink.core.fs.Path;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.types.RowUtils;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** The dataflow of a query's table, and the ways to get its rows out. */
public final class TableResult {
  static final String JOB = "Cypherflow query";

  private final List<String> columns;

  /** Not built yet, so that a sink's own kernel can join it and get batches. */
  private final Chain chain;

  private final Layout layout;
  private final List<Column> outputs;
  private final boolean afterDeleting;
  private @Nullable DataSet<byte[]> rows;
  private @Nullable TablePlan plan;
  private boolean small;
  private final @Nullable RowKey order;
  private final boolean inOneTask;
  private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;

  TableResult(List<String> columns, TablePlan plan, FlinkGraph graph) {
    this(columns, plan, plan.root().accept(new Lowering(graph, false)), false);
  }

  /** Takes the plan's rows, and whether they may hold elements that their statement has deleted. */
  public TableResult(
      List<String> columns, TablePlan plan, DataSet<byte[]> rows, boolean afterDeleting) {
    this(columns, plan, Chain.over(rows), afterDeleting);
  }

  private TableResult(List<String> columns, TablePlan plan, Chain chain, boolean afterDeleting) {
    this.columns = columns;
    this.plan = plan;
    this.chain = chain;
    this.layout = plan.layout();
    this.outputs = plan.outputs();
    this.afterDeleting = afterDeleting;
    this.order = plan.order() == null ? null : KernelFactory.key(plan.order());
    this.inOneTask = plan.root().isInOneTask();
    this.decoder = decoder(plan.layout(), plan.outputs(), afterDeleting);
  }

  /** The table of a statement that returns nothing. Takes a data set without rows. */
  public static TableResult withoutColumns(DataSet<byte[]> none) {
    return new TableResult(none);
  }

  private TableResult(DataSet<byte[]> none) {
    columns = List.of();
    chain = Chain.over(none);
    layout = Layout.of(List.of());
    outputs = List.of();
    afterDeleting = false;
    order = null;
    inOneTask = true;
    decoder = () -> row -> List.of();
  }

  /** As in Neo4j, a deleted element is returned without its data. */
  private static Element withoutMark(Element element) {
    if (element.isReference() || !element.properties().containsKey(Field.Deleted.KEY)) {
      return element;
    }
    return element instanceof Edge edge
        ? new Edge(edge.id(), edge.type(), edge.source(), edge.target(), Map.of())
        : new Vertex(element.id(), List.of(), Map.of());
  }

  private static PerTask<Function<byte[], List<@Nullable Object>>> decoder(
      Layout layout, List<Column> outputs, boolean afterDeleting) {
    return () -> {
      Inputs inputs = new Inputs();
      CurrentRow current = inputs.addRow(layout);
      List<Evaluator> readers = outputs.stream().map(inputs::compile).toList();
      return row -> {
        current.set(row);
        List<@Nullable Object> values = new ArrayList<>(readers.size());
        for (Evaluator reader : readers) {
          Object value = reader.evaluate();
          values.add(
              afterDeleting ? Values.replaceElements(value, TableResult::withoutMark) : value);
        }
        return values;
      };
    };
  }

  public List<String> columns() {
    return columns;
  }

  /** Says whether its job is worth a trial in the caller's thread. */
  public TableResult triedFirst(boolean worthIt) {
    small = worthIt;
    return this;
  }

  /** The same table, whose rows come from somewhere else. */
  public TableResult over(Chain others) {
    return new TableResult(columns, requireNonNull(plan), others, afterDeleting);
  }

  public synchronized DataSet<byte[]> rows() {
    rows = rows != null ? rows : chain.build();
    return rows;
  }

  /** The returned columns as a {@link CellPacker}'s blocks, in order if they have one. */
  DataSet<byte[]> cells() {
    return packed(order == null ? chain : Chain.over(inOrder(rows()))).build();
  }

  Chain packed(Chain data) {
    Layout given = layout;
    List<Column> returned = outputs;
    return data.then("Pack", task -> new CellPacker(given, returned));
  }

  /** Such rows in one task, and after {@code ORDER BY} in order. */
  Chain inOneTask(DataSet<byte[]> data) {
    RowKey key = order;
    return key == null
        ? Chain.inOneTask(data)
        : Chain.inOneTask(data).then("Sort", task -> SortRows.by(key.open()));
  }

  /** What a value that has been read from {@link #cells} is returned as. */
  PerTask<UnaryOperator<@Nullable Object>> finishing() {
    return afterDeleting
        ? () -> value -> Values.replaceElements(value, TableResult::withoutMark)
        : () -> value -> value;
  }

  boolean isOrdered() {
    return order != null;
  }

  /**
   * Such rows so that, after {@code ORDER BY}, each task has those before the next one's, sorted.
   */
  DataSet<byte[]> inOrder(DataSet<byte[]> data) {
    return order == null ? data : Flows.sortedRanges(Chain.over(data), order).build();
  }

  DataSet<byte[]> formatted(Chain data, RowReceiver.RowFormat format) {
    PerTask<Function<byte[], List<@Nullable Object>>> decode = decoder;
    return data.then("Format", task -> new Formatter(decode.create(), format)).build();
  }

  /** The rows as the objects that a function makes of their values. */
  public <T> DataSet<T> toDataSet(
      TypeInformation<T> type, PerTask<Function<List<@Nullable Object>, T>> making) {
    return new FlatMapOperator<>(
        inOrder(rows()), type, new Decoding<>(decoder, making), "Decode rows");
  }

  public DataSet<Row> toDataSet() {
    TypeInformation<?>[] types = new TypeInformation<?>[columns.size()];
    Arrays.fill(types, new ValueType());
    LinkedHashMap<String, Integer> positions = new LinkedHashMap<>();
    columns.forEach(name -> positions.put(name, positions.size()));
    return toDataSet(
        new RowTypeInfo(types, columns.toArray(new String[0])),
        () ->
            values ->
                RowUtils.createRowWithNamedPositions(RowKind.INSERT, values.toArray(), positions));
  }

  /** Runs the job, and then passes each row's values on. */
  public void forEach(Consumer<List<@Nullable Object>> consumer) {
    run(rows(), null, () -> {}, decoding(consumer));
  }

  /**
   * Runs the job and writes its rows. Nothing is written if the job fails.
   *
   * @param shared a new folder that both the cluster and this JVM can reach, if there is one
   */
  public void write(RowReceiver writer, @Nullable Path shared) throws IOException {
    RowReceiver.RowFormat format = order == null ? writer.format() : null;
    try {
      run(
          format == null ? rows() : formatted(Chain.over(rows()), format),
          shared,
          () -> unchecked(() -> writer.start(columns)),
          format == null
              ? decoding(values -> unchecked(() -> writer.row(values)))
              : text -> unchecked(() -> writer.formatted(new String(text, UTF_8))));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    writer.end();
  }

  private interface Writing {
    void run() throws IOException;
  }

  private static void unchecked(Writing writing) {
    try {
      writing.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Consumer<byte[]> decoding(Consumer<List<@Nullable Object>> consumer) {
    Function<byte[], List<@Nullable Object>> decode = decoder.create();
    return row -> consumer.accept(decode.apply(row));
  }

  private void run(
      DataSet<byte[]> data, @Nullable Path shared, Runnable onSuccess, Consumer<byte[]> reader) {
    try (RowCursor cursor = open(data, shared)) {
      onSuccess.run();
      cursor.forEachEncoded(reader);
    }
  }

  /** Runs the job, and leaves its rows to be read at the caller's pace. */
  public RowCursor open() {
    return open(rows(), null);
  }

  private RowCursor open(DataSet<byte[]> data, @Nullable Path shared) {
    ExecutionEnvironment environment = data.getExecutionEnvironment();
    UnaryOperator<byte[]> key = order == null ? null : order.open();
    boolean here = environment instanceof CollectionEnvironment;
    List<byte[]> held =
        Jobs.hasSinks(environment)
            ? null
            : here ? SmallJobs.run(data) : small ? SmallJobs.attempt(data) : null;
    Deque<byte[]> inHeap = new ArrayDeque<>();
    boolean local = !here && Jobs.isInThisJvm(environment);
    if (held != null) {
      TrialBudget.commit();
      SmallResult.read(held, key, inHeap::add);
    } else if (!local && shared == null) {
      SmallResult result = new SmallResult();
      result.read(Jobs.await(environment, JOB, () -> result.write(data)), key, inHeap::add);
    } else {
      return spooled(data, local ? null : shared, key);
    }
    return new RowCursor(inHeap::poll, decoder.create(), inHeap::clear);
  }

  /** Without a shared folder the rows go to a temporary one. */
  private RowCursor spooled(
      DataSet<byte[]> data, @Nullable Path shared, @Nullable UnaryOperator<byte[]> key) {
    WorkFolder temporary = shared == null ? WorkFolder.temporary("result") : null;
    Spool spool =
        new Spool(
            temporary == null ? requireNonNull(shared) : Storage.child(temporary.path(), "spool"));
    RowCursor cursor =
        new RowCursor(
            spool::next,
            decoder.create(),
            () -> {
              try (temporary) {
                spool.close();
              }
            });
    try {
      Jobs.await(data.getExecutionEnvironment(), JOB, () -> spool.write(sorted(data), inOneTask));
      spool.open(key);
      return cursor;
    } catch (RuntimeException | Error e) {
      Storage.cleanUp(cursor::close);
      throw e;
    }
  }

  private DataSet<byte[]> sorted(DataSet<byte[]> data) {
    RowKey key = order;
    return key == null ? data : Flows.flatMap(data, "Sort", () -> SortRows.by(key.open()));
  }

  /** Gives the text of many rows at a time. */
  private static final class Formatter implements Kernel {
    private static final int BLOCK = 30_000;

    private final Function<byte[], List<@Nullable Object>> decode;
    private final Consumer<List<@Nullable Object>> rows;
    private final StringBuilder text = new StringBuilder();

    Formatter(Function<byte[], List<@Nullable Object>> decode, RowReceiver.RowFormat format) {
      this.decode = decode;
      rows = format.open(new org.apache.commons.io.output.StringBuilderWriter(text));
    }

    @Override
    public void handle(byte[] row, Output out) {
      rows.accept(decode.apply(row));
      if (text.length() > BLOCK) {
        finish(out);
      }
    }

    @Override
    public void finish(Output out) {
      out.collect(text.toString().getBytes(UTF_8));
      text.setLength(0);
    }
  }

  private static final class Decoding<T> extends RichFlatMapFunction<byte[], T> {
    private static final long serialVersionUID = 1;

    private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;
    private final PerTask<Function<List<@Nullable Object>, T>> making;
    private transient Function<byte[], T> decode;

    Decoding(
        PerTask<Function<byte[], List<@Nullable Object>>> decoder,
        PerTask<Function<List<@Nullable Object>, T>> making) {
      this.decoder = decoder;
      this.making = making;
    }

    @Override
    public void open(OpenContext context) {
      decode = decoder.create().andThen(making.create());
    }

    @Override
    public void flatMap(byte[] row, Collector<T> out) {
      Restarts.guard(() -> out.collect(decode.apply(row)));
    }
  }
}
