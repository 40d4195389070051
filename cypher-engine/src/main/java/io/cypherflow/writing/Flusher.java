package io.cypherflow.writing;

import io.cypherflow.build.BulkLoader;
import io.cypherflow.chunk.Destination;
import io.cypherflow.formats.StatisticsJob;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.store.Delta;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.values.Thresholds;
import org.apache.flink.api.java.CollectionEnvironment;

/**
 * Turns the layers of steps into a delta of the store below them, so that what follows traverses it
 * at full speed. A small delta is written in this thread and stays in memory. Tasks write a large
 * one to the scratch folder.
 */
record Flusher(StepJobs jobs) {
  /** Files with more layers than this are turned into a store. */
  private static final long MAX_LAYERS = Thresholds.lowered(8);

  /** Leaves a graph as it is whose source is no store. */
  GraphState flush(GraphState state) {
    return state.source() instanceof StoreGraph store && !state.layers().isEmpty()
        ? flush(state, store)
        : state;
  }

  /** Call it as a statement ends. It deletes what the statement has had to keep with a mark. */
  GraphState dropMarked(GraphState state) {
    return state.source() instanceof StoreGraph store && store.hasMarks()
        ? flush(state, store)
        : state;
  }

  /** Call it between statements, so that no dataflow grows with their number. */
  GraphState limitLayers(GraphState state) {
    if (state.layers().size() <= MAX_LAYERS || state.source() instanceof StoreGraph) {
      return state.layers().size() <= MAX_LAYERS ? state : flush(state);
    }
    boolean small = state.bytes() <= jobs.limits().smallBytes();
    if (!small && !jobs.hasFolder()) {
      return state;
    }
    Destination place = destination(state, state.bytes());
    ChangedGraph graph = state.graph(small ? new CollectionEnvironment() : jobs.environment());
    return state.in(
        StoreGraph.temporary(
            StatisticsJob.run(BulkLoader.of(graph, place, true)), place, graph.defaultGraph()));
  }

  private GraphState flush(GraphState state, StoreGraph store) {
    Delta delta = Delta.unsaved(state.graph(jobs.environment()), store);
    Destination place = destination(state, delta.bytes());
    boolean here =
        delta.isHeld() && (delta.bytes() <= jobs.limits().smallBytes() || !jobs.hasFolder());
    return state.in(
        delta.result(here ? delta.writeHere(place) : StatisticsJob.run(delta.write(place)), place));
  }

  private Destination destination(GraphState state, long bytes) {
    boolean held = bytes <= jobs.limits().heldBytes() || !jobs.hasFolder();
    return Destination.temporary(held ? null : jobs.newPath(), state.constraints());
  }
}
