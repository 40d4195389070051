package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.assembly.GraphResultPlanner;
import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.binder.Binder;
import io.cypherflow.binder.Binder.Purpose;
import io.cypherflow.binder.Mention;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.minicluster.StockFlink;
import io.cypherflow.physical.BriefPlans;
import io.cypherflow.physical.Explainer;
import io.cypherflow.physical.GraphResultPlan;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Construction;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Statement;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/** Builds the dataflows of queries on one graph. */
public record Engine(FlinkGraph graph, Binder.Settings binding, Planner.Settings planning) {
  private static final long TINY_GRAPH = 1 << 20;

  /** Any one scan of files up to this size is small enough to broadcast. */
  private static final long SMALL_GRAPH = 1L << 30;

  /**
   * Up to these sizes, each task may as well read any part of a store: one that it maps, or one
   * that it copies.
   */
  private static final long MAPPED_BY_ALL = 64L << 30;

  private static final long COPIED_BY_ALL = 256L << 20;

  public Engine {
    binding = binding.with(graph.constraints());
    planning =
        planning.statistics() == null ? planning.withStatistics(graph.statistics()) : planning;
    planning =
        (graph.isVerified() ? planning.withVerifiedGraph() : planning)
            .withScale(
                !planning.isEstimated() && graph.bytes() <= SMALL_GRAPH,
                Math.max(1, graph.environment().getParallelism()),
                formOf(graph, planning.optimizations()));
  }

  private static StoreForm formOf(FlinkGraph graph, Set<Optimization> optimizations) {
    StoreAccess store = graph.store();
    if (store == null || !optimizations.contains(Optimization.TRAVERSE)) {
      return StoreForm.NONE;
    }
    return optimizations.contains(Optimization.CHAIN_LOOKUPS)
            && graph.bytes() <= (store.isMapped() ? MAPPED_BY_ALL : COPIED_BY_ALL)
        ? StoreForm.CHAINED
        : StoreForm.PARTITIONED;
  }

  /** Whether any query on it is worth a trial in the caller's thread. */
  public static boolean isSmall(FlinkGraph graph) {
    return graph.bytes() <= TINY_GRAPH;
  }

  public TableResult table(Statement statement) {
    return table(statement, isSmall(graph));
  }

  /** Takes whether the graph is known to be small. */
  public TableResult table(Statement statement, boolean small) {
    CheckedQuery query = bind(runnable(statement), Purpose.TABLE);
    StockFlink.prepare(graph.environment());
    TablePlan plan = plan(query);
    return new TableResult(List.copyOf(query.columns().keySet()), plan, graph)
        .triedFirst(
            (small || BriefPlans.isBrief(plan.root(), scan -> false))
                && Trials.areSafe(query.clauses()));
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
    return Binder.mentions(
        statement, binding.with(statement.writes() ? Purpose.UPDATE : Purpose.GRAPHS));
  }

  /**
   * The plan of the query's table, or of its graphs if it returns nothing. With {@code profiled} it
   * runs, and its rows are counted and dropped.
   */
  public PlanTree.Explanation explain(Statement statement, boolean profiled) {
    if (statement.writes()) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "A statement that writes cannot be profiled. EXPLAIN shows its steps.");
    } else if (!statement.query().returns()) {
      return explainGraphs(statement, profiled);
    }
    TablePlan plan = plan(bind(statement, Purpose.TABLE));
    Explainer explainer =
        explainer(profiled, () -> List.of(new Lowering(graph, true).lower(plan.root())));
    return new PlanTree.Explanation(explainer.of(plan), planning.isEstimated(), profiled);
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
    return new PlanTree.Explanation(explainer.of(plan), planning.isEstimated(), profiled);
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

  public static Statement runnable(Statement statement) {
    if (statement.mode() != Statement.Mode.RUN) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          statement.mode() + " gives no result here. Use explain() or profile() for the plan.");
    }
    return statement;
  }

  private CheckedQuery bind(Statement statement, Purpose purpose) {
    return Binder.bind(
        statement,
        binding.with(purpose).with(binding.procedures().alsoBundling(() -> KnownCounts.of(graph))));
  }
}
