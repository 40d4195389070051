package io.cypherflow.cli;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.engine.UnknownNames;
import io.cypherflow.engine.Watchdog;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.scan.Schema;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.Script;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.writing.Change;
import io.cypherflow.writing.ScriptCommands;
import io.cypherflow.writing.Workspace;
import io.cypherflow.writing.WritePlanning;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Runs statements on one graph, one at a time. Another thread may cancel the one that runs. */
final class StatementRunner implements AutoCloseable {
  /** What is done with a statement that is to be run. */
  interface Action {
    void run(Engine engine, Statement statement) throws IOException;
  }

  private final Main main;
  private final ScriptCommands commands;
  private final SessionGraph graph;
  private final StatementOptions options;
  private final Watchdog watchdog = new Watchdog();
  private final @Nullable Duration timeout;

  /** Those of the statement that runs. */
  private List<String> warnings = List.of();

  /**
   * Takes the file that the statements come from, and where the graph will be saved, if it knows
   * them.
   */
  StatementRunner(
      Main main,
      Session session,
      GraphOptions source,
      QueryOptions given,
      @Nullable String script,
      @Nullable String savedAt)
      throws IOException {
    this.main = main;
    this.commands = given.check();
    this.timeout = given.timeout();
    this.graph =
        watched(
            "Opening the graph",
            () -> new SessionGraph(main, session, source, given.statistics, savedAt),
            () -> "Convert it to a store, which opens at once.");
    this.options = given.toOptions().with(source.imports(script));
    GraphStatistics statistics =
        options.engine(graph.workspace().pending(), null).planning().statistics();
    if (graph.schema() == null && statistics != null) {
      graph.setSchema(Schema.of(statistics));
    }
  }

  /** The name and the advice are for the message of a timeout. */
  private <T> T watched(String name, Storage.Access<T> work, Supplier<String> advice)
      throws IOException {
    return watchdog.run(
        timeout,
        () ->
            name
                + " took longer than the --timeout of "
                + Watchdog.seconds(requireNonNull(timeout))
                + " s. "
                + advice.get(),
        work);
  }

  ScriptCommands commands() {
    return commands;
  }

  SessionGraph graph() {
    return graph;
  }

  /** The graph's labels and keys, if its files or its statistics tell them. */
  @Nullable Schema knownSchema() {
    return graph.schema();
  }

  /** What the graph holds now, with a job if need be. */
  GraphStatistics statistics() throws IOException {
    GraphStatistics found =
        watched(
            "Finding the schema",
            () -> SchemaCommand.statisticsOf(graph.now()),
            () -> "Convert the graph to a store.");
    if (graph.schema() == null) {
      graph.setSchema(Schema.of(found));
    }
    return found;
  }

  /** Runs a statement or a {@code :param} line, and writes its table or plan. */
  void run(Script.Entry entry, ResultWriter writer, @Nullable Path spool) throws IOException {
    writer.statement(entry.text());
    run(
        entry,
        (engine, statement) -> {
          Map<Change, Long> changes = null;
          switch (statement.mode()) {
            case EXPLAIN ->
                writer.plan(
                    statement.writes()
                        ? writePlanning().explain(statement, engine.graph())
                        : engine.explain(statement, false));
            case PROFILE -> writer.plan(engine.explain(statement, true));
            case RUN -> {
              if (statement.writes()) {
                changes = write(statement, writer, spool);
              } else {
                writer.table(engine.table(statement), spool);
              }
            }
          }
          writer.outcome(warnings, changes);
        });
  }

  private WritePlanning writePlanning() {
    return WritePlanning.of(options.withParameters(commands.parameters()));
  }

  private Map<Change, Long> write(Statement statement, ResultWriter writer, @Nullable Path spool)
      throws IOException {
    Map<Change, Long> changes;
    try {
      changes =
          graph.write(
              statement,
              writePlanning(),
              table -> {
                try {
                  writer.table(table, spool);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    if (!statement.query().returns()) {
      writer.nothing();
    }
    return changes;
  }

  /** A save can be cancelled like a statement. */
  void save(GraphOutput output, boolean lossy) throws IOException {
    watched(
        "Saving",
        () -> {
          graph.save(output, lossy);
          return output;
        },
        () -> "Give it more time.");
  }

  void run(Script.Entry entry, Action action) throws IOException {
    try {
      runWatched(entry, action);
    } catch (CypherException e) {
      graph.workspace().abort();
      throw e;
    }
  }

  /** Rolls back a transaction that the input has left open. Tells whether there was none. */
  boolean endInput() {
    boolean open = graph.workspace().isInTransaction();
    if (open) {
      graph.workspace().rollBack();
      main.report(Workspace.uncommitted("the input").getMessage() + ", so it was rolled back.");
    }
    return !open;
  }

  private void runWatched(Script.Entry entry, Action action) throws IOException {

    AtomicReference<@Nullable Statement> parsed = new AtomicReference<>();
    watched(
        "The statement",
        () -> {
          if (entry.isCommand()) {
            commands.run(entry.text(), graph.workspace());
            return entry;
          }
          graph.workspace().requireNotAborted();
          Statement statement = Parser.statement(entry.text());
          statement.notices().forEach(notice -> main.report("Notice: " + notice));
          // A write takes earlier ones in only if it has to read them.
          FlinkGraph current = statement.writes() ? graph.workspace().pending() : graph.now();
          Engine engine = options.withParameters(commands.parameters()).engine(current, null);
          warnings =
              UnknownNames.in(statement, engine, graph.schema()).stream()
                  .map(UnknownNames.Warning::text)
                  .toList();
          warnings.forEach(main::warn);
          parsed.set(statement);
          action.run(engine, statement);
          return entry;
        },
        () ->
            (SyntaxTrees.contains(parsed.get(), PathPattern.Bounds.class::isInstance)
                    ? "Give its paths a lower upper bound, or narrow their start. "
                    : "")
                + "EXPLAIN shows where rows grow.");
  }

  void cancel(String reason) {
    watchdog.cancel(reason);
  }

  @Override
  public void close() {
    graph.close();
  }
}
