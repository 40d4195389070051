package io.cypherflow;

import io.cypherflow.engine.Engine;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.engine.Watchdog;
import io.cypherflow.interop.Lineage;
import io.cypherflow.interop.UnderOneHead;
import io.cypherflow.migration.GdlQuery;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.writing.ProgramGraph;
import io.cypherflow.writing.ScriptLoader;
import io.cypherflow.writing.WritePlanning;
import java.util.Map;
import org.apache.flink.api.java.DataSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.model.api.epgm.BaseGraph;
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
  private final ProgramGraph program;
  private final Lineage lineage;

  LogicalGraph(
      org.gradoop.flink.model.impl.epgm.LogicalGraph graph, ProgramGraph program, Lineage lineage) {
    super(graph);
    this.program = program;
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
    return graph instanceof LogicalGraph ours
        ? ours
        : GraphFactory.of(graph, GraphFactory.lineageOf(graph));
  }

  /**
   * A {@code TemporalGraph} of Gradoop's, whose times become the properties {@code val_from},
   * {@code val_to}, {@code tx_from} and {@code tx_to}. A time without a bound gives none.
   *
   * @param graph the temporal graph
   * @throws CypherException if its elements have no times
   */
  public static LogicalGraph ofTemporal(
      BaseGraph<? extends EPGMElement, ? extends EPGMElement, ? extends EPGMElement, ?, ?> graph) {
    return GraphFactory.temporal(graph);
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
    return GraphFactory.indexed(vertices, edges, config);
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
    return GraphFactory.over(ScriptLoader.load(script, "the script"), null, config);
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
    return GraphFactory.fromTables(mapping, tables, config);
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
    return derived(options).mark(engine(options).graphs(parse(query), null, getConfig()));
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
    return derived(options).mark(engine(options).graphs(parse(query), pattern, getConfig()));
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
            .match(program.graph(), program.statistics(), counts, getConfig());
    return lineage.derived().mark(attachData ? matches : GdlQuery.withoutData(matches));
  }

  private Engine engine(CypherOptions options) {
    return options.settings().engine(program.graph(), program.statistics());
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
        : new UnderOneHead(ProgramGraph.checking(program.graph(), getGraphHead()), getGraphHead());
  }

  /** Its elements as its source reads them, under its one head. */
  FlinkGraph asOneGraph() {
    return new UnderOneHead(program.graph(), getGraphHead());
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
        engine(options).table(parse(query), program.small()), derived(options), options.timeout());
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
   * The graph as a statement that writes leaves it, under the same head. This graph stays as it is.
   *
   * <p>An update is lazy: no job starts, and a job that reads the new graph fails if the statement
   * does. But once a chain of them is too much for one dataflow, or where rows may have to run in
   * order, the statement runs at once, as after {@link #materialize}.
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
    ProgramGraph.Updated update =
        Watchdog.within(
            options.timeout(), () -> program.update(parsed, WritePlanning.of(options.settings())));
    Lineage next = lineage.with(options.lineage()).updated(update.graph().graph().constraints());
    return new UpdateResult(
        update, GraphFactory.over(update.graph(), next, getConfig()), options.timeout());
  }

  /**
   * Computes this graph now, and gives it as one that answers as fast as a store. Later jobs do not
   * run its past again. The sinks that the environment has do not run. It is kept in a scratch
   * folder until the environment or the JVM ends, which on a cluster {@code cypherflow.scratch-dir}
   * names.
   *
   * @throws CypherException if computing it fails, or a cluster has no such folder
   */
  public LogicalGraph materialize() {
    return GraphFactory.over(program.materialize(), lineage, getConfig());
  }

  /** The vertices that have this label, alone or among others, as {@code MATCH} finds them. */
  @Override
  public DataSet<EPGMVertex> getVerticesByLabel(String label) {
    return getVertices().filter(new HasLabel<>(label));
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
            ? WritePlanning.of(options.settings())
                .explain(
                    statement, ChangedGraph.of(program.graph()).with(lineage.hints().statistics()))
            : engine(options).explain(statement, false))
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
    return Watchdog.within(
        options.timeout(), () -> engine(options).explain(parse(query), true).text());
  }

  /**
   * The dataflow of {@link #cypher}, as text for people.
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid
   */
  public String explainGraphs(String query, CypherOptions options) {
    return engine(options).explainGraphs(parse(query), false).text();
  }

  /**
   * Runs {@link #cypher}, and gives its plan with the estimated and the actual rows.
   *
   * @param query a Cypher query that only reads
   * @param options its parameters, morphisms, functions and planner
   * @throws CypherException if the query is invalid, or fails as it runs
   */
  public String profileGraphs(String query, CypherOptions options) {
    return Watchdog.within(
        options.timeout(), () -> engine(options).explainGraphs(parse(query), true).text());
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  protected LogicalGraph wrap(org.gradoop.flink.model.impl.epgm.LogicalGraph result) {
    boolean sameElements = result.getVertices() == getVertices() && result.getEdges() == getEdges();
    return sameElements
        ? new LogicalGraph(result, program.under(result.getGraphHead()), lineage)
        : of(result);
  }

  @Override
  protected LogicalGraph wrapSummary(org.gradoop.flink.model.impl.epgm.LogicalGraph result) {
    Lineage sources = GraphFactory.lineageOf(result);
    return GraphFactory.of(result, sources.isEmpty() ? sources : sources.derived());
  }

  static Statement parse(String text) {
    Statement statement = Parser.statement(text);
    statement.notices().forEach(LoggerFactory.getLogger(LogicalGraph.class)::warn);
    return statement;
  }
}
