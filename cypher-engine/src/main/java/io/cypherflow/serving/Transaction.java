package io.cypherflow.serving;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.binder.Binder;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.RowCursor;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.engine.TableResult;
import io.cypherflow.engine.UnknownNames;
import io.cypherflow.engine.Watchdog;
import io.cypherflow.files.Storage;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.Snapshot;
import io.cypherflow.syntax.Statement;
import io.cypherflow.writing.Scratch;
import io.cypherflow.writing.Workspace;
import io.cypherflow.writing.WritePlanning;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Statements that see one version of a {@link SharedGraph} with their own writes, and count all or
 * not at all. After any failure it can only be closed. Only {@link #cancel} is for other threads.
 */
public final class Transaction implements AutoCloseable {
  private final SharedGraph graph;
  private final boolean readOnly;
  private final Watchdog watchdog = new Watchdog();
  private final AtomicReference<@Nullable TransactionFailure> cancelled = new AtomicReference<>();

  private @Nullable GraphVersion version;
  private boolean hasTurn;

  /** Made by its first write. */
  private @Nullable Workspace workspace;

  Transaction(SharedGraph graph, boolean readOnly) {
    this.graph = graph;
    this.readOnly = readOnly;
  }

  /** Whether other writers wait for it. */
  public boolean isWriting() {
    return hasTurn;
  }

  /** Runs a statement to its end. Takes Cypher's values. */
  public Answer run(String text, Map<String, @Nullable Object> parameters) {
    StatementCache.Entry parsed = cancellable(() -> graph.statements.get(text));
    if (parsed.statement.writes() && parsed.statement.mode() == Statement.Mode.RUN) {
      startWriting();
    }
    // No interrupt may reach the opening of a version, which all transactions share.
    GraphVersion read = version != null ? version : graph.latest();
    version = read;
    graph.heap.enter(this);
    try {
      return cancellable(() -> answer(parsed, read, graph.options.withParameters(parameters)));
    } finally {
      graph.heap.leave(this);
    }
  }

  private <T> T cancellable(Supplier<T> work) {
    try {
      return watchdog.run(
          null,
          () -> "",
          () -> {
            requireNotCancelled();
            return work.get();
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (CypherException e) {
      requireNotCancelled();
      throw e;
    }
  }

  private void startWriting() {
    if (readOnly) {
      throw new TransactionFailure(
          TransactionFailure.Reason.READ_ONLY_TRANSACTION,
          "The statement writes, but its transaction was started for reading");
    } else if (hasTurn) {
      return;
    }
    cancellable(
        () -> {
          graph.awaitTurn();
          hasTurn = true;
          return this;
        });
    GraphVersion read = version;
    GraphVersion latest = graph.latest();
    version = latest;
    if (read != null) {
      read.release();
      if (!Objects.equals(read.snapshot, latest.snapshot)) {
        throw SharedGraph.outdated();
      }
    }
    ExecutionEnvironment environment = graph.environments.get();
    workspace =
        new Workspace(
            latest.source, null, environment, Scratch.maker(environment), WriteLimits.DEFAULTS);
  }

  private Answer answer(StatementCache.Entry parsed, GraphVersion read, StatementOptions options) {
    Statement statement = parsed.statement;
    Workspace own = workspace;
    FlinkGraph current =
        own == null
            ? new SplitGraph(graph.environments.get(), read.source)
            : statement.writes() ? own.pending() : own.graph();
    Engine engine = options.engine(current, read.statistics);
    // The schema does not know the transaction's own writes.
    List<UnknownNames.Warning> warnings =
        read.schema == null || (own != null && own.revision() != 0)
            ? List.of()
            : parsed.warnings(engine, read.schema);
    List<String> notices = new ArrayList<>(statement.notices());
    Answer.Access access = Answer.Access.of(statement);
    if (statement.mode() == Statement.Mode.EXPLAIN) {
      PlanTree.Explanation plan =
          statement.writes()
              ? WritePlanning.of(options).explain(statement, current)
              : engine.explain(statement, false);
      List<String> columns =
          statement.query().returns()
              ? List.copyOf(
                  Binder.bind(statement, engine.binding().with(Binder.Purpose.UPDATE))
                      .columns()
                      .keySet())
              : List.of();
      return new Answer(columns, RowCursor.empty(), access, Map.of(), plan, warnings, notices);
    } else if (statement.mode() == Statement.Mode.RUN && statement.writes()) {
      return write(requireNonNull(own), statement, options, warnings, notices);
    }
    // A profile drops the rows that it counts, so they take a second run.
    PlanTree.Explanation profile =
        statement.mode() == Statement.Mode.PROFILE ? engine.explain(statement, true) : null;
    TableResult table =
        engine.table(new Statement(statement.text(), Statement.Mode.RUN, statement.query()));
    return new Answer(table.columns(), table.open(), access, Map.of(), profile, warnings, notices);
  }

  private static Answer write(
      Workspace own,
      Statement statement,
      StatementOptions options,
      List<UnknownNames.Warning> warnings,
      List<String> notices) {

    List<String> columns = new ArrayList<>();
    RowCursor[] rows = {RowCursor.empty()};
    try {
      Workspace.Outcome changes =
          own.run(
              statement,
              WritePlanning.of(options),
              table -> {
                rows[0] = table.open();
                columns.addAll(table.columns());
              },
              notices::add);

      return new Answer(
          columns, rows[0], Answer.Access.of(statement), changes.counts(), null, warnings, notices);
    } catch (RuntimeException | Error e) {
      rows[0].close();
      throw e;
    }
  }

  /** Stops the statement that runs, and fails whatever comes after it. The first reason counts. */
  public void cancel(TransactionFailure reason) {
    if (cancelled.compareAndSet(null, reason)) {
      watchdog.cancel(String.valueOf(reason.getMessage()));
    }
  }

  public void requireNotCancelled() {
    TransactionFailure reason = cancelled.get();
    if (reason != null) {
      throw reason;
    }
  }

  /** Makes its changes durable, and closes it. Once begun, this cannot be cancelled. */
  public void commit() {
    requireNotCancelled();
    Workspace own = workspace;
    Snapshot base = own == null || own.revision() == 0 ? null : requireNonNull(version).snapshot;
    if (base != null) {
      graph.commit(requireNonNull(own), base);
      release();
      graph.dropOldVersions(base);
    }
    close();
  }

  private void release() {
    Optional.ofNullable(workspace).ifPresent(own -> Storage.cleanUp(own::close));
    workspace = null;
    Optional.ofNullable(version).ifPresent(GraphVersion::release);
    version = null;
  }

  /** Rolls back what is not committed. */
  @Override
  public void close() {
    release();
    if (hasTurn) {
      hasTurn = false;
      graph.endTurn();
    }
  }
}
