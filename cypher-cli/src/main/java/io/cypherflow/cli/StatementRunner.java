package io.cypherflow.cli;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.CypherOptions;
import io.cypherflow.ErrorKind;
import io.cypherflow.Internals;
import io.cypherflow.engine.CensusResult;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.StatisticsFiles;
import io.cypherflow.files.Storage;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.scan.Schema;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.Script;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Runs statements on one graph, one at a time. Another thread may cancel the one that runs. */
final class StatementRunner {
  /** What is done with a statement that is to be run. */
  interface Action {
    void run(Engine engine, Statement statement) throws IOException;
  }

  /** From here on, reading a graph's files takes about as long as starting the command. */
  private static final long WORTH_A_STORE = Thresholds.lowered(32 << 20);

  private final Main main;
  private final @Nullable GraphStatistics stored;

  private final ParameterValues parameters;
  private final FlinkGraph graph;
  private final CypherOptions options;
  private final Watchdog watchdog;
  private @Nullable Schema schema;

  StatementRunner(Main main, Session session, QueryOptions given, ParameterValues parameters)
      throws IOException {
    this.main = main;

    this.parameters = parameters;
    this.watchdog = new Watchdog(given.timeout, session::abandonJob);
    String advice = "Convert it to a store, which opens at once.";
    this.graph = watchdog.run("Opening the graph", session::open, () -> advice);
    this.options = given.toOptions();
    Path path = session.path();
    this.stored =
        watchdog
            .run(
                "Reading the statistics",
                () ->
                    Optional.ofNullable(
                        path == null || given.statistics != null
                            ? null
                            : StatisticsFiles.readStored(path)),
                () -> advice)
            .orElse(null);
    GraphStatistics statistics = Internals.engine(options, graph, stored).planning().statistics();
    Schema known = graph.schema();
    this.schema = known != null || statistics == null ? known : Schema.of(statistics);
    if (path != null && graph.store() == null && graph.bytes() >= WORTH_A_STORE) {
      main.report(
          "Tip: each query reads these files again. A store answers many times faster: cypherflow convert --graph "
              + Storage.name(path)
              + " --to store --output "
              + Storage.name(path)
              + ".store");
    }
  }

  ParameterValues parameters() {
    return parameters;
  }

  /** The graph's labels and keys, if its files or its statistics tell them. */
  @Nullable Schema knownSchema() {
    return schema;
  }

  /** The same, with a job if need be. */
  Schema schema() throws IOException {

    if (schema == null) {
      schema =
          Schema.of(
              watchdog.run(
                  "Finding the schema",
                  () -> CensusResult.of(graph, false).statistics(),
                  () -> "Run `stats` once."));
    }
    return requireNonNull(schema);
  }

  /** Runs a statement or a {@code :param} line, and writes its table or plan. */
  void run(Script.Entry entry, ResultWriter writer, @Nullable Path spool) throws IOException {
    writer.statement(entry.text());
    run(
        entry,
        (engine, statement) -> {
          switch (statement.mode()) {
            case EXPLAIN -> writer.plan(engine.explain(statement, false));
            case PROFILE -> writer.plan(engine.explain(statement, true));
            case RUN -> engine.table(statement).write(writer, spool);
          }
        });
  }

  void run(Script.Entry entry, Action action) throws IOException {
    String[] words = entry.text().split("\\s+", 2);
    if (entry.isCommand() && (!words[0].equals(":param") || words.length < 2)) {
      throw new CypherException(
          ErrorKind.SYNTAX_ERROR,
          "Unknown command " + entry.text() + ". A parameter is set by :param name => literal");
    }

    AtomicBoolean hasPaths = new AtomicBoolean();
    watchdog.run(
        "The statement",
        () -> {
          if (entry.isCommand()) {
            parameters.define(words[1]);
            return entry;
          }
          Statement statement = Parser.statement(entry.text());
          Engine engine =
              Internals.engine(options.withParameters(parameters.values()), graph, stored);
          if (schema != null) {
            UnknownNames.in(engine.mentions(statement), schema).forEach(main::warn);
          }

          hasPaths.set(
              SyntaxTrees.contains(statement.query(), part -> part instanceof PathPattern.Bounds));
          action.run(engine, statement);
          return entry;
        },
        () ->
            (hasPaths.get() ? "Give its paths a lower upper bound, or narrow their start. " : "")
                + "EXPLAIN shows where rows grow.");
  }

  void cancel(String reason) {
    watchdog.cancel(reason);
  }
}
