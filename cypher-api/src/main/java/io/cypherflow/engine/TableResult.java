package io.cypherflow.engine;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ValueType;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.PerTask;
import io.cypherflow.flow.RowKey;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.lowering.Rows;
import io.cypherflow.plan.QueryPlan;
import io.cypherflow.query.Column;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.results.SmallResult;
import io.cypherflow.results.Spool;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** The dataflow of a query's table, and the ways to get its rows out. */
public final class TableResult {
  private final List<String> columns;
  private final Rows rows;
  private final @Nullable RowKey order;
  private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;

  TableResult(List<String> columns, QueryPlan plan, GraphSource graph) {
    this.columns = columns;
    this.rows = Lowering.lower(plan.root(), graph);
    this.order = plan.order() == null ? null : RowKey.order(rows.layout(), plan.order());
    this.decoder = decoder(rows.layout(), plan.outputs());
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
        readers.forEach(reader -> values.add(reader.evaluate()));
        return values;
      };
    };
  }

  public List<String> columns() {
    return columns;
  }

  public DataSet<Row> toDataSet() {
    DataSet<byte[]> data =
        order == null ? rows.data() : sorted(Flows.partitionByRange(rows.data(), order));
    TypeInformation<?>[] types = new TypeInformation<?>[columns.size()];
    Arrays.fill(types, new ValueType());
    return new FlatMapOperator<>(
        data,
        new RowTypeInfo(types, columns.toArray(new String[0])),
        new ToRow(decoder),
        "Decode rows");
  }

  /** Runs the job, and then passes each row's values on. */
  public void forEach(Consumer<List<@Nullable Object>> consumer) {
    run(null, () -> {}, consumer);
  }

  /**
   * Runs the job and writes its rows. Nothing is written if the job fails.
   *
   * @param shared a new folder that both the cluster and this JVM can reach, if there is one
   */
  public void write(ResultWriter writer, @Nullable Path shared) throws IOException {
    try {
      run(
          shared,
          () -> unchecked(() -> writer.start(columns)),
          values -> unchecked(() -> writer.row(values)));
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

  private void run(
      @Nullable Path shared, Runnable onSuccess, Consumer<List<@Nullable Object>> consumer) {
    ExecutionEnvironment environment = rows.data().getExecutionEnvironment();
    Function<byte[], List<@Nullable Object>> decode = decoder.create();
    Consumer<byte[]> reader = row -> consumer.accept(decode.apply(row));
    UnaryOperator<byte[]> key = order == null ? null : order.open();
    boolean local =
        environment instanceof LocalEnvironment || environment instanceof EmbeddedEnvironment;
    if (!local && shared == null) {
      SmallResult result = new SmallResult();
      result.write(rows.data());
      JobExecutionResult job = execute(environment);
      onSuccess.run();
      result.read(job, key, reader);
      return;
    }
    try (Spool spool = new Spool(local ? temporaryFolder() : requireNonNull(shared))) {
      spool.write(sorted(rows.data()));
      execute(environment);
      onSuccess.run();
      spool.read(key, reader);
    }
  }

  private DataSet<byte[]> sorted(DataSet<byte[]> data) {
    return order == null ? data : Flows.sortEachPartition(data, order);
  }

  private static JobExecutionResult execute(ExecutionEnvironment environment) {
    return Jobs.run(() -> environment.execute("Cypherflow query"));
  }

  private static Path temporaryFolder() {
    try {
      return new Path(Files.createTempDirectory("cypherflow-result").toUri());
    } catch (IOException e) {
      throw Errors.data("Cannot make a temporary folder for the result", e);
    }
  }

  private static final class ToRow extends RichFlatMapFunction<byte[], Row> {
    private static final long serialVersionUID = 1;

    private final PerTask<Function<byte[], List<@Nullable Object>>> decoder;
    private transient Function<byte[], List<@Nullable Object>> decode;

    ToRow(PerTask<Function<byte[], List<@Nullable Object>>> decoder) {
      this.decoder = decoder;
    }

    @Override
    public void open(OpenContext context) {
      decode = decoder.create();
    }

    @Override
    public void flatMap(byte[] row, Collector<Row> out) {
      out.collect(Row.of(decode.apply(row).toArray()));
    }
  }
}
