package io.cypherflow.build;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkReader;
import io.cypherflow.kernel.Output;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Catalog;
import io.cypherflow.stored.NeighbourLists;
import io.cypherflow.stored.Runs;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredRow;
import io.cypherflow.stored.StoredVertices;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the elements of the base that a delta deletes or takes the place of, and counts them as
 * removed. A changed edge is deleted there, and is written again with the same id.
 */
final class Replacements {
  private final LoadTask task;
  private final StoreView base;
  private final StoredRow row = new StoredRow();
  private @Nullable Runs outgoing;
  private @Nullable Runs incoming;

  /** The base's edges between two vertices. They are listed once, however many are replaced. */
  private final Map<ElementId, Edge> parallel = new HashMap<>();

  /** The place of each of those in its target's list, once one has been replaced. */
  private final Map<Edge, Integer> placesAtTarget = new HashMap<>();

  private int source = -1;
  private int target = -1;

  private record Edge(int table, int place) {}

  Replacements(LoadTask task) {
    this.task = task;
    base = requireNonNull(task.base);
  }

  /** Takes its new label, or null if it is deleted. */
  void replaceVertex(int vertex, @Nullable String label) {
    StoredVertices vertices = base.vertices();
    String before = vertices.labelOf(vertex);
    vertices.find(vertex, row);
    countRemoved(Kind.VERTEX, before);
    if (label != null && !label.equals(before)) {
      String table = vertices.tables().get(vertices.tableOf(vertex));
      task.inventory.relabelled.merge(
          new Catalog.Relabelling(table, before, label, 0), 1L, Long::sum);
    }
  }

  /** Does nothing if the base has no such edge. */
  void replaceEdge(int from, int to, ElementId id, Output out) {
    if (from != source || to != target) {
      list(from, to);
    }
    Edge old = parallel.remove(id);
    if (old == null) {
      return;
    }
    base.findEdge(old.table, from, old.place, row);
    countRemoved(Kind.EDGE, row.type());
    task.inventory.removed.addConnections(
        base.vertices().labelOf(from), row.type(), base.vertices().labelOf(to), 1);
    if (placesAtTarget.isEmpty()) {
      Runs runs = incoming != null ? incoming : base.allEdges(false);
      incoming = runs;
      runs.forEachTo(
          to,
          from,
          at -> placesAtTarget.put(new Edge(runs.table, runs.place(at)), runs.placeInOwnList(at)));
    }
    delete(NeighbourLists.number(old.table, true), from, old.place, out);
    delete(
        NeighbourLists.number(old.table, false), to, requireNonNull(placesAtTarget.get(old)), out);
  }

  private void list(int from, int to) {
    source = from;
    target = to;
    parallel.clear();
    placesAtTarget.clear();
    if (Math.max(from, to) < base.vertices().end()) {
      Runs runs = outgoing != null ? outgoing : base.allEdges(true);
      outgoing = runs;
      runs.forEachTo(
          from,
          to,
          at -> {
            base.findEdge(runs.table, from, runs.place(at), row);
            parallel.put(row.id(), new Edge(runs.table, runs.place(at)));
          });
    }
  }

  private void delete(int lists, int vertex, int place, Output out) {
    WriteChunks.start(WriteChunks.Content.DELETED_EDGE, 0, lists, vertex, place, task);
    task.sendToWrite(lists, out);
  }

  private void countRemoved(Kind kind, String label) {
    Tally.LabelTally counts = task.inventory.removed.of(kind, label);
    counts.addElement(row.id().high(), row.id().low());
    ((ChunkReader) row.chunk)
        .forEachExact(row.number, (key, exact) -> ScanPass.count(key, exact, counts));
  }
}
