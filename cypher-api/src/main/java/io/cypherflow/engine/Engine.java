package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.PlannerKind;
import io.cypherflow.assembly.GraphResultPlanner;
import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.binder.Binder;
import io.cypherflow.binder.Binder.Purpose;
import io.cypherflow.binder.Mention;
import io.cypherflow.embedded.Jobs;
import io.cypherflow.embedded.StockFlink;
import io.cypherflow.flow.Lowering;
import io.cypherflow.physical.Explainer;
import io.cypherflow.physical.GraphResultPlan;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Construction;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/** Builds the dataflows of queries on one graph. */
public record Engine(FlinkGraph graph, Binder.Settings binding, Planner.Settings planning) {
  /** Any one scan of files up to this size is small enough to broadcast. */
  private static final long SMALL_GRAPH = 1L << 30;

  public Engine {
    boolean ranks = !isEstimated(planning);
    planning =
        (graph.isVerified() ? planning.withVerifiedGraph() : planning)
            .withScale(
                ranks && graph.bytes() <= SMALL_GRAPH,
                Math.max(1, graph.environment().getParallelism()));
  }

  public TableResult table(Statement statement) {
    CheckedQuery query = bind(runnable(statement), Purpose.TABLE);
    StockFlink.prepare(graph.environment());
    return new TableResult(List.copyOf(query.columns().keySet()), plan(query), graph);
  }

  /**
   * One graph for each row.
   *
   * @param pattern what to construct, or null for the row's own elements
   */
  public GraphCollection graphs(
      Statement statement, @Nullable String pattern, GradoopFlinkConfig config) {
    GraphResultPlan plan = planGraphs(runnable(statement), pattern);
    StockFlink.prepare(graph.environment());
    return MatchGraphs.lower(plan, graph, false, config);
  }

  private TablePlan plan(CheckedQuery query) {
    return PhysicalPlanner.table(Planner.planTable(query, planning), graph);
  }

  private GraphResultPlan planGraphs(Statement statement, @Nullable String pattern) {
    CheckedQuery query =
        bind(statement, graph instanceof SeparateGraphs ? Purpose.EACH_GRAPH : Purpose.GRAPHS);
    return GraphResultPlanner.plan(
        pattern == null
            ? new Construction(query, List.of())
            : Binder.bindConstruction(query, Parser.statement("CREATE " + pattern), binding),
        planning,
        graph);
  }

  /** The labels, types and keys that a statement looks for. */
  public List<Mention> mentions(Statement statement) {
    return Binder.mentions(statement, binding.with(Purpose.GRAPHS));
  }

  /**
   * The plan of the query's table, or of its graphs if it returns nothing. With {@code profiled} it
   * runs, and its rows are counted and dropped.
   */
  public PlanTree.Explanation explain(Statement statement, boolean profiled) {
    if (!statement.query().returns()) {
      return explainGraphs(statement, profiled);
    }
    TablePlan plan = plan(bind(statement, Purpose.TABLE));
    Explainer explainer =
        explainer(profiled, () -> List.of(new Lowering(graph, true).lower(plan.root())));
    return new PlanTree.Explanation(explainer.of(plan), isEstimated(planning), profiled);
  }

  /** The same for {@link #graphs}. */
  public PlanTree.Explanation explainGraphs(Statement statement, boolean profiled) {
    GraphResultPlan plan = planGraphs(statement, null);
    Explainer explainer =
        explainer(
            profiled,
            () -> {
              GraphCollection graphs =
                  MatchGraphs.lower(
                      plan, graph, true, GradoopFlinkConfig.createConfig(graph.environment()));
              return List.of(graphs.getGraphHeads(), graphs.getVertices(), graphs.getEdges());
            });
    return new PlanTree.Explanation(explainer.of(plan), isEstimated(planning), profiled);
  }

  private Explainer explainer(boolean profiled, Supplier<List<DataSet<?>>> counted) {
    if (!profiled) {
      return new Explainer(caption -> null);
    }
    StockFlink.prepare(graph.environment());
    JobExecutionResult job =
        Jobs.await(
            graph.environment(),
            "Cypherflow profile",
            () -> counted.get().forEach(data -> data.output(new DiscardingOutputFormat<>())));
    return new Explainer(caption -> job.<Long>getAccumulatorResult(caption.counter()));
  }

  private static boolean isEstimated(Planner.Settings planning) {
    return planning.statistics() != null && planning.kind() != PlannerKind.RULES;
  }

  private static Statement runnable(Statement statement) {
    if (statement.mode() != Statement.Mode.RUN) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          statement.mode() + " gives no result here. Use explain() or profile() for the plan.");
    }
    return statement;
  }

  private CheckedQuery bind(Statement statement, Purpose purpose) {
    return Binder.bind(statement, binding.with(purpose));
  }
}
