package io.cypherflow.writing;

import io.cypherflow.build.BulkLoader;
import io.cypherflow.chunk.Destination;
import io.cypherflow.formats.StatisticsJob;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.store.Delta;
import io.cypherflow.store.StoreGraph;
import org.apache.flink.api.java.CollectionEnvironment;

/**
 * Turns the layers of steps into a delta of the store below them, so that what follows traverses it
 * at full speed. A small delta is written in this thread and stays in memory. Tasks write a large
 * one to the scratch folder.
 */
record Flusher(StepJobs jobs) {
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
    if (state.layers().size() <= jobs.limits().layers()) {
      return state;
    }
    return state.source() instanceof StoreGraph
        ? flush(state)
        : canStore(state) ? asStore(state) : state;
  }

  boolean canStore(GraphState state) {
    return state.source() instanceof StoreGraph
        || state.bytes() <= jobs.limits().smallBytes()
        || jobs.hasFolder();
  }

  /** Turns any other source into a store, with the layers of the statements that have ended. */
  GraphState asStore(GraphState state) {
    if (state.source() instanceof StoreGraph) {
      return state;
    }
    GraphState settled = state.withoutRunning();
    Destination place = destination(settled, settled.bytes());
    ChangedGraph graph =
        settled.graph(
            settled.bytes() <= jobs.limits().smallBytes()
                ? new CollectionEnvironment()
                : jobs.environment());
    GraphState stored =
        state.in(
            StoreGraph.temporary(
                StatisticsJob.alone(BulkLoader.of(graph, place, true)),
                place,
                graph.defaultGraph()));
    for (StepLayer running : state.layers().subList(state.settled(), state.layers().size())) {
      stored = stored.with(running);
    }
    return stored;
  }

  private GraphState flush(GraphState state, StoreGraph store) {
    Delta delta = Delta.unsaved(state.graph(jobs.environment()), store);
    Destination place = destination(state, delta.bytes());
    boolean here =
        delta.isHeld() && (delta.bytes() <= jobs.limits().smallBytes() || !jobs.hasFolder());
    return state.in(
        delta.result(
            here ? delta.writeHere(place) : StatisticsJob.alone(delta.write(place)), place));
  }

  private Destination destination(GraphState state, long bytes) {
    boolean held = bytes <= jobs.limits().heldBytes() || !jobs.hasFolder();
    return Destination.temporary(held ? null : jobs.newPath(), state.constraints());
  }
}
