package io.cypherflow;

import io.cypherflow.engine.OpenPackages;
import io.cypherflow.engine.ScriptLoader;
import io.cypherflow.engine.UnderOneHead;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.migration.GdlQuery;
import io.cypherflow.migration.GradoopStatistics;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.model.impl.epgm.ExtensibleLogicalGraph;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.operators.matching.common.MatchStrategy;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/**
 * A Gradoop logical graph that answers Cypher. It fits wherever Gradoop's class does, and its
 * graph-to-graph operators return this class again. Building a query starts no Flink job.
 *
 * <pre>{@code
 * GraphCollection matches = LogicalGraph.read("data/social", config)
 *     .cypher("MATCH (a:Person)-[:knows*1..3]->(b:Person) RETURN *", HOMO, ISO);
 * }</pre>
 */
@SuppressWarnings("SameNameButDifferent")
public final class LogicalGraph extends ExtensibleLogicalGraph<LogicalGraph> {
  private final FlinkGraph source;
  private final @Nullable GraphStatistics statistics;

  private LogicalGraph(
      org.gradoop.flink.model.impl.epgm.LogicalGraph graph,
      FlinkGraph source,
      @Nullable GraphStatistics statistics) {
    super(graph);
    this.source = source;
    this.statistics = statistics;
  }

  /** Reads a graph in any format that {@link GraphDataSource} detects. */
  public static LogicalGraph read(String path, GradoopFlinkConfig config) {
    return new GraphDataSource(path, config).getLogicalGraph();
  }

  /** The same graph, ready for Cypher. */
  public static LogicalGraph of(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    if (graph instanceof LogicalGraph ours) {
      return ours;
    }
    return new LogicalGraph(
        graph, new EpgmGraph(graph.getGraphHead(), graph.getVertices(), graph.getEdges()), null);
  }

  /**
   * A graph with one data set for each EPGM label, so that a query reads only the labels it names.
   * Each element must be in the data set of its own label.
   */
  public static LogicalGraph indexed(
      Map<String, DataSet<EPGMVertex>> vertices,
      Map<String, DataSet<EPGMEdge>> edges,
      GradoopFlinkConfig config) {
    ExecutionEnvironment environment = config.getExecutionEnvironment();
    FlinkGraph source =
        new EpgmGraph(
            EpgmElements.defaultHead(environment, GradoopValues.id(GradoopId.get())),
            union(vertices, EPGMVertex.class, environment),
            union(edges, EPGMEdge.class, environment),
            new TreeMap<>(vertices),
            new TreeMap<>(edges));
    return over(source, null, config);
  }

  /**
   * A small graph from {@code CREATE} statements, each ended by {@code ;}. For tests and examples.
   */
  public static LogicalGraph fromScript(String script, GradoopFlinkConfig config) {
    OpenPackages.require();
    return over(
        new SplitGraph(config.getExecutionEnvironment(), ScriptLoader.load(script, "the script")),
        null,
        config);
  }

  static LogicalGraph over(
      FlinkGraph source, @Nullable GraphStatistics statistics, GradoopFlinkConfig config) {
    return new LogicalGraph(
        config
            .getLogicalGraphFactory()
            .fromDataSets(source.heads().first(1), source.vertices(), source.edges()),
        source,
        statistics);
  }

  private static <E> DataSet<E> union(
      Map<String, DataSet<E>> parts, Class<E> type, ExecutionEnvironment environment) {
    return parts.values().stream()
        .reduce(DataSet::union)
        .orElseGet(() -> environment.fromCollection(List.of(), TypeInformation.of(type)));
  }

  /** One graph for each row of the query, under Cypher's own morphisms. */
  public GraphCollection cypher(String query) {
    return cypher(query, CypherOptions.defaults());
  }

  /** One graph for each row of the query, under the morphisms given. */
  public GraphCollection cypher(String query, Morphism vertexMorphism, Morphism edgeMorphism) {
    return cypher(query, CypherOptions.defaults().withMorphisms(vertexMorphism, edgeMorphism));
  }

  /**
   * One graph for each row of the query. It holds the row's vertices, edges and paths, and its head
   * has the other returned values as properties. A missing {@code RETURN} means {@code RETURN *}.
   *
   * @throws CypherException if the query is invalid
   */
  public GraphCollection cypher(String query, CypherOptions options) {
    return options.engine(source, statistics).graphs(Parser.statement(query), null, getConfig());
  }

  /** Builds a new graph from each row of the query, under Cypher's own morphisms. */
  public GraphCollection construct(String query, String pattern) {
    return construct(query, pattern, CypherOptions.defaults());
  }

  /**
   * Builds a new graph from each row of the query. The pattern is written as after {@code CREATE}.
   * A variable of the query stands for its element, which the graph takes over; all else is new.
   *
   * <pre>{@code
   * graph.construct("MATCH (a)-->(n)-->(b)", "(a)-[:mayKnow {via: n.name}]->(b)");
   * }</pre>
   *
   * @throws CypherException if the query or the pattern is invalid
   */
  public GraphCollection construct(String query, String pattern, CypherOptions options) {
    return options.engine(source, statistics).graphs(Parser.statement(query), pattern, getConfig());
  }

  /**
   * Runs a query in Gradoop's own dialect on this engine. Every form of {@code query} ends here.
   */
  @Override
  public GraphCollection query(
      String query,
      @Nullable String constructionPattern,
      boolean attachData,
      MatchStrategy vertexStrategy,
      MatchStrategy edgeStrategy,
      org.gradoop.flink.model.impl.operators.matching.common.statistics.GraphStatistics counts) {
    GdlQuery translated = new GdlQuery(query, constructionPattern);
    Statement statement = Parser.statement(translated.cypher());
    CypherOptions options =
        CypherOptions.defaults()
            .withParameters(translated.parameters())
            .withMorphisms(morphism(vertexStrategy), morphism(edgeStrategy));
    GraphStatistics known =
        statistics != null
            ? statistics
            : GradoopStatistics.convert(counts, options.engine(source, null).mentions(statement));
    GraphCollection matches =
        options.engine(source, known).graphs(statement, translated.construction(), getConfig());
    return attachData ? matches : GdlQuery.withoutData(matches);
  }

  /** Its elements as its source reads them, under its one head. */
  FlinkGraph asOneGraph() {
    return new UnderOneHead(source, getGraphHead());
  }

  private static Morphism morphism(MatchStrategy strategy) {
    return strategy == MatchStrategy.ISOMORPHISM ? Morphism.ISO : Morphism.HOMO;
  }

  /** The query's rows, under Cypher's own morphisms. */
  public CypherTable cypherTable(String query) {
    return cypherTable(query, CypherOptions.defaults());
  }

  /**
   * The query's rows.
   *
   * @throws CypherException if the query is invalid
   */
  public CypherTable cypherTable(String query, CypherOptions options) {
    return new CypherTable(options.engine(source, statistics).table(Parser.statement(query)));
  }

  /**
   * The dataflow of {@link #cypherTable}, as text for people. For a query without {@code RETURN},
   * that of {@link #cypher}.
   */
  public String explain(String query) {
    return explain(query, CypherOptions.defaults());
  }

  /** The query's plan under these options. */
  public String explain(String query, CypherOptions options) {
    return options.engine(source, statistics).explain(Parser.statement(query), false).text();
  }

  /** Runs the query, and gives its plan with the estimated and the actual rows of each operator. */
  public String profile(String query, CypherOptions options) {
    return options.engine(source, statistics).explain(Parser.statement(query), true).text();
  }

  /** The dataflow of {@link #cypher}, as text for people. */
  public String explainGraphs(String query, CypherOptions options) {
    return options.engine(source, statistics).explainGraphs(Parser.statement(query), false).text();
  }

  /** Runs {@link #cypher}, and gives its plan with the estimated and the actual rows. */
  public String profileGraphs(String query, CypherOptions options) {
    return options.engine(source, statistics).explainGraphs(Parser.statement(query), true).text();
  }

  @Override
  protected LogicalGraph wrap(org.gradoop.flink.model.impl.epgm.LogicalGraph result) {
    return of(result);
  }
}
