package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.Product;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.TableResult;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.OptimizerWork;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.minicluster.StockFlink;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.Layer;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.physical.Explainer;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expressions;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.update.ExpectedStatistics;
import io.cypherflow.update.StepText;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.WriteStep;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.jspecify.annotations.Nullable;

/**
 * A statement that writes, as one dataflow. Its graph, its rows and its counts all depend on every
 * step, so whichever of them a job asks for, it fails if the statement does.
 */
final class LazyRun extends StatementRun {
  private List<PlanTree> explained = new ArrayList<>();
  private final List<DataSet<byte[]>> summaries = new ArrayList<>();
  private final Branches outcome;
  private final @Nullable TablePlan result;
  private final DataSet<byte[]> all;
  private ChangedGraph graph;

  /** Starts no job. New elements belong to the head, and reads are planned with the statistics. */
  LazyRun(
      UpdatePlan plan,
      WritePlanning planning,
      FlinkGraph source,
      DataSet<EPGMGraphHead> head,
      @Nullable GraphStatistics stored) {
    super(plan, planning, Home.of(head), false);
    StockFlink.prepare(source.environment());
    graph = ChangedGraph.of(source).with(stored != null ? stored : source.statistics());
    run(plan.steps());
    checkConstraints(constraint -> null);
    result = planning.result(plan, graph, this::sized);
    if (result != null) {
      explained.add(PlanTree.of("Return", new Explainer(caption -> null).of(result)));
      if (requireNonNull(plan.result()).clauses().stream()
          .flatMap(Clause::expressions)
          .anyMatch(it -> Expressions.mayFail(it))) {
        summaries.add(drained(lower(result, graph)));
      }
    }
    all =
        summaries.stream()
            .reduce(DataSet::union)
            .orElseGet(() -> Flows.of(graph.environment(), List.of()));
    outcome = Branches.of(Chain.over(all));
  }

  /** What Flink's optimizer has to do for each reader of its graph. */
  double optimizerWork() {
    return OptimizerWork.visitsBelow(all);
  }

  /**
   * All rows run together, and the job fails if they should not have. Other loops are only
   * explained.
   */
  @Override
  void runLoop(WriteStep.InOrder loop) {
    double size = sizeOf(loop.input());
    fill(loop.batch(), requireNonNull(slots.get(loop.input())), size);
    loop.kept().forEach(slot -> fill(slot, new HeldOutput(List.of()), 0));
    List<PlanTree> outside = explained;
    explained = new ArrayList<>();
    run(requireNonNullElse(loop.together(), loop.alone()));
    outside.add(new PlanTree(StepText.of(loop), "", size, null, explained));
    explained = outside;
  }

  @Override
  void runStep(WriteStep step) {
    List<PlanTree> below = new ArrayList<>();
    double[] rows = {step.inputs().stream().mapToDouble(this::sizeOf).max().orElse(1)};
    Branches blocks =
        new Branches(
            lower(
                step,
                graph,
                read -> {
                  QueryPlan logical = planning.read(read, plan, graph, this::sized);
                  TablePlan physical = PhysicalPlanner.arranged(logical, graph);
                  rows[0] = logical.root().rows();
                  below.add(new Explainer(caption -> null).of(physical));
                  return physical;
                },
                WriteLimits.DEFAULTS));
    StepOutput output = (environment, product) -> blocks.read(product.tag());
    explained.add(new PlanTree(StepText.of(step), "", rows[0], null, below));
    fill(step.output(), output, rows[0]);
    // The failure of a read is that of the step that takes its rows.
    if (!(step instanceof WriteStep.Read)
        || WriteStep.leaves(plan.steps())
            .noneMatch(other -> other.inputs().contains(step.output()))) {
      summaries.add(blocks.read(Product.SUMMARY.tag()).build());
    }
    if (StepLayer.hasImages(step)) {
      StepLayer layer = new StepLayer(step, output, null, Long.MAX_VALUE);
      GraphStatistics known = graph.statistics();
      graph =
          graph
              .with(layer)
              .with(known == null ? null : ExpectedStatistics.after(step, rows[0], known));
    }
  }

  /** No rows, but a job that reads them runs all that gives the others. */
  private static DataSet<byte[]> drained(Chain rows) {
    return rows.then("Await", task -> (row, out) -> {}).build();
  }

  FlinkGraph graph() {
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

  TableResult table() {
    DataSet<byte[]> none = drained(outcome.read());
    return result == null
        ? TableResult.withoutColumns(none)
        : WritePlanning.table(plan, result, lower(result, graph).build().union(none));
  }

  /** Each row is a part of a {@link ChangeSummary}. */
  DataSet<byte[]> summaries() {
    return outcome.read().build();
  }

  PlanTree.Explanation explanation() {
    return new PlanTree.Explanation(
        PlanTree.of("Steps, in order", explained.toArray(PlanTree[]::new)),
        planning.settings(graph).isEstimated(),
        false);
  }
}
