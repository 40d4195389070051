package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.DeleteSet;
import io.cypherflow.change.ElementImage;
import io.cypherflow.change.Product;
import io.cypherflow.engine.TableResult;
import io.cypherflow.files.Storage;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.KeyPushdown;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.overlay.StepLowering;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Labels;
import io.cypherflow.update.ConstraintChecks;
import io.cypherflow.update.FieldUse;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Runs the steps of one statement in turn, each as a job, and lays their images over the graph. */
final class StatementRun {
  private final UpdatePlan plan;
  private final WritePlanning planning;
  private final LayerStack layers;
  private final StepJobs jobs;
  private final Home home;
  private final Map<Slot, StepOutput> slots = new HashMap<>();
  private final Map<Slot, Long> rows = new HashMap<>();
  private final List<SpooledOutput> spools = new ArrayList<>();
  private final ChangeSummary total = new ChangeSummary();

  StatementRun(
      UpdatePlan plan, WritePlanning planning, LayerStack layers, StepJobs jobs, Home home) {
    this.plan = plan;
    this.planning = planning;
    this.layers = layers;
    this.jobs = jobs;
    this.home = home;
  }

  ChangeSummary write() {
    plan.steps().forEach(this::run);
    for (Constraint constraint : plan.checked()) {
      ConstraintChecks.steps(constraint, written(constraint), plan.variables()).forEach(this::run);
    }
    return total;
  }

  /** Only an element that the statement has written can break a constraint that is not new. */
  private @Nullable List<List<@Nullable Object>> written(Constraint constraint) {
    Stream<ElementImage> images = plan.steps().isEmpty() ? null : layers.uncommitted();
    return images == null
        ? null
        : images
            .filter(
                image ->
                    image.kind() == constraint.kind()
                        && !image.isDeleted()
                        && new Labels.Named(constraint.label()).test(image.kind(), image.label()))
            .map(
                image ->
                    constraint.keys().stream()
                        .map(key -> Decimals.rounded(image.property(key)))
                        .toList())
            .toList();
  }

  private void run(WriteStep step) {
    Cancellation.check();
    boolean scans =
        step instanceof WriteStep.Edit
            || (step instanceof WriteStep.Read read && FieldUse.readsGraph(read.clauses()));
    StepOutput output =
        findsNothing(step)
            ? new HeldOutput(List.of())
            : jobs.run(
                isSmall(step.inputs(), scans)
                    && !(step instanceof WriteStep.Read read && mayDownload(read.clauses())),
                here ->
                    StepJobs.hold(
                        lower(step, planning.withoutSharing(), graph(here, pushdown(step)))),
                cluster -> jobs.keep(lower(step, planning, graph(cluster, KeyPushdown.NONE))));
    ChangeSummary summary = new ChangeSummary();
    long bytes;
    if (output instanceof SpooledOutput spool) {
      spools.add(spool);
      spool.load(Product.SUMMARY).forEach(Product.SUMMARY, summary::add);
      bytes = spool.bytes(Product.VERTICES, Product.EDGES);
    } else {
      ((HeldOutput) output).forEach(Product.SUMMARY, summary::add);
      bytes = ((HeldOutput) output).blocks().stream().mapToLong(block -> block.length).sum();
    }
    total.add(summary.toBytes());
    Slot slot = step.output();
    if (slot != null) {
      slots.put(slot, output);
      rows.put(slot, summary.get(ChangeSummary.Count.ROWS));
    }
    if (summary.hasChanges()) {
      layers.add(new StepLayer(step, output, summary, bytes), !jobs.hasCluster());
    }
  }

  /**
   * The first {@code MERGE} of a label or type would else sort all its keys to look for them in
   * nothing.
   */
  private boolean findsNothing(WriteStep step) {
    return step instanceof WriteStep.Read read
        && read.serials() == WriteStep.Serials.NOTHING
        && !read.withDangling()
        && read.clauses().get(read.clauses().size() - 1) instanceof Clause.Match match
        && (match.graph().edges().stream().anyMatch(edge -> layers.lacks(Kind.EDGE, edge.types()))
            || match.graph().vertices().values().stream()
                .anyMatch(labels -> layers.lacks(Kind.VERTEX, labels)));
  }

  /** A trial that is given up would fetch the URL a second time. */
  private static boolean mayDownload(List<Clause> clauses) {
    List<Expr> urls = new ArrayList<>();
    clauses.stream()
        .flatMap(Clause::expressions)
        .forEach(
            expr ->
                Expressions.forEachDeep(
                    expr,
                    part -> {
                      if (part instanceof Expr.Call call
                          && call.function().is(ScalarFunction.Trait.READS_FILE)) {
                        urls.add(call.children().get(0));
                      }
                    }));
    return urls.stream()
        .anyMatch(
            url ->
                !(url instanceof Expr.Constant known)
                    || ImportFolder.isHttp(String.valueOf(known.value())));
  }

  private boolean isSmall(List<Slot> inputs, boolean scans) {
    return inputs.stream().allMatch(slot -> slots.get(slot) instanceof HeldOutput)
        && (!scans || layers.unindexedBytes() <= jobs.limits().smallBytes());
  }

  /** An edit that is given only some elements must not put all in its delete set. */
  private KeyPushdown pushdown(WriteStep step) {
    boolean helped =
        step instanceof WriteStep.Read
            || (step instanceof WriteStep.Edit edit
                && DeleteSet.isExact(
                    edit,
                    step.inputs().stream().mapToLong(slot -> requireNonNull(rows.get(slot))).sum(),
                    jobs.limits().deleteSetIds()));
    return helped
            && step.inputs().size() == 1
            && slots.get(step.inputs().get(0)) instanceof HeldOutput held
        ? KeyPushdown.of(step, step.inputs().get(0), held)
        : KeyPushdown.NONE;
  }

  private ChangedGraph graph(ExecutionEnvironment environment, KeyPushdown pushdown) {
    return layers.graph(environment, pushdown, plan.constraints());
  }

  private DataSet<byte[]> lower(WriteStep step, WritePlanning planner, FlinkGraph graph) {
    return new StepLowering(graph, slots, home, planning.planning().lossy(), jobs.limits())
        .lower(
            step,
            read -> PhysicalPlanner.arranged(planner.read(read, plan, graph, this::sized), graph));
  }

  private Clause.Resume sized(Clause.Resume resume) {
    return new Clause.Resume(
        resume.slot(),
        resume.vertices(),
        resume.edges(),
        (double) requireNonNull(rows.get(resume.slot())),
        true);
  }

  /**
   * Passes the table on, if the statement returns one. The receiver must have no effect until its
   * job has succeeded.
   */
  void deliver(Consumer<TableResult> receiver) {
    CheckedQuery query = plan.result();
    if (query != null) {
      Function<ExecutionEnvironment, Boolean> delivering =
          environment -> {
            FlinkGraph graph = graph(environment, KeyPushdown.NONE);
            TablePlan result = requireNonNull(planning.result(plan, graph, this::sized));
            receiver.accept(
                WritePlanning.table(
                    plan, result, new Lowering(graph, false, slots).lower(result.root())));
            return true;
          };
      jobs.run(
          isSmall(UpdatePlan.resumed(query.clauses()), true) && !mayDownload(query.clauses()),
          delivering,
          delivering);
    }
  }

  /** Call it once the statement has been committed or rolled back. */
  void removeUnusedFiles() {
    for (SpooledOutput spool : spools) {
      if (layers.keeps(spool)) {
        spool.dropRows();
      } else {
        Storage.delete(spool.folder());
      }
    }
  }
}
