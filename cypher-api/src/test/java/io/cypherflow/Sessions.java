package io.cypherflow;

import io.cypherflow.change.WriteLimits;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.interop.Lineage;
import io.cypherflow.opening.GraphOpener;
import io.cypherflow.opening.SourceOptions;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.writing.Workspace;
import io.cypherflow.writing.WritePlanning;
import java.util.ArrayList;
import java.util.List;
import org.gradoop.flink.util.GradoopFlinkConfig;

/** Runs statements one after the other, as the command line does. */
public final class Sessions implements AutoCloseable {
  private final GradoopFlinkConfig config;
  private final Workspace workspace;
  public final List<String> notices = new ArrayList<>();

  public Sessions(String path, GradoopFlinkConfig config) {
    this(path, config, WriteLimits.DEFAULTS);
  }

  public Sessions(String path, GradoopFlinkConfig config, WriteLimits limits) {
    this.config = config;
    workspace =
        new Workspace(
            GraphOpener.open(Storage.path(path), SourceOptions.DEFAULTS),
            null,
            config.getExecutionEnvironment(),
            () -> WorkFolder.temporary("changes"),
            limits);
  }

  /** Gives the rows that it returns. */
  public List<List<Object>> run(String statement, CypherOptions options) {
    List<List<Object>> rows = new ArrayList<>();
    workspace.run(
        Parser.statement(statement),
        WritePlanning.of(options.settings()),
        table -> table.forEach(rows::add),
        notices::add);
    return rows;
  }

  public LogicalGraph graph() {
    return GraphFactory.over(workspace.graph(), Lineage.of(List.of()), config);
  }

  /** The same for queries in another environment. */
  public LogicalGraph graph(GradoopFlinkConfig other) {
    ChangedGraph now = workspace.graph();
    GraphSource source = ((SplitGraph) now.source()).source();
    return GraphFactory.over(
        now.over(new SplitGraph(other.getExecutionEnvironment(), source)),
        Lineage.of(List.of()),
        other);
  }

  public Workspace workspace() {
    return workspace;
  }

  public int layers() {
    return workspace.pending().layers().size();
  }

  /** Writes the next version of the store that was read. */
  public LogicalGraph save(String store) {
    try (GraphOutput output =
        new GraphOutput(Storage.path(store), GraphFormat.STORE, true, false, null)) {
      workspace.save(output, false);
      workspace.continueFrom(output.snapshot().version());
    }
    return LogicalGraph.read(store, config);
  }

  @Override
  public void close() {
    workspace.close();
  }
}
