package io.cypherflow.cli;

import static java.util.Objects.requireNonNull;

import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.TableResult;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.scan.Schema;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import io.cypherflow.writing.Change;
import io.cypherflow.writing.Scratch;
import io.cypherflow.writing.Workspace;
import io.cypherflow.writing.WritePlanning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** The graph of a query command or a shell, with the writes of its statements so far. */
final class SessionGraph implements AutoCloseable {
  /** From here on, reading a graph's files takes about as long as starting the command. */
  private static final long WORTH_A_STORE = Thresholds.lowered(32 << 20);

  private final Main main;
  private final GraphOptions options;
  private final Workspace workspace;

  /** The version that the next save to each store must follow: the one last read or saved. */
  private final List<Snapshot> bases = new ArrayList<>();

  private final List<Saved> saves = new ArrayList<>();
  private @Nullable Schema schema;

  private record Saved(Path target, long revision) {}

  /** Opens the graph. On a cluster, large changes are kept beside where it is to be saved. */
  SessionGraph(
      Main main,
      Session session,
      GraphOptions options,
      @Nullable String statistics,
      @Nullable String savedAt) {
    this.main = main;
    this.options = options;
    Path path = options.path();
    SplitGraph graph = session.open();
    if (graph.source() instanceof StoreGraph store && store.base() != null) {
      bases.add(store.base());
    }
    GraphStatistics stored =
        path == null || statistics != null ? null : StatisticsFiles.readStored(path);
    workspace =
        new Workspace(
            graph.source(),
            stored,
            graph.environment(),
            scratch(graph.environment(), savedAt),
            WriteLimits.DEFAULTS);
    schema = graph.schema();
    if (path != null && graph.store() == null && graph.bytes() >= WORTH_A_STORE) {
      main.report(
          "Tip: each query reads these files again. A store answers many times faster: cypherflow convert --graph "
              + Storage.name(path)
              + " --to store --output "
              + Storage.name(path)
              + ".store");
    }
  }

  private static @Nullable Supplier<WorkFolder> scratch(
      ExecutionEnvironment environment, @Nullable String savedAt) {
    Supplier<WorkFolder> usual = Scratch.maker(environment);
    return usual != null || savedAt == null
        ? usual
        : () -> WorkFolder.beside(Storage.path(savedAt), true);
  }

  Workspace workspace() {
    return workspace;
  }

  FlinkGraph now() {
    return workspace.graph();
  }

  /** Its labels and keys, if they are known. Those of deleted elements may be among them. */
  @Nullable Schema schema() {
    return schema;
  }

  void setSchema(Schema found) {
    schema = found;
  }

  /**
   * Runs a statement that writes, says on standard error what it has done, and gives the counts.
   */
  Map<Change, Long> write(
      Statement statement, WritePlanning planning, Consumer<TableResult> receiver) {
    Workspace.Outcome changes =
        workspace.run(statement, planning, receiver, notice -> main.report("Notice: " + notice));

    Schema known = schema;
    for (Kind kind : known == null ? List.<Kind>of() : List.of(Kind.VERTEX, Kind.EDGE)) {
      changes
          .summary()
          .labels(kind)
          .forEach((label, keys) -> requireNonNull(known).add(kind, label, keys));
    }
    Statement.SchemaClause clause = SchemaChange.of(statement);
    if (clause == null || clause.constraint() != null) {
      main.report(ChangeText.of(changes.counts()));
    }
    return changes.counts();
  }

  /** Starts where the graph is to be saved, or fails if it cannot go there. */
  GraphOutput output(String path, GraphFormat format, boolean overwrite) {
    Path target = Storage.path(path);
    options.requireApart(target, "--output");
    Snapshot base = bases.stream().filter(it -> it.version().isOf(target)).findAny().orElse(null);
    // What this session has written, it may replace.
    return options.outputAfter(
        base, target, format, overwrite || savesTo(target).findAny().isPresent());
  }

  private Stream<Saved> savesTo(Path target) {
    return saves.stream().filter(saved -> Storage.isSame(saved.target, target));
  }

  void save(GraphOutput output, boolean lossy) {
    if (workspace.isInTransaction()) {
      throw Errors.argument(
          "A transaction is open. End it with :commit or :rollback, and then save.");
    }
    List<String> warnings = workspace.save(output, lossy);
    saves.add(new Saved(output.target(), workspace.revision()));
    Snapshot saved = output.snapshot();
    if (saved != null) {
      bases.removeIf(base -> base.version().isOf(output.target()));
      bases.add(saved);
    }
    main.report(
        "Saved "
            + Storage.name(output.target())
            + (saved == null ? "" : " as version " + saved.version().number()));
    warnings.forEach(main::warn);
    Path read = options.path();
    if (saved != null && read != null && saved.version().isOf(read) && saved.exists()) {
      workspace.continueFrom(saved.version());
    }
  }

  /** Whether the graph has been saved to this path as it is now. */
  boolean isSavedAt(String path) {
    return savesTo(Storage.path(path)).anyMatch(saved -> saved.revision == workspace.revision());
  }

  /** Whether it has changes that no save has anywhere. */
  boolean hasUnsavedChanges() {
    return workspace.revision() != 0
        && saves.stream().noneMatch(saved -> saved.revision == workspace.revision());
  }

  /** Takes how the writes could have been kept. */
  void warnIfUnsaved(String advice) {
    if (hasUnsavedChanges()) {
      main.warn("The changes were not saved. " + advice);
    }
  }

  @Override
  public void close() {
    workspace.close();
  }
}
