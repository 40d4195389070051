package io.cypherflow.engine;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.PlannerKind;
import io.cypherflow.binder.Binder;
import io.cypherflow.binder.Binder.Purpose;
import io.cypherflow.binder.Mention;
import io.cypherflow.embedded.StockFlink;
import io.cypherflow.flow.Flows;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.lowering.Rows;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.PlanText;
import io.cypherflow.plan.QueryPlan;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Construction;
import io.cypherflow.results.PlanTree;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/** Builds the dataflows of queries on one graph. */
public record Engine(GraphSource graph, Binder.Settings binding, Planner.Settings planning) {
  /** Any one scan of files up to this size is small enough to broadcast. */
  private static final long SMALL_GRAPH = 1L << 30;

  /** The most elements of graph results to broadcast, over all tasks together. */
  private static final double MAX_BROADCAST_MEMBERS = 16e6;

  public Engine {
    boolean ranks = planning.statistics() == null || planning.kind() == PlannerKind.RULES;
    planning =
        (graph.isVerified() ? planning.withVerifiedGraph() : planning)
            .withScale(
                ranks && graph.bytes() <= SMALL_GRAPH,
                Math.max(1, graph.environment().getParallelism()));
  }

  public TableResult table(Statement statement) {
    CheckedQuery query = bind(runnable(statement), Purpose.TABLE);
    StockFlink.prepare(graph.environment());
    return new TableResult(
        List.copyOf(query.columns().keySet()), Planner.planTable(query, planning), graph);
  }

  /**
   * One graph for each row.
   *
   * @param pattern what to construct, or null for the row's own elements
   */
  public GraphCollection graphs(
      Statement statement, @Nullable String pattern, GradoopFlinkConfig config) {
    CheckedQuery query =
        bind(
            runnable(statement),
            graph instanceof SeparateGraphs ? Purpose.EACH_GRAPH : Purpose.GRAPHS);
    Construction construction =
        pattern == null
            ? new Construction(query, List.of())
            : Binder.bindConstruction(query, Parser.statement("CREATE " + pattern), binding);
    QueryPlan plan =
        Planner.planReferences(
            construction.query(), MatchGraphs.variablesOf(construction), planning);
    StockFlink.prepare(graph.environment());
    Rows rows = Lowering.lower(plan, graph);
    if (graph instanceof SeparateGraphs) {
      rows =
          SeparateGraphs.restoreIds(
              rows, requireNonNull(query.columns().get(Clause.EachGraph.COLUMN)));
    }
    double members = plan.root().rows() * plan.outputs().size();
    boolean few =
        plan.uses(Optimization.BROADCAST)
            && plan.estimated()
            && members * planning.parallelism() <= MAX_BROADCAST_MEMBERS;
    return MatchGraphs.build(construction, rows, few, graph, config);
  }

  /** The labels, types and keys that a statement looks for. */
  public List<Mention> mentions(Statement statement) {
    return Binder.mentions(statement, binding.with(Purpose.GRAPHS));
  }

  public PlanTree.Explanation explain(Statement statement) {
    QueryPlan plan = Planner.planTable(bind(statement, Purpose.GRAPHS), planning);
    return new PlanTree.Explanation(
        PlanText.of(plan), tree(plan.root(), node -> null), plan.estimated());
  }

  /** Runs the query, drops its rows, and gives the plan with the number that each operator gave. */
  public PlanTree.Explanation profile(Statement statement) {
    QueryPlan plan = Planner.planTable(bind(statement, Purpose.GRAPHS), planning);
    // Two scans of one label are equal plans, and yet have a count each.
    IdentityHashMap<Plan, String> counters = new IdentityHashMap<>();
    Rows counted =
        Lowering.lower(
            plan,
            graph,
            (node, rows) ->
                Flows.count(
                    rows, counters.computeIfAbsent(node, unused -> "rows " + counters.size())));
    JobExecutionResult job =
        Jobs.await(
            graph.environment(),
            "Cypherflow profile",
            () -> counted.data().output(new DiscardingOutputFormat<>()));
    Function<Plan, @Nullable Long> actual =
        node ->
            counters.containsKey(node) ? job.<Long>getAccumulatorResult(counters.get(node)) : null;
    return new PlanTree.Explanation(
        PlanText.of(plan, actual), tree(plan.root(), actual), plan.estimated());
  }

  private static PlanTree tree(Plan plan, Function<Plan, @Nullable Long> actual) {
    return new PlanTree(
        PlanText.describe(plan.operator()),
        plan.columns().toString(),
        plan.rows(),
        actual.apply(plan),
        plan.inputs().stream().map(input -> tree(input, actual)).toList());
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
