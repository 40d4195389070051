package io.cypherflow;

import io.cypherflow.csv.CsvOptions;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.interop.Lineage;
import io.cypherflow.opening.GraphOpener;
import io.cypherflow.opening.SourceOptions;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.values.Errors;
import java.nio.charset.Charset;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.io.api.DataSource;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.slf4j.LoggerFactory;

/**
 * A Gradoop data source for every format that Cypherflow reads. It detects which one a path has.
 *
 * <pre>{@code
 * LogicalGraph graph = new GraphDataSource("data/export", config).withDelimiter(';').getLogicalGraph();
 * }</pre>
 */
public final class GraphDataSource implements DataSource {
  private final Path path;
  private final GradoopFlinkConfig config;
  private final SourceOptions options;
  private final CsvOptions csv;

  /**
   * A source that reads nothing until it is asked for its graph.
   *
   * @param path a local path, or a URI of any file system that Flink knows
   * @param config Gradoop's configuration, whose environment runs the jobs
   */
  public GraphDataSource(String path, GradoopFlinkConfig config) {
    this(Storage.path(path), config, SourceOptions.DEFAULTS);
  }

  private GraphDataSource(Path path, GradoopFlinkConfig config, SourceOptions options) {
    OpenPackages.require();
    this.csv = options.csv();
    this.path = path;
    this.config = config;
    this.options = options;
  }

  /**
   * A copy that reads LDBC SNB files with these names.
   *
   * @param other the spelling of labels and edge types
   */
  public GraphDataSource withSnbNames(SnbNames other) {
    return new GraphDataSource(path, config, options.with(other));
  }

  /**
   * A copy whose script loads its files from this folder instead of its own, as {@code --import}
   * does.
   *
   * @param folder where {@code file:///} URLs start
   */
  public GraphDataSource withImportFolder(String folder) {
    return new GraphDataSource(
        path,
        config,
        options.with(new ImportFolder(Storage.path(folder), options.imports().allowsHttp())));
  }

  /**
   * A copy whose script may load {@code http} and {@code https} URLs, as {@code --allow-http} does.
   */
  public GraphDataSource withHttpAllowed() {
    return new GraphDataSource(
        path, config, options.with(new ImportFolder(options.imports().folder(), true)));
  }

  /**
   * A copy that reads this version of a store instead of its latest, as {@code --as-of} does.
   *
   * @param number the version, as {@code cypherflow versions} lists it
   * @throws CypherException if the number is below 1
   */
  public GraphDataSource withVersion(long number) {
    if (number < 1) {
      throw Errors.argument("A store's versions are numbered from 1");
    }
    return new GraphDataSource(path, config, options.withVersion(number));
  }

  /**
   * A copy that splits CSV files at this character, as {@code --delimiter} does.
   *
   * @param delimiter what separates the fields of a record
   */
  public GraphDataSource withDelimiter(char delimiter) {
    return with(
        new CsvOptions(
            delimiter, csv.encoding(), csv.decimal(), csv.dayFirst(), csv.arrayDelimiter()));
  }

  /**
   * A copy that splits the arrays and labels in CSV files at this character, as {@code
   * --array-delimiter} does.
   *
   * @param delimiter what separates the items in a field
   */
  public GraphDataSource withArrayDelimiter(char delimiter) {
    return with(
        new CsvOptions(csv.delimiter(), csv.encoding(), csv.decimal(), csv.dayFirst(), delimiter));
  }

  /**
   * A copy that decodes CSV files with this encoding, as {@code --encoding} does.
   *
   * @param encoding that of all files without a byte order mark. The default is UTF-8.
   */
  public GraphDataSource withEncoding(Charset encoding) {
    return with(
        new CsvOptions(
            csv.delimiter(), encoding, csv.decimal(), csv.dayFirst(), csv.arrayDelimiter()));
  }

  /**
   * A copy that takes a point or a comma as the decimal mark in CSV files, as {@code --decimal}
   * does.
   *
   * @param mark {@code '.'} or {@code ','}
   */
  public GraphDataSource withDecimalMark(char mark) {
    return with(
        new CsvOptions(
            csv.delimiter(), csv.encoding(), mark, csv.dayFirst(), csv.arrayDelimiter()));
  }

  /**
   * A copy that reads {@code 01/02/2024} in CSV files as in February, or not, as {@code --dates}
   * does.
   *
   * @param dayFirst whether the day comes before the month
   */
  public GraphDataSource withDayFirst(boolean dayFirst) {
    return with(
        new CsvOptions(
            csv.delimiter(), csv.encoding(), csv.decimal(), dayFirst, csv.arrayDelimiter()));
  }

  private GraphDataSource with(CsvOptions other) {
    return new GraphDataSource(path, config, options.with(other));
  }

  /**
   * All vertices and edges under the first graph head, with the statistics stored beside them.
   *
   * @throws CypherException if the path has no graph, or a header or manifest cannot be read
   */
  @Override
  public LogicalGraph getLogicalGraph() {
    return GraphFactory.over(open().source(), StatisticsFiles.readStored(path), config);
  }

  /**
   * All graphs at the path, each under its own head.
   *
   * @throws CypherException if the path has no graph, or a header or manifest cannot be read
   */
  @Override
  public GraphCollection getGraphCollection() {
    SplitGraph graph = open();
    return Lineage.of(graph.source())
        .mark(
            config
                .getGraphCollectionFactory()
                .fromDataSets(graph.heads(), graph.vertices(), graph.edges()));
  }

  private SplitGraph open() {
    SplitGraph graph =
        new SplitGraph(config.getExecutionEnvironment(), GraphOpener.open(path, options));
    graph.notices().forEach(LoggerFactory.getLogger(GraphDataSource.class)::warn);
    return graph;
  }
}
