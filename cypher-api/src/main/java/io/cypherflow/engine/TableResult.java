package io.cypherflow.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.aggregate.Reducer;
import io.cypherflow.embedded.EmbeddedEnvironment;
import io.cypherflow.embedded.Jobs;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Lowering;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.query.Column;
import io.cypherflow.serializer.ValueType;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stage.KernelFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.LocalEnvironment;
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
  private static final String JOB = "Cypherflow query";

  private final List<String> columns;
  private final DataSet<byte[]> rows;
  private final @Nullable RowKey order;
  private final boolean inOneTask;
  private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;

  TableResult(List<String> columns, TablePlan plan, FlinkGraph graph) {
    this.columns = columns;
    this.rows = new Lowering(graph, false).lower(plan.root());
    this.order = plan.order() == null ? null : KernelFactory.key(plan.order());
    this.inOneTask = plan.root().isInOneTask();
    this.decoder = decoder(plan.layout(), plan.outputs());
  }

  private static PerTask<Function<byte[], List<@Nullable Object>>> decoder(
      Layout layout, List<Column> outputs) {
    return () -> {
      Inputs inputs = new Inputs();
      CurrentRow current = inputs.addRow(layout);
      List<Evaluator> readers = outputs.stream().map(inputs::compile).toList();
      return row -> {
        current.set(row);
        List<@Nullable Object> values = new ArrayList<>(readers.size());
        for (Evaluator reader : readers) {
          values.add(reader.evaluate());
        }
        return values;
      };
    };
  }

  public List<String> columns() {
    return columns;
  }

  public DataSet<Row> toDataSet() {
    DataSet<byte[]> data =
        order == null ? rows : Flows.sortEachPartition(Flows.partitionByRange(rows, order), order);
    TypeInformation<?>[] types = new TypeInformation<?>[columns.size()];
    Arrays.fill(types, new ValueType());
    return new FlatMapOperator<>(
        data,
        new RowTypeInfo(types, columns.toArray(new String[0])),
        new ToRow(decoder, columns),
        "Decode rows");
  }

  /** Runs the job, and then passes each row's values on. */
  public void forEach(Consumer<List<@Nullable Object>> consumer) {
    run(rows, null, () -> {}, decoding(consumer));
  }

  /**
   * Runs the job and writes its rows. Nothing is written if the job fails.
   *
   * @param shared a new folder that both the cluster and this JVM can reach, if there is one
   */
  public void write(RowReceiver writer, @Nullable Path shared) throws IOException {
    RowReceiver.RowFormat format = order == null ? writer.format() : null;
    PerTask<Function<byte[], List<@Nullable Object>>> decode = decoder;
    try {
      run(
          format == null
              ? rows
              : Flows.flatMap(rows, "Format", () -> new Formatter(decode.create(), format)),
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
    ExecutionEnvironment environment = data.getExecutionEnvironment();
    UnaryOperator<byte[]> key = order == null ? null : order.open();
    boolean local =
        environment instanceof LocalEnvironment || environment instanceof EmbeddedEnvironment;
    if (!local && shared == null) {
      SmallResult result = new SmallResult();
      JobExecutionResult job = Jobs.await(environment, JOB, () -> result.write(data));
      onSuccess.run();
      result.read(job, key, reader);
      return;
    }
    try (WorkFolder temporary = local ? WorkFolder.temporary("result") : null;
        Spool spool =
            new Spool(
                temporary == null
                    ? requireNonNull(shared)
                    : Storage.child(temporary.path(), "spool"))) {
      Jobs.await(environment, JOB, () -> spool.write(sorted(data), inOneTask));
      onSuccess.run();
      spool.read(key, reader);
    }
  }

  private DataSet<byte[]> sorted(DataSet<byte[]> data) {
    RowKey key = order;
    return key == null
        ? data
        : inOneTask
            ? Flows.flatMap(data, "Sort", () -> Reducer.sorter(key.open()))
            : Flows.sortEachPartition(data, key);
  }

  /** Gives the text of many rows at a time. */
  private static final class Formatter implements Kernel {
    private static final int BLOCK = 30_000;

    private final Function<byte[], List<@Nullable Object>> decode;
    private final RowReceiver.RowFormat format;
    private final StringBuilder text = new StringBuilder();

    Formatter(Function<byte[], List<@Nullable Object>> decode, RowReceiver.RowFormat format) {
      this.decode = decode;
      this.format = format;
    }

    @Override
    public void handle(byte[] row, Output out) {
      format.append(decode.apply(row), text);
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

  private static final class ToRow extends RichFlatMapFunction<byte[], Row> {
    private static final long serialVersionUID = 1;

    private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;
    private transient Function<byte[], List<@Nullable Object>> decode;

    private final LinkedHashMap<String, Integer> positions = new LinkedHashMap<>();

    ToRow(PerTask<Function<byte[], List<@Nullable Object>>> decoder, List<String> columns) {
      columns.forEach(name -> positions.put(name, positions.size()));
      this.decoder = decoder;
    }

    @Override
    public void open(OpenContext context) {
      decode = decoder.create();
    }

    @Override
    public void flatMap(byte[] row, Collector<Row> out) {
      out.collect(
          RowUtils.createRowWithNamedPositions(
              RowKind.INSERT, decode.apply(row).toArray(), positions));
    }
  }
}
