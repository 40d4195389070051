package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.ErrorKind;
import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.ElementImage;
import io.cypherflow.change.Product;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.TableResult;
import io.cypherflow.engine.Trials;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.syntax.Labels;
import io.cypherflow.update.FieldUse;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Runs the steps of one statement in turn, each as a job, and lays their images over the graph. */
final class JobRun extends StatementRun {
  private static final int MOST_LAYERS = 1000;

  final StepJobs jobs;
  private final Consumer<String> notices;
  private final List<StepLayer> written = new ArrayList<>();

  /**
   * How many earlier layers are no longer in that list, so that a long loop does not fill the heap.
   */
  private int forgotten;

  private ChangeSummary total = new ChangeSummary();

  /** Those of the edges that small steps have read or written. */
  private final Map<ElementId, List<ElementId>> ends = new HashMap<>();

  private GraphState state;

  /** All that undoing some steps goes back to. */
  @SuppressWarnings("ArrayRecordComponent") // Savepoints are never compared.
  record Savepoint(GraphState state, int layers, byte[] total) {}

  JobRun(
      UpdatePlan plan,
      WritePlanning planning,
      GraphState state,
      StepJobs jobs,
      Home home,
      Consumer<String> notices) {
    super(plan, planning, home, true);
    this.state = state;
    this.jobs = jobs;
    this.notices = notices;
  }

  ChangeSummary write() {
    Savepoint start = savepoint();
    run(plan.steps());
    checkConstraintsSince(start);
    return total;
  }

  Savepoint savepoint() {
    return new Savepoint(state, forgotten + written.size(), total.toBytes());
  }

  void rollBack(Savepoint start) {
    state = start.state;
    written.subList(Math.max(0, start.layers - forgotten), written.size()).clear();
    total = new ChangeSummary();
    total.add(start.total);
  }

  void checkConstraintsSince(Savepoint start) {
    checkConstraints(
        constraint ->
            start.layers < forgotten
                ? null
                : suspects(constraint, written.subList(start.layers - forgotten, written.size())));
  }

  @Override
  void runLoop(WriteStep.InOrder loop) {
    new Batches(this, loop, notices).run();
  }

  /** Call it before each of many small batches, which must not each read all of the graph. */
  void prepareBatch() {
    Flusher flusher = new Flusher(jobs);
    if (!flusher.canStore(state)) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "The statement's rows run in order, on a copy of the graph, and " + Scratch.NEEDED);
    }
    state = flusher.limitLayers(flusher.asStore(state));
    if (jobs.hasCluster() && written.size() > MOST_LAYERS) {
      forgotten += written.size();
      written.clear();
    }
  }

  /** The graph as the statement leaves it. */
  GraphState end() {
    written.stream()
        .flatMap(it -> it.output() instanceof SpooledOutput spool ? Stream.of(spool) : Stream.of())
        .forEach(SpooledOutput::dropRows);
    return new Flusher(jobs).dropMarked(state.settle(plan.constraints()));
  }

  /** The steps that have changed anything. */
  List<StepLayer> written() {
    return written;
  }

  /** Only an element that the statement has written can break a constraint that is not new. */
  private @Nullable List<List<@Nullable Object>> suspects(
      Constraint constraint, List<StepLayer> layers) {
    if (plan.steps().isEmpty() || !layers.stream().allMatch(StepLayer::isHeld)) {
      return null;
    }
    Map<ElementId, ElementImage> latest = new LinkedHashMap<>();
    layers.forEach(it -> it.forEachHeld(constraint.kind(), image -> latest.put(image.id(), image)));
    Labels label = new Labels.Named(constraint.label());
    return latest.values().stream()
        .filter(image -> !image.isDeleted() && label.test(image.kind(), image.label()))
        .map(
            image ->
                constraint.keys().stream()
                    .map(key -> Decimals.rounded(image.property(key)))
                    .toList())
        .toList();
  }

  @Override
  void runStep(WriteStep step) {
    StepOutput output = findsNothing(step) ? new HeldOutput(List.of()) : execute(step);
    ChangeSummary summary = new ChangeSummary();
    long bytes;
    if (output instanceof SpooledOutput spool) {
      spool.load(Product.SUMMARY).forEach(Product.SUMMARY, summary::add);
      bytes = spool.bytes(Product.VERTICES, Product.EDGES);
    } else {
      ((HeldOutput) output).forEach(Product.SUMMARY, summary::add);
      bytes =
          ((HeldOutput) output).bytes(Product.VERTICES)
              + ((HeldOutput) output).bytes(Product.EDGES);
    }
    total.add(summary.toBytes());
    fill(step.output(), output, (double) summary.get(ChangeSummary.Count.ROWS));
    if (summary.hasChanges()) {
      StepLayer layer = new StepLayer(step, output, summary, bytes);
      layer.forEachHeld(Kind.EDGE, edge -> ends.put(edge.id(), edge.ends()));
      written.add(layer);
      state = state.with(layer);
    }
  }

  private StepOutput execute(WriteStep step) {
    List<Clause> clauses = step instanceof WriteStep.Read read ? read.clauses() : List.of();
    boolean held = areHeld(step.inputs());
    if (step instanceof WriteStep.Read
        && !state.layers().isEmpty()
        && state.areLayersHiddenFrom(clauses)) {
      return execute(step, clauses, state.in((StoreGraph) state.source()));
    }
    // A large edit only scans, which it does through layers as well.
    if (step instanceof WriteStep.Edit ? held : FieldUse.readsGraph(clauses)) {
      state = new Flusher(jobs).flush(state);
    }
    return execute(step, clauses, state);
  }

  private StepOutput execute(WriteStep step, List<Clause> clauses, GraphState seen) {
    return jobs.run(
        areHeld(step.inputs()) && Trials.areSafe(clauses),
        here -> runHere(step, trial(seen, here, step.inputs(), clauses)),
        cluster -> jobs.keep(lower(step, seen.graph(cluster), jobs.limits())));
  }

  /** Null if the step has too much of the graph to read. */
  private @Nullable StepOutput runHere(WriteStep step, TrialGraph trial) {
    if (step instanceof WriteStep.Edit) {
      FlinkGraph targets = trial.targets();
      // An edit that is given only its targets must list them all, and not stand for their labels.
      return targets != null
          ? StepJobs.hold(lower(step, targets, jobs.limits().listingAllIds()))
          : trial.isSmall() ? StepJobs.hold(lower(step, trial.whole(), jobs.limits())) : null;
    }
    FlinkGraph graph = trial.forReading();
    TablePlan reading =
        step instanceof WriteStep.Read read ? plan(read, planning.withoutSharing(), graph) : null;
    return reading == null || trial.isBrief(reading)
        ? StepJobs.hold(lower(step, graph, read -> requireNonNull(reading), jobs.limits()))
        : null;
  }

  private boolean areHeld(List<Slot> inputs) {
    return inputs.stream().allMatch(slot -> slots.get(slot) instanceof HeldOutput);
  }

  private TrialGraph trial(
      GraphState seen, ExecutionEnvironment here, List<Slot> inputs, List<Clause> clauses) {
    KeyPushdown keys = new KeyPushdown(ends);
    if (inputs.size() == 1
        && slots.get(inputs.get(0)) instanceof HeldOutput held
        && TrialGraph.canLookUp(seen)) {
      keys.add(inputs.get(0), held, clauses);
    }
    boolean small = !jobs.hasCluster() || seen.bytes() <= jobs.limits().smallBytes();
    return new TrialGraph(seen, here, keys, small);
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
        && (match.graph().edges().stream().anyMatch(edge -> state.lacks(Kind.EDGE, edge.types()))
            || match.graph().vertices().values().stream()
                .anyMatch(labels -> state.lacks(Kind.VERTEX, labels)));
  }

  private TablePlan plan(WriteStep.Read read, WritePlanning planner, FlinkGraph graph) {
    return PhysicalPlanner.arranged(planner.read(read, plan, graph, this::sized), graph);
  }

  private DataSet<byte[]> lower(WriteStep step, FlinkGraph graph, WriteLimits limits) {
    return lower(step, graph, read -> plan(read, planning, graph), limits);
  }

  /** Passes the table on, if the statement returns one. The receiver must run its job at once. */
  void deliver(Consumer<TableResult> receiver) {
    CheckedQuery query = plan.result();
    if (query == null) {
      return;
    }
    if (FieldUse.readsGraph(query.clauses())
        || query.columns().values().stream().anyMatch(it -> it.type().mayHoldElements())) {
      state = new Flusher(jobs).flush(state);
    }
    List<Slot> inputs = UpdatePlan.resumed(query.clauses());
    BiFunction<FlinkGraph, TablePlan, Boolean> delivering =
        (graph, result) -> {
          receiver.accept(WritePlanning.table(plan, result, lower(result, graph).build()));
          return true;
        };
    jobs.run(
        areHeld(inputs) && Trials.areSafe(query.clauses()),
        here -> {
          TrialGraph trial = trial(state, here, inputs, query.clauses());
          FlinkGraph graph = trial.forReading();
          TablePlan result =
              requireNonNull(planning.withoutSharing().result(plan, graph, this::sized));
          return trial.isBrief(result) ? delivering.apply(graph, result) : null;
        },
        cluster -> {
          FlinkGraph graph = state.graph(cluster);
          return delivering.apply(graph, requireNonNull(planning.result(plan, graph, this::sized)));
        });
  }
}
