package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.engine.SmallResult;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.engine.TableResult;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Origins;
import io.cypherflow.interop.UnderOneHead;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.query.Variable;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Statement;
import io.cypherflow.update.UpdatePlan;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Errors;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.jspecify.annotations.Nullable;

/**
 * A graph of a Java program, with the updates that are still only a part of its dataflow.
 *
 * <p>Flink's optimizer walks every path through a dataflow, and each update multiplies those. So an
 * update stays lazy only while that is cheap. Then a {@link Workspace} runs the pending ones as it
 * does for the command line, and the program goes on from a store in the {@link Scratch} folder.
 *
 * <pre>
 * files -> update -> update -> subgraph -> update -> update -> update
 *          `------- one job -----------'   `-- each step a job of its own
 * </pre>
 *
 * @param statistics what to plan with, if the graph itself has none
 * @param small whether all that it is made of is worth a trial in the caller's thread
 */
public record ProgramGraph(
    FlinkGraph graph,
    DataSet<EPGMGraphHead> head,
    @Nullable GraphStatistics statistics,
    boolean small,
    Past past) {
  /** Visits of the optimizer up to which an update stays lazy. Operators after it multiply them. */
  private static final double CHEAP = 50_000;

  /** The same where no job can be run. These take seconds. */
  private static final double BEARABLE = 1e7;

  private static final String JOB = "Cypherflow update";

  /** The optimizer recurses through all steps. */
  private static final int MOST_STEPS = 150;

  /**
   * What the graph is made of.
   *
   * @param start the graph before the pending updates
   * @param state the same apart from its environment, unless a program's operators make it
   * @param updates how many there have been, pending or not
   */
  public record Past(
      FlinkGraph start, @Nullable GraphState state, List<Pending> pending, int updates) {}

  /** An update that gives the same ids and random values whenever it runs. */
  record Pending(UpdatePlan plan, WritePlanning planning, String name) {}

  /** All that a statement gives. Only asking for its counts may start a further job. */
  public record Updated(
      ProgramGraph graph, Supplier<TableResult> table, Supplier<ChangeSummary> counts) {}

  public static ProgramGraph of(
      FlinkGraph graph,
      DataSet<EPGMGraphHead> head,
      @Nullable GraphStatistics statistics,
      boolean small,
      int updates) {
    GraphState state =
        graph instanceof SplitGraph split && split.source().isSelfContained()
            ? GraphState.of(split.source(), statistics)
            : null;
    return new ProgramGraph(
        graph, head, statistics, small, new Past(graph, state, List.of(), updates));
  }

  /** The same elements under another head. */
  public ProgramGraph under(DataSet<EPGMGraphHead> other) {
    return new ProgramGraph(new UnderOneHead(graph, other), other, statistics, small, past);
  }

  /** The same graph, and a job that reads it fails unless all its constraints hold. */
  public static FlinkGraph checking(FlinkGraph source, DataSet<EPGMGraphHead> head) {
    List<Constraint> all = source.constraints();
    UpdatePlan plan = new UpdatePlan(List.of(), null, all, all, new Variable.Factory());
    return new LazyRun(plan, WritePlanning.of(StatementOptions.DEFAULTS), source, head, null)
        .graph();
  }

  public Updated update(Statement statement, WritePlanning planning) {
    Pending next =
        new Pending(
            planning.plan(statement, graph.constraints(), Workspace.newSeed()),
            planning,
            "In update "
                + (past.updates + 1)
                + " of its graph: "
                + Errors.shorten(statement.text().text().strip().replaceAll("\\s+", " "), 80));
    String lack = Scratch.lackIn(graph.environment());
    List<WriteStep.InOrder> loops = next.plan.loops();
    WriteStep.InOrder serial =
        loops.stream()
            .filter(it -> lack == null || it.together() == null || it.transactions() != null)
            .findFirst()
            .orElse(null);
    if (serial == null && WriteStep.leaves(next.plan.steps()).count() <= MOST_STEPS) {
      LazyRun lazy =
          Origins.building(
              next.name
                  + (loops.isEmpty()
                      ? ""
                      : "\nRows run in order only in jobs of their own, and " + lack),
              () -> new LazyRun(next.plan, planning, graph, head, statistics));
      if (lazy.optimizerWork() <= (lack == null ? CHEAP : BEARABLE)) {
        return lazily(lazy, next);
      }
    }
    if (lack != null) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          (serial != null
                  ? "The statement's rows run in order"
                  : "The updates so far are too much for one dataflow of Flink's")
              + ". That takes jobs of its own, and "
              + lack
              + "\n"
              + next.name);
    }
    return atOnce(next);
  }

  private Updated lazily(LazyRun lazy, Pending next) {
    Past longer =
        new Past(
            past.start,
            past.state,
            Stream.concat(past.pending.stream(), Stream.of(next)).toList(),
            past.updates + 1);
    return new Updated(
        new ProgramGraph(lazy.graph(), head, null, small, longer),
        () -> lazy.table().triedFirst(small),
        () -> {
          ChangeSummary summary = new ChangeSummary();
          SmallResult.fetch(lazy.summaries(), small, JOB).forEach(summary::add);
          return summary;
        });
  }

  private Updated atOnce(Pending next) {
    ExecutionEnvironment environment = graph.environment();
    Checkpoint checkpoint = new Checkpoint(this);
    AtomicReference<Supplier<TableResult>> table =
        new AtomicReference<>(() -> TableResult.withoutColumns(Flows.of(environment, List.of())));
    ChangeSummary summary = checkpoint.run(next, result -> table.set(checkpoint.keep(result)));
    return new Updated(
        checkpoint.graph(past.updates + 1),
        requireNonNull(table.get()),
        () -> {
          // A lazy update's counts would have run the program's sinks too.
          if (Jobs.hasSinks(environment)) {
            Jobs.await(environment, JOB, () -> {});
          }
          return summary;
        });
  }

  /** The same graph as a store, so that no later job computes it again. */
  public ProgramGraph materialize() {
    if (past.pending.isEmpty() && graph.store() != null) {
      return this;
    }
    String lack = Scratch.lackIn(graph.environment());
    if (lack != null) {
      throw new CypherException(ErrorKind.UNSUPPORTED, "materialize() runs a job, and " + lack);
    }
    return new Checkpoint(this).graph(past.updates);
  }
}
