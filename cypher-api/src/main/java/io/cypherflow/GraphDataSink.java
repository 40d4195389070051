package io.cypherflow;

import static java.util.Objects.requireNonNull;

import io.cypherflow.engine.OpenPackages;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.interop.Lineage;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.values.Errors;
import io.cypherflow.writing.ProgramGraph;
import java.util.List;
import java.util.Optional;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.io.api.DataSink;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.epgm.LogicalGraph;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.slf4j.LoggerFactory;

/**
 * A Gradoop data sink for every format that Cypherflow writes, by default a store. Like Gradoop's
 * own it starts no job. The graph appears at its path once the environment's next job has
 * succeeded.
 *
 * <pre>{@code
 * graph.writeTo(new GraphDataSink("data/social", config));
 * environment.execute();
 * }</pre>
 */
@SuppressWarnings("SameNameButDifferent")
public final class GraphDataSink implements DataSink {
  /** What a graph can be written as. */
  public enum Format {
    /** Cypherflow's own, which holds everything and answers fastest. */
    STORE,
    GRADOOP,
    GRADOOP_INDEXED,
    NEO4J_CSV,
    /** One file, which one task writes. */
    GRAPHML;

    /** As the command line spells it. */
    @Override
    public String toString() {
      return GraphFormat.valueOf(name()).toString();
    }
  }

  private final Path path;
  private final GradoopFlinkConfig config;
  private final Format format;
  private final boolean lossy;

  /**
   * A sink that writes a store.
   *
   * @param path a local path, or a URI of any file system that Flink knows
   * @param config Gradoop's configuration, whose environment runs the jobs
   */
  public GraphDataSink(String path, GradoopFlinkConfig config) {
    this(Storage.path(path), config, Format.STORE, false);
  }

  private GraphDataSink(Path path, GradoopFlinkConfig config, Format format, boolean lossy) {
    OpenPackages.require();
    this.path = path;
    this.config = config;
    this.format = format;
    this.lossy = lossy;
  }

  /**
   * A copy that writes another format.
   *
   * @param other the format
   */
  public GraphDataSink withFormat(Format other) {
    return new GraphDataSink(path, config, requireNonNull(other), lossy);
  }

  /** A copy that writes as text what its format cannot hold, as {@code --lossy} does. */
  public GraphDataSink withLossyValues() {
    return new GraphDataSink(path, config, format, true);
  }

  @Override
  public void write(LogicalGraph graph) {
    write(graph, false);
  }

  @Override
  public void write(GraphCollection collection) {
    write(collection, false);
  }

  /**
   * Adds the sinks that write a graph. If the graph was read from the store at the path, the job
   * fails where another writer has saved a version since.
   *
   * @param graph the graph, which must belong to this sink's environment
   * @param overwrite whether the path may already have a graph. A store then gets a new version,
   *     and no other format may replace it. Any other graph is replaced.
   * @throws CypherException if the path is taken by something that may not be replaced
   */
  @Override
  public void write(LogicalGraph graph, boolean overwrite) {
    io.cypherflow.LogicalGraph ours = io.cypherflow.LogicalGraph.of(graph);
    write(format == Format.STORE ? ours.checked() : ours.asOneGraph(), ours.lineage(), overwrite);
  }

  @Override
  public void write(GraphCollection collection, boolean overwrite) {
    Lineage lineage = Lineage.of(List.of(collection.getVertices(), collection.getEdges()));
    FlinkGraph graphs =
        new EpgmGraph(collection.getGraphHeads(), collection.getVertices(), collection.getEdges())
            .with(lineage.constraints(), lineage.keySpelling());
    write(
        format != Format.STORE || lineage.isChecked()
            ? graphs
            : ProgramGraph.checking(graphs, graphs.heads()),
        lineage,
        overwrite);
  }

  private void write(FlinkGraph graph, Lineage lineage, boolean overwrite) {
    if (!graph.environment().equals(config.getExecutionEnvironment())) {
      throw Errors.argument("The graph and its sink belong to different execution environments");
    }
    try (GraphOutput output =
        new GraphOutput(
            path, GraphFormat.valueOf(format.name()), overwrite, true, lineage.baseIn(path))) {
      output.write(graph, lossy);
      output.leaveToJob();
      output.lostConstraints(graph).forEach(LoggerFactory.getLogger(GraphDataSink.class)::warn);
      Optional.ofNullable(output.snapshot()).ifPresent(lineage::addSave);
    }
  }
}
