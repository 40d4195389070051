package io.cypherflow;

import io.cypherflow.engine.GraphFormats;
import io.cypherflow.engine.StatisticsFiles;
import io.cypherflow.files.Storage;
import io.cypherflow.scan.GraphSource;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.io.api.DataSource;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * A Gradoop data source for every format that Cypherflow reads. It detects which one a path has.
 */
public final class GraphDataSource implements DataSource {
  private final Path path;
  private final GradoopFlinkConfig config;
  private final SnbNames names;

  /** A source for a local path, or for a URI of any file system that Flink knows. */
  public GraphDataSource(String path, GradoopFlinkConfig config) {
    this(Storage.path(path), config, SnbNames.SNB);
  }

  private GraphDataSource(Path path, GradoopFlinkConfig config, SnbNames names) {
    this.path = path;
    this.config = config;
    this.names = names;
  }

  /** A copy that reads LDBC SNB files with these names. */
  public GraphDataSource withSnbNames(SnbNames other) {
    return new GraphDataSource(path, config, other);
  }

  /** All vertices and edges under the first graph head, with the statistics stored beside them. */
  @Override
  public LogicalGraph getLogicalGraph() {
    return LogicalGraph.over(open(), StatisticsFiles.readStored(path), config);
  }

  @Override
  public GraphCollection getGraphCollection() {
    GraphSource graph = open();
    return config
        .getGraphCollectionFactory()
        .fromDataSets(graph.heads(), graph.vertices(), graph.edges());
  }

  private GraphSource open() {
    return GraphFormats.open(config.getExecutionEnvironment(), path, names);
  }
}
