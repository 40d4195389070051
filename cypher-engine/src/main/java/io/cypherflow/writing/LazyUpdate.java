package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.Product;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.SmallResult;
import io.cypherflow.engine.TableResult;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.OptimizerWork;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.minicluster.StockFlink;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.Layer;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.overlay.StepLowering;
import io.cypherflow.physical.Explainer;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.ConstraintChecks;
import io.cypherflow.update.StepText;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Limits;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.jspecify.annotations.Nullable;

/**
 * A statement that writes, as one dataflow. Its graph, its rows and its counts all depend on every
 * step, so whichever of them a job asks for, it fails if the statement does.
 */
public final class LazyUpdate {
  private static final String JOB = "Cypherflow update";

  private final WritePlanning planning;
  private final UpdatePlan plan;
  private final Home home;
  private final Map<Slot, StepOutput> slots = new HashMap<>();
  private final Map<Slot, Double> estimates = new HashMap<>();
  private final List<PlanTree> explained = new ArrayList<>();
  private final List<DataSet<byte[]>> summaries = new ArrayList<>();
  private final Branches outcome;
  private final @Nullable TablePlan result;
  private ChangedGraph graph;

  /** Starts no job. New elements belong to the head, and reads are planned with the statistics. */
  public LazyUpdate(
      Statement statement,
      WritePlanning planning,
      FlinkGraph source,
      DataSet<EPGMGraphHead> head,
      @Nullable GraphStatistics stored) {
    this(
        planning.plan(statement, source.constraints(), new SecureRandom().nextLong()),
        planning,
        source,
        head,
        stored);
  }

  /** The same graph, and a job that reads it fails unless all its constraints hold. */
  public static FlinkGraph checking(
      WritePlanning planning, FlinkGraph source, DataSet<EPGMGraphHead> head) {
    List<Constraint> all = source.constraints();
    UpdatePlan plan = new UpdatePlan(List.of(), null, all, all, new Variable.Factory());
    return new LazyUpdate(plan, planning, source, head, null).graph();
  }

  private LazyUpdate(
      UpdatePlan plan,
      WritePlanning planning,
      FlinkGraph source,
      DataSet<EPGMGraphHead> head,
      @Nullable GraphStatistics stored) {
    this.planning = planning;
    this.plan = plan;
    if (plan.steps().size() > Limits.WRITE_STEPS) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "The statement has more than "
              + Limits.WRITE_STEPS
              + " steps, which is too many for one dataflow. Split it, or UNWIND a list of the cases.");
    }
    StockFlink.prepare(source.environment());
    home = Home.of(head);
    graph = ChangedGraph.of(source).with(stored != null ? stored : source.statistics());
    plan.steps().forEach(this::add);
    plan.checked()
        .forEach(it -> ConstraintChecks.steps(it, null, plan.variables()).forEach(this::add));
    result = planning.result(plan, graph, this::sized);
    if (result != null) {
      explained.add(PlanTree.of("Return", new Explainer(caption -> null).of(result)));
      if (requireNonNull(plan.result()).clauses().stream()
          .flatMap(Clause::expressions)
          .anyMatch(it -> Expressions.mayFail(it))) {
        summaries.add(drained(lower(result)));
      }
    }
    outcome =
        Branches.of(
            Chain.over(
                summaries.stream()
                    .reduce(DataSet::union)
                    .orElseGet(() -> Flows.of(graph.environment(), List.of()))));
  }

  /** Flink's optimizer would seem to hang. The collection environment has none. */
  private void requireOptimizable(DataSet<byte[]> flow) {
    if (!(graph.environment() instanceof CollectionEnvironment)
        && OptimizerWork.visitsBelow(flow) > Limits.OPTIMIZER_VISITS) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "Too many clauses of this statement, and of the updates before it, read what earlier ones have written. Flink's optimizer could take hours over them as one dataflow. Split them, and between the parts write the graph to a store and read it again.");
    }
  }

  private void add(WriteStep step) {
    List<PlanTree> below = new ArrayList<>();
    double[] rows = {step.inputs().stream().mapToDouble(this::rowsIn).max().orElse(1)};
    DataSet<byte[]> lowered =
        new StepLowering(graph, slots, home, planning.planning().lossy(), WriteLimits.DEFAULTS)
            .lower(
                step,
                read -> {
                  QueryPlan logical = planning.read(read, plan, graph, this::sized);
                  TablePlan physical = PhysicalPlanner.arranged(logical, graph);
                  rows[0] = logical.root().rows();
                  below.add(new Explainer(caption -> null).of(physical));
                  return physical;
                });
    requireOptimizable(lowered);
    Branches blocks = new Branches(lowered);
    StepOutput output = (environment, product) -> blocks.read(product.tag());
    explained.add(new PlanTree(StepText.of(step), "", rows[0], null, below));
    Slot slot = step.output();
    if (slot != null) {
      slots.put(slot, output);
      estimates.put(slot, rows[0]);
    }
    // The failure of a read is that of the step that takes its rows.
    if (!(step instanceof WriteStep.Read)
        || plan.steps().stream().noneMatch(other -> other.inputs().contains(slot))) {
      summaries.add(blocks.read(Product.SUMMARY.tag()).build());
    }
    if (StepLayer.hasImages(step)) {
      StepLayer layer = new StepLayer(step, output, null, Long.MAX_VALUE);
      graph =
          graph
              .with(layer)
              .with(layer.createsBeyond(graph.statistics()) ? null : graph.statistics());
    }
  }

  private double rowsIn(Slot slot) {
    return requireNonNull(estimates.get(slot));
  }

  private Clause.Resume sized(Clause.Resume resume) {
    return new Clause.Resume(
        resume.slot(), resume.vertices(), resume.edges(), rowsIn(resume.slot()), false);
  }

  private Chain lower(TablePlan table) {
    return table.root().accept(new Lowering(graph, false, slots));
  }

  /** No rows, but a job that reads them runs all that gives the others. */
  private static DataSet<byte[]> drained(Chain rows) {
    return rows.then("Await", task -> (row, out) -> {}).build();
  }

  public FlinkGraph graph() {
    Layer awaiting =
        new Layer() {
          @Override
          public Chain scan(
              ExecutionEnvironment environment,
              ElementPass pass,
              List<DataSet<byte[]>> broadcasts) {
            return Chain.over(drained(outcome.read()));
          }

          @Override
          public long bytes() {
            return 0;
          }
        };
    return graph.with(awaiting).settle(plan.constraints());
  }

  public TableResult table() {
    DataSet<byte[]> none = drained(outcome.read());
    return result == null
        ? TableResult.withoutColumns(none)
        : WritePlanning.table(plan, result, lower(result).build().union(none));
  }

  /** Runs a job. */
  public ChangeSummary summary() {
    SmallResult rows = new SmallResult();
    ChangeSummary summary = new ChangeSummary();
    rows.read(
        Jobs.await(graph.environment(), JOB, () -> rows.write(outcome.read().build())),
        null,
        summary::add);
    return summary;
  }

  public PlanTree.Explanation explanation() {
    return new PlanTree.Explanation(
        PlanTree.of("Steps, in order", explained.toArray(PlanTree[]::new)),
        planning.settings(graph).isEstimated(),
        false);
  }
}
