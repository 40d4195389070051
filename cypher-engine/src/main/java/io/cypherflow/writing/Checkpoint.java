package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.build.BulkLoader;
import io.cypherflow.build.Inventory;
import io.cypherflow.change.ChangeSummary;
import io.cypherflow.change.Product;
import io.cypherflow.change.StepWriter;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.chunk.Destination;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.TableResult;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Origins;
import io.cypherflow.formats.StatisticsJob;
import io.cypherflow.interop.UnderOneHead;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.minicluster.SmallJobs;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.overlay.Home;
import io.cypherflow.serializer.EmbeddingType;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.StoreGraph;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.MapOperator;
import org.apache.flink.util.InstantiationUtil;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMGraphHeadFactory;
import org.slf4j.LoggerFactory;

/**
 * Runs what a {@link ProgramGraph} has pending, in jobs that leave the program's own sinks alone.
 */
final class Checkpoint {
  private static final WriteLimits LIMITS = WriteLimits.DEFAULTS;

  private final ExecutionEnvironment environment;
  private final Workspace workspace;
  private final EPGMGraphHead head;

  /** Whether the store has that head, so that a save need only write what has changed. */
  private final boolean isOwnHead;

  Checkpoint(ProgramGraph graph) {
    environment = graph.graph().environment();
    StepJobs jobs = newJobs();
    ProgramGraph.Past past = graph.past();
    GraphState state = past.state();
    isOwnHead = state == null || !UnderOneHead.isIn(graph.graph());
    if (state == null) {
      // Some of Gradoop's operators draw new ids in each job, so the head comes from the same one.
      state = store(new UnderOneHead(past.start(), graph.head()), graph.small(), jobs);
      head = fetch(new SplitGraph(environment, state.source()).heads(), true);
    } else {
      head = fetch(graph.head(), graph.small() || isOwnHead);
    }
    workspace = new Workspace(state, jobs, Home.known(head.getId().toByteArray()));
    // Nobody reads these tables, but an error in one fails its statement.
    past.pending()
        .forEach(
            pending ->
                run(
                    pending,
                    unread ->
                        StepJobs.hold(
                            Flows.flatMap(unread.rows(), "Await", () -> (row, out) -> {}))));
  }

  private StepJobs newJobs() {
    return new StepJobs(environment, Scratch.of(environment), LIMITS);
  }

  private static GraphState store(FlinkGraph graph, boolean small, StepJobs jobs) {
    Destination place = Destination.temporary(null, graph.constraints());
    List<byte[]> held = small ? SmallJobs.attempt(BulkLoader.of(graph, place, true)) : null;
    if (held == null || held.get(0).length > LIMITS.heldBytes()) {
      place = Destination.temporary(jobs.newPath(), graph.constraints());
    }
    Inventory written =
        place.root() == null
            ? Inventory.read(requireNonNull(held).get(0), 0)
            : StatisticsJob.alone(BulkLoader.of(graph, place, true));
    return GraphState.of(StoreGraph.temporary(written, place, graph.defaultGraph()), null)
        .settle(graph.constraints());
  }

  private static EPGMGraphHead fetch(DataSet<EPGMGraphHead> heads, boolean small) {
    MapFunction<EPGMGraphHead, byte[]> encoding = InstantiationUtil::serializeObject;
    DataSet<byte[]> encoded =
        new MapOperator<>(heads.first(1), EmbeddingType.ROWS, encoding, "Graph head");
    List<byte[]> tried = small ? SmallJobs.attempt(encoded) : null;
    List<byte[]> found = tried != null ? tried : StepJobs.hold(encoded).blocks();
    return found.isEmpty()
        ? new EPGMGraphHeadFactory().createGraphHead()
        : Jobs.run(
            () ->
                InstantiationUtil.deserializeObject(
                    found.get(0), Checkpoint.class.getClassLoader()));
  }

  ChangeSummary run(ProgramGraph.Pending update, Consumer<TableResult> receiver) {
    try {
      return workspace.run(
          update.plan(),
          update.planning(),
          receiver,
          LoggerFactory.getLogger(ProgramGraph.class)::warn,
          layer -> {});
    } catch (CypherException e) {
      throw Origins.add(update.name(), e);
    }
  }

  /** Runs a table's job, and gives what reads its rows in the program's later ones. */
  Supplier<TableResult> keep(TableResult table) {
    StepOutput rows = newJobs().keep(Flows.flatMap(table.rows(), "Keep rows", StepWriter::new));
    return () ->
        table.over(rows.read(environment, Product.ROWS)).triedFirst(rows instanceof HeldOutput);
  }

  ProgramGraph graph(int updates) {
    GraphState state = workspace.stored();
    FlinkGraph stored = state.graph(environment);
    DataSet<EPGMGraphHead> heads = environment.fromElements(head);
    FlinkGraph graph = isOwnHead ? stored : new UnderOneHead(stored, heads);
    return new ProgramGraph(
        graph,
        heads,
        null,
        Engine.isSmall(graph),
        new ProgramGraph.Past(graph, state, List.of(), updates));
  }
}
