package io.cypherflow.cli;

import static java.util.Objects.requireNonNull;

import io.cypherflow.GraphDataSink;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.embedded.Jobs;
import io.cypherflow.engine.GraphOutput;
import io.cypherflow.engine.StatisticsFiles;
import io.cypherflow.engine.TableResult;
import io.cypherflow.export.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.scan.Schema;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import io.cypherflow.values.UniqueConstraint;
import io.cypherflow.writing.Workspace;
import io.cypherflow.writing.WritePlanning;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** The graph of a query command or a shell, with the writes of its statements so far. */
final class SessionGraph implements AutoCloseable {
  /** From here on, reading a graph's files takes about as long as starting the command. */
  private static final long WORTH_A_STORE = Thresholds.lowered(32 << 20);

  private final Main main;
  private final GraphOptions options;
  private final Workspace workspace;

  /** The latest version of the store that was read, when it was read or last saved. */
  private @Nullable StoreVersion latest;

  private @Nullable Schema schema;
  private boolean unsaved;
  private boolean everSaved;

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
    latest =
        path != null && Storage.isFolder(path) && StoreVersion.isStore(path)
            ? StoreVersion.latest(path)
            : null;
    SplitGraph graph = session.open();
    GraphStatistics stored =
        path == null || statistics != null ? null : StatisticsFiles.readStored(path);
    workspace = new Workspace(graph.source(), stored, graph.environment(), scratch(savedAt));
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

  private static @Nullable Supplier<WorkFolder> scratch(@Nullable String savedAt) {
    if (!Session.isUnderFlinkRun()) {
      return () -> WorkFolder.temporary("changes");
    }
    return savedAt == null
        ? null
        : () -> {
          try {
            return WorkFolder.beside(Storage.path(savedAt), true, Publication::rescue);
          } catch (IOException e) {
            throw Errors.data("Cannot write beside " + savedAt, e);
          }
        };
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

  /** Runs a statement that writes, and says on standard error what it has done. */
  void write(Statement statement, WritePlanning planning, Consumer<TableResult> receiver) {
    List<UniqueConstraint> before = now().constraints();
    ChangeSummary changes =
        workspace.run(statement, planning, new SecureRandom().nextLong(), receiver);
    int constraints = now().constraints().size() - before.size();
    unsaved |= changes.hasChanges() || constraints != 0;
    Schema known = schema;
    for (Kind kind : known == null ? List.<Kind>of() : List.of(Kind.VERTEX, Kind.EDGE)) {
      changes
          .labels(kind)
          .forEach((label, touched) -> requireNonNull(known).add(kind, label, touched.keys()));
    }
    Statement.SchemaClause clause = SchemaChange.of(statement);
    if (clause != null && !clause.notice().isEmpty()) {
      main.report("Notice: " + clause.notice());
    }
    if (clause == null || clause.constraint() != null) {
      main.report(ChangeText.of(changes, constraints));
    }
  }

  /** Starts where the graph is to be saved, or fails if it cannot go there. */
  GraphOutput output(
      String path,
      GraphDataSink.Format format,
      boolean overwrite,
      @Nullable String... otherInputs) {
    return options.outputAfter(latest, Storage.path(path), format, overwrite, otherInputs);
  }

  void save(GraphOutput output, boolean lossy) {
    ChangedGraph graph = workspace.graph();
    JobExecutionResult job =
        Jobs.await(
            graph.environment(),
            "Cypherflow save",
            () -> output.write(graph, workspace.changes(), lossy));
    unsaved = false;
    everSaved = true;
    output.warnings(job).forEach(main::warn);
    StoreVersion saved = output.version();
    if (saved == null && !graph.constraints().isEmpty()) {
      main.warn("Only a store keeps constraints.");
    } else if (saved != null && latest != null && latest.isOf(saved.store())) {
      workspace.continueFrom(saved);
      latest = saved;
    }
    main.report(
        "Saved "
            + Storage.name(output.target())
            + (saved == null ? "" : " as version " + saved.number()));
  }

  boolean needsSaving() {
    return unsaved || !everSaved;
  }

  /** Takes how the writes could have been kept. */
  void warnIfUnsaved(String advice) {
    if (unsaved) {
      main.warn("The changes were not saved. " + advice);
    }
  }

  @Override
  public void close() {
    workspace.close();
  }
}
