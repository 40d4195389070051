package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.binder.Binder;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.engine.TableResult;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.planner.Planner;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.SchemaChange;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.UpdatePlanner;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Constraint;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/** Plans a statement that writes, and then each of its reads for the graph as it is by then. */
public record WritePlanning(Binder.Settings binding, Planner.Settings planning) {
  public static WritePlanning of(StatementOptions options) {
    return new WritePlanning(options.binding(Binder.Purpose.UPDATE), options.planner());
  }

  /** New ids and random values follow from the seed, which no other statement may have. */
  UpdatePlan plan(Statement statement, List<Constraint> constraints, long seed) {
    Statement.SchemaClause schema = SchemaChange.of(statement);
    return schema != null
        ? SchemaChange.plan(schema, constraints)
        : UpdatePlanner.plan(Binder.bind(statement, binding), constraints, seed);
  }

  /** The steps of a statement, with their reads as they would be planned now. */
  public PlanTree.Explanation explain(Statement statement, FlinkGraph graph) {
    return new LazyRun(plan(statement, graph.constraints(), 0), this, graph, graph.heads(), null)
        .explanation();
  }

  /** Under these settings each variable has its own scans, as {@link KeyPushdown} need it. */
  WritePlanning withoutSharing() {
    Set<Optimization> rest = new HashSet<>(planning.optimizations());
    rest.removeAll(
        List.of(Optimization.SHARE_PLANS, Optimization.SHARE_SCANS, Optimization.PASS_KEYS));
    return new WritePlanning(binding, planning.withOptimizations(rest));
  }

  Planner.Settings settings(FlinkGraph graph) {
    return new Engine(graph, binding, planning).planning();
  }

  QueryPlan read(
      WriteStep.Read step, UpdatePlan plan, FlinkGraph graph, UnaryOperator<Clause.Resume> sizing) {
    return Planner.planSlot(
        new CheckedQuery(
            UpdatePlan.sized(step.clauses(), sizing),
            Map.of(),
            List.of(),
            Map.of(),
            plan.variables()),
        step.output(),
        step.serials() != WriteStep.Serials.NOTHING,
        step.withDangling() ? settings(graph).withVerifiedGraph() : settings(graph));
  }

  /** Null if the statement returns nothing. */
  @Nullable TablePlan result(
      UpdatePlan plan, FlinkGraph graph, UnaryOperator<Clause.Resume> sizing) {
    CheckedQuery query = plan.result();
    return query == null
        ? null
        : PhysicalPlanner.table(
            Planner.planTable(
                new CheckedQuery(
                    UpdatePlan.sized(query.clauses(), sizing),
                    query.columns(),
                    query.bound(),
                    query.names(),
                    query.variables()),
                settings(graph)),
            graph);
  }

  static TableResult table(UpdatePlan plan, TablePlan result, DataSet<byte[]> rows) {
    return new TableResult(
        List.copyOf(requireNonNull(plan.result()).columns().keySet()),
        result,
        rows,
        plan.deletes());
  }
}
