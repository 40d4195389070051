package io.cypherflow;

import io.cypherflow.engine.Engine;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.interop.Lineage;
import io.cypherflow.interop.UnderOneHead;
import io.cypherflow.mapping.MappedGraph;
import io.cypherflow.mapping.SuppliedTable;
import io.cypherflow.migration.GdlQuery;
import io.cypherflow.objects.FromJava;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.values.Errors;
import io.cypherflow.writing.LazyUpdate;
import io.cypherflow.writing.ScriptLoader;
import io.cypherflow.writing.WritePlanning;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.model.impl.epgm.ExtensibleLogicalGraph;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.operators.matching.common.MatchStrategy;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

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
  private final Lineage lineage;

  private LogicalGraph(
      org.gradoop.flink.model.impl.epgm.LogicalGraph graph,
      FlinkGraph source,
      @Nullable GraphStatistics statistics,
      Lineage lineage) {
    super(graph);
    this.source = source;
    this.statistics = statistics;
    this.lineage = lineage;
  }

  /**
   * Reads a graph in any format that {@link GraphDataSource} detects.
   *
   * @param path a local path, or a URI of any file system that Flink knows
   * @param config Gradoop's configuration, whose environment runs the jobs
   * @throws CypherException if the path has no graph, or a header or manifest cannot be read
   */
  public static LogicalGraph read(String path, GradoopFlinkConfig config) {
    return new GraphDataSource(path, config).getLogicalGraph();
  }

  /**
   * The same graph, ready for Cypher.
   *
   * @param graph any Gradoop graph, such as the result of one of its operators
   */
  public static LogicalGraph of(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    if (graph instanceof LogicalGraph ours) {
      return ours;
    }
    return of(graph, lineageOf(graph));
  }

  private static LogicalGraph of(
      org.gradoop.flink.model.impl.epgm.LogicalGraph graph, Lineage lineage) {
    FlinkGraph source =
        new EpgmGraph(graph.getGraphHead(), graph.getVertices(), graph.getEdges())
            .with(lineage.constraints(), lineage.keySpelling());
    // Marks would cost a graph of the user's own its layout.
    return lineage.isEmpty()
        ? new LogicalGraph(graph, source, null, lineage)
        : over(graph.getGraphHead(), source, null, lineage, graph.getConfig());
  }

  private static Lineage lineageOf(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    return Lineage.of(List.of(graph.getVertices(), graph.getEdges()));
  }

  /**
   * A graph with one data set for each EPGM label, so that a query reads only the labels it names.
   * Each element must be in the data set of its own label.
   *
   * @param vertices the vertices, by label
   * @param edges the edges, by label
   * @param config Gradoop's configuration, whose environment runs the jobs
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
            new TreeMap<>(edges),
            List.of(),
            KeySpelling.EXACT);
    return over(source, Lineage.of(List.of(source.vertices(), source.edges())).derived(), config);
  }

  /**
   * A small graph from statements that write, each ended by {@code ;}. For tests and examples.
   *
   * <pre>{@code
   * LogicalGraph.fromScript("CREATE (:Person {name: 'Ada'})-[:knows]->(:Person);", config);
   * }</pre>
   *
   * @param script the statements, which run at once and in memory
   * @param config Gradoop's configuration, whose environment runs the jobs
   * @throws CypherException if a statement is invalid or fails
   */
  public static LogicalGraph fromScript(String script, GradoopFlinkConfig config) {
    OpenPackages.require();
    return over(ScriptLoader.load(script, "the script"), null, config);
  }

  /**
   * The graph that a {@code CREATE PROPERTY GRAPH} statement makes of data sets and files. It
   * starts no job.
   *
   * @param mapping the text of the statement
   * @param tables the data sets, by the names that the mapping uses. Their items are records,
   *     POJOs, tuples or rows.
   * @param config Gradoop's configuration, whose environment runs the jobs
   * @throws CypherException if the mapping is invalid, or a data set belongs to another environment
   */
  public static LogicalGraph fromTables(
      String mapping, Map<String, ? extends DataSet<?>> tables, GradoopFlinkConfig config) {
    OpenPackages.require();
    Map<String, SuppliedTable> supplied = new HashMap<>();
    tables.forEach(
        (name, items) -> {
          if (!items.getExecutionEnvironment().equals(config.getExecutionEnvironment())) {
            throw Errors.argument(
                "The data set `" + name + "` belongs to another execution environment");
          }
          supplied.put(name, FromJava.table(name, items));
        });
    MappedGraph graph = MappedGraph.of(mapping, supplied);
    graph.notices().forEach(LoggerFactory.getLogger(LogicalGraph.class)::warn);
    return over(
        new SplitGraph(config.getExecutionEnvironment(), graph),
        Lineage.of(tables.values()).derived(),
        config);
  }

  static LogicalGraph over(
      GraphSource files, @Nullable GraphStatistics statistics, GradoopFlinkConfig config) {
    FlinkGraph source = new SplitGraph(config.getExecutionEnvironment(), files);
    return over(source.heads().first(1), source, statistics, Lineage.of(files), config);
  }

  static LogicalGraph over(FlinkGraph source, Lineage lineage, GradoopFlinkConfig config) {
    return over(source.heads().first(1), source, null, lineage, config);
  }

  private static LogicalGraph over(
      DataSet<EPGMGraphHead> head,
      FlinkGraph source,
      @Nullable GraphStatistics statistics,
      Lineage lineage,
      GradoopFlinkConfig config) {
    return new LogicalGraph(
        config
            .getLogicalGraphFactory()
            .fromDataSets(head, lineage.mark(source.vertices()), lineage.mark(source.edges())),
        source,
        statistics,
        lineage);
  }

  private static <E> DataSet<E> union(
      Map<String, DataSet<E>> parts, Class<E> type, ExecutionEnvironment environment) {
    return parts.values().stream()
        .reduce(DataSet::union)
        .orElseGet(() -> environment.fromCollection(List.of(), TypeInformation.of(type)));
  }

  /**
   * One graph for each row of the query, under Cypher's own morphisms.
   *
   * @param query a Cypher query that only reads
   * @throws CypherException if the query is invalid
   */
  public GraphCollection cypher(String query) {
    return cypher(query, CypherOptions.defaults());
  }

  /**
   * One graph for each row of the query, under the morphisms given.
   *
   * @param query a Cypher query that only reads
   * @param vertexMorphism {@code ISO} if two variables must not match the same vertex, else {@code
   *     HOMO}
   * @param edgeMorphism the same for edges
   * @throws CypherException if the query is invalid
   */
  public GraphCollection cypher(String query, Morphism vertexMorphism, Morphism edgeMorphism) {
    return cypher(query, CypherOptions.defaults().withMorphisms(vertexMorphism, edgeMorphism));
  }

  /**
   * One graph for each row of the query. It holds the row's vertices, edges and paths, and its head
   * has the other returned values as properties. A missing {@code RETURN} means {@code RETURN *}.
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid
   */
  public GraphCollection cypher(String query, CypherOptions options) {
    return derived(options)
        .mark(
            options.settings().engine(source, statistics).graphs(parse(query), null, getConfig()));
  }

  /**
   * Builds a new graph from each row of the query, under Cypher's own morphisms.
   *
   * @param query a Cypher query that only reads
   * @param pattern what to build, written as after {@code CREATE}
   * @throws CypherException if the query or the pattern is invalid
   */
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
   * @param query a Cypher query that only reads
   * @param pattern what to build
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query or the pattern is invalid
   */
  public GraphCollection construct(String query, String pattern, CypherOptions options) {
    return derived(options)
        .mark(
            options
                .settings()
                .engine(source, statistics)
                .graphs(parse(query), pattern, getConfig()));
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
    GraphCollection matches =
        new GradoopDialect(new GdlQuery(query, constructionPattern), vertexStrategy, edgeStrategy)
            .match(source, statistics, counts, getConfig());
    return lineage.derived().mark(attachData ? matches : GdlQuery.withoutData(matches));
  }

  /** The lineage of a query's result. */
  private Lineage derived(CypherOptions options) {
    return lineage.with(options.lineage()).derived();
  }

  Lineage lineage() {
    return lineage;
  }

  /**
   * Like {@link #asOneGraph}, and a job that reads it fails if an operator has broken one of its
   * constraints.
   */
  FlinkGraph checked() {
    return lineage.isChecked()
        ? asOneGraph()
        : new UnderOneHead(
            LazyUpdate.checking(
                WritePlanning.of(StatementOptions.DEFAULTS), source, getGraphHead()),
            getGraphHead());
  }

  /** Its elements as its source reads them, under its one head. */
  FlinkGraph asOneGraph() {
    return new UnderOneHead(source, getGraphHead());
  }

  /**
   * The query's rows, under Cypher's own morphisms.
   *
   * @param query a Cypher query that only reads
   * @throws CypherException if the query is invalid
   */
  public CypherTable cypherTable(String query) {
    return cypherTable(query, CypherOptions.defaults());
  }

  /**
   * The query's rows. No job runs until they are asked for.
   *
   * <pre>{@code
   * graph.cypherTable("MATCH (p:Person {id: $id})-->(f) RETURN f.name", options).collect();
   * }</pre>
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid
   */
  public CypherTable cypherTable(String query, CypherOptions options) {
    return new CypherTable(
        options.settings().engine(source, statistics).table(parse(query)), derived(options));
  }

  /**
   * The graph as a statement that writes leaves it.
   *
   * @param statement a Cypher statement, which may write
   * @throws CypherException if the statement is invalid
   */
  public LogicalGraph update(String statement) {
    return update(statement, CypherOptions.defaults());
  }

  /**
   * The graph as a statement that writes leaves it, under the same head. This graph stays as it is,
   * and no job starts. A job that reads the new graph fails if the statement does.
   *
   * <pre>{@code
   * graph.update("MATCH (a:Account)-[t]->() WHERE t.amount > $limit SET a:Flagged", options);
   * }</pre>
   *
   * @param statement a Cypher statement, which may write
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the statement is invalid
   */
  public LogicalGraph update(String statement, CypherOptions options) {
    return updateWithResult(statement, options).graph();
  }

  /**
   * Like {@link #update}, and it also gives the returned rows and the counts of changes.
   *
   * @param statement a Cypher statement, which may write
   * @throws CypherException if the statement is invalid
   */
  public UpdateResult updateWithResult(String statement) {
    return updateWithResult(statement, CypherOptions.defaults());
  }

  /**
   * Like {@link #update}, and it also gives the returned rows and the counts of changes.
   *
   * @param statement a Cypher statement, which may write
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the statement is invalid
   */
  public UpdateResult updateWithResult(String statement, CypherOptions options) {
    Statement parsed = Engine.runnable(parse(statement));
    Statement.SchemaClause schema = SchemaChange.of(parsed);
    if (schema != null && !schema.notice().isEmpty()) {
      LoggerFactory.getLogger(LogicalGraph.class).warn(schema.notice());
    }
    LazyUpdate update = lazily(parsed, options);
    FlinkGraph changed = update.graph();
    return new UpdateResult(
        update,
        over(
            getGraphHead(),
            changed,
            null,
            lineage.with(options.lineage()).updated(changed.constraints()),
            getConfig()));
  }

  /** The vertices that have this label, alone or among others, as {@code MATCH} finds them. */
  @Override
  public DataSet<EPGMVertex> getVerticesByLabel(String label) {
    return getVertices().filter(new HasLabel<>(label));
  }

  private LazyUpdate lazily(Statement statement, CypherOptions options) {
    return new LazyUpdate(
        statement, WritePlanning.of(options.settings()), source, getGraphHead(), statistics);
  }

  /**
   * The dataflow of {@link #cypherTable}, or of {@link #update}, as text for people. For a query
   * without {@code RETURN}, that of {@link #cypher}.
   *
   * @param query a query, or a statement that writes. It is not run.
   * @throws CypherException if the query is invalid
   */
  public String explain(String query) {
    return explain(query, CypherOptions.defaults());
  }

  /**
   * The query's plan under these options.
   *
   * @param query a query, or a statement that writes. It is not run.
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid
   */
  public String explain(String query, CypherOptions options) {
    Statement statement = parse(query);
    return (statement.writes()
            ? lazily(statement, options).explanation()
            : options.settings().engine(source, statistics).explain(statement, false))
        .text();
  }

  /**
   * Runs the query, and gives its plan with the estimated and the actual rows of each operator.
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid, or fails as it runs
   */
  public String profile(String query, CypherOptions options) {
    return options.settings().engine(source, statistics).explain(parse(query), true).text();
  }

  /**
   * The dataflow of {@link #cypher}, as text for people.
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid
   */
  public String explainGraphs(String query, CypherOptions options) {
    return options.settings().engine(source, statistics).explainGraphs(parse(query), false).text();
  }

  /**
   * Runs {@link #cypher}, and gives its plan with the estimated and the actual rows.
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid, or fails as it runs
   */
  public String profileGraphs(String query, CypherOptions options) {
    return options.settings().engine(source, statistics).explainGraphs(parse(query), true).text();
  }

  @Override
  protected LogicalGraph wrap(org.gradoop.flink.model.impl.epgm.LogicalGraph result) {
    return of(result);
  }

  @Override
  protected LogicalGraph wrapSummary(org.gradoop.flink.model.impl.epgm.LogicalGraph result) {
    Lineage sources = lineageOf(result);
    return of(result, sources.isEmpty() ? sources : sources.derived());
  }

  static Statement parse(String text) {
    Statement statement = Parser.statement(text);
    statement.notices().forEach(LoggerFactory.getLogger(LogicalGraph.class)::warn);
    return statement;
  }
}
