package io.cypherflow;

import io.cypherflow.engine.TableResult;
import io.cypherflow.engine.TableSinks;
import io.cypherflow.engine.Watchdog;
import io.cypherflow.interop.Lineage;
import io.cypherflow.objects.RecordMaker;
import io.cypherflow.objects.RecordType;
import io.cypherflow.objects.TableRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a query returns. No job runs until they are asked for.
 *
 * <p>A value is null, a {@code Boolean}, {@code Long}, {@code Double}, {@code String}, {@code List}
 * or {@code Map}; a {@code LocalDate}, {@code LocalTime}, {@code OffsetTime}, {@code
 * LocalDateTime}, {@code ZonedDateTime} or {@link CypherDuration}; or a {@link Vertex}, {@link
 * Edge} or {@link GraphPath}.
 */
public final class CypherTable {
  private final TableResult result;

  private final Lineage lineage;

  private final @Nullable Duration timeout;

  CypherTable(TableResult result, Lineage lineage, @Nullable Duration timeout) {
    this.timeout = timeout;
    this.lineage = lineage;
    this.result = result;
  }

  /** The names of the columns, in the order of {@code RETURN}. */
  public List<String> columns() {
    return result.columns();
  }

  /**
   * The rows, for further Flink operators, with a field for each column. After {@code ORDER BY}
   * each partition is sorted and holds the rows before those of the next.
   */
  public DataSet<Row> rows() {
    return new TableRows(lineage.mark(result.toDataSet()));
  }

  /**
   * Adds a sink that writes the rows as Parquet, and starts no job. The output appears once the
   * environment's next job has succeeded.
   *
   * <pre>{@code
   * table.writeParquet("out/friends/", TableOption.OVERWRITE);
   * environment.execute();
   * }</pre>
   *
   * @param path a file, which one task writes, or with a {@code /} at its end a folder with a file
   *     for each task
   * @param options any changes to how it is written
   * @throws CypherException if the path is taken by something that may not be replaced
   */
  public void writeParquet(String path, TableOption... options) {
    sinks(path, options).parquet(List.of(options).contains(TableOption.LOSSY));
  }

  /**
   * Like {@link #writeParquet}, as CSV with a header in each file.
   *
   * @param path a file, or with a {@code /} at its end a folder
   * @param options any changes to how it is written
   */
  public void writeCsv(String path, TableOption... options) {
    sinks(path, options).csv(!List.of(options).contains(TableOption.NO_FORMULA_GUARD));
  }

  /**
   * Like {@link #writeParquet}, with a JSON object on each line.
   *
   * @param path a file, or with a {@code /} at its end a folder
   * @param options any changes to how it is written
   */
  public void writeJsonLines(String path, TableOption... options) {
    sinks(path, options).jsonLines();
  }

  private TableSinks sinks(String path, TableOption[] options) {
    return new TableSinks(result, path, List.of(options).contains(TableOption.OVERWRITE));
  }

  private void run(Consumer<List<@Nullable Object>> consumer) {
    Watchdog.within(
        timeout,
        () -> {
          result.forEach(consumer);
          return result;
        });
  }

  /**
   * The rows as records, each of whose components takes the column of its name. A job that reads
   * them fails if a component cannot hold its value.
   *
   * <pre>{@code
   * record Friend(String name, long since) {}
   * DataSet<Friend> friends = table.rows(Friend.class);
   * }</pre>
   *
   * @param type the class of the records
   * @throws CypherException if a component has no column
   */
  public <R extends Record> DataSet<R> rows(Class<R> type) {
    List<String> columns = columns();
    // Better here than in the job.
    Objects.requireNonNull(new RecordMaker<>(type).over(columns));
    return lineage.mark(
        result.toDataSet(RecordType.of(type), () -> new RecordMaker<>(type).over(columns)));
  }

  /**
   * Runs the job and gives all rows, in order, as {@link #rows(Class) records}.
   *
   * @param type the class of the records
   * @throws CypherException if the query fails, or a row does not fit the record
   */
  public <R extends Record> List<R> collect(Class<R> type) {
    Function<List<@Nullable Object>, R> making = new RecordMaker<>(type).over(columns());
    List<R> records = new ArrayList<>();
    run(values -> records.add(making.apply(values)));
    return records;
  }

  /**
   * Runs the job and gives all rows, in order, by column name.
   *
   * @throws CypherException if the query fails as it runs
   */
  public List<Map<String, @Nullable Object>> collect() {
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    forEach(rows::add);
    return rows;
  }

  /**
   * Runs the job and passes each row on, in order. In a local environment the rows go through
   * temporary files and may be any number. From a cluster they may take 8 MB; write more with
   * {@link #rows}.
   *
   * @param consumer takes each row by column name, in the thread of the caller
   * @throws CypherException if the query fails as it runs
   */
  public void forEach(Consumer<Map<String, @Nullable Object>> consumer) {
    run(
        values -> {
          Map<String, @Nullable Object> row = new LinkedHashMap<>();
          for (int i = 0; i < values.size(); i++) {
            row.put(columns().get(i), values.get(i));
          }
          consumer.accept(row);
        });
  }
}
