package io.cypherflow.build;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.epgm.Section;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * The dataflow that computes a graph's statistics and, if it is given a writer, also writes its
 * store.
 *
 * <p>Vertices get their numbers as they are read. Each edge is then joined with its source and its
 * target to learn their numbers, and is sorted into the adjacency lists of both. Every pass is a
 * shuffle and a sort, so nothing has to fit in memory and no task waits for a second input.
 *
 * <pre>
 * ScanPass -> MeetSources -> MeetTargets -> WriteLists (out) -> WriteLists (in) -> one Inventory
 * </pre>
 *
 * @param strict whether two vertices, or two edges, with one id are an error
 * @param numbersVertices false if all keep the numbers that they have in the version before
 * @param keepsDangling false if an edge that lacks an end is only counted
 */
public record BulkLoader(
    @Nullable ChunkWriter writer,
    boolean strict,
    boolean numbersVertices,
    boolean keepsDangling,
    int tasks)
    implements Serializable {
  /** Gives one row, which is the {@link Inventory} of the whole graph. */
  public static DataSet<byte[]> of(FlinkGraph graph, @Nullable ChunkWriter writer, boolean strict) {
    FlinkGraph unmatched = graph.withUnmatched();
    FlinkGraph whole = unmatched == null ? graph : unmatched;
    BulkLoader loader = new BulkLoader(writer, strict, true, unmatched == null, tasksOf(graph));
    DataSet<byte[]> rows =
        loader.takeIn(strict ? whole.withoutIdCheck() : whole, label -> true, type -> true);
    if (writer != null) {
      rows =
          rows.union(
              EpgmGraph.scan(graph.heads(), loader.scanPass(Section.HEADS, graph, label -> true))
                  .build());
    }
    return gathered(loader.passes(rows));
  }

  /**
   * The same for what is written anew of a store. Of the other tables it lists only the vertex
   * chunks.
   */
  public static DataSet<byte[]> ofChanges(
      ChangedGraph graph, ChangedTables scope, ChunkWriter writer) {
    int tasks = tasksOf(graph);
    DataSet<byte[]> inventories =
        Flows.of(
            graph.environment(),
            List.of(ShuffleWriter.single(PassOutput.INVENTORY, 0, new Inventory().toBytes())));
    if (scope.changesShape()) {
      BulkLoader loader = new BulkLoader(writer, true, !scope.renumbered().isEmpty(), true, tasks);
      DataSet<byte[]> kept =
          Chain.overWork(
                  new WorkItems(graph.environment(), new KeptVertices(scope, tasks).chunks()))
              .then("Take in kept vertices", task -> new KeptVertices(scope, tasks))
              .build();
      inventories =
          loader.passes(
              loader
                  .takeIn(
                      graph,
                      label -> scope.renumbered().contains(label),
                      type -> scope.types().contains(type))
                  .union(kept));
    }
    return gathered(
        scope.patched().isEmpty()
            ? inventories
            : inventories.union(ColumnPatch.of(graph, scope, writer)));
  }

  private static int tasksOf(FlinkGraph graph) {
    return Math.max(1, graph.environment().getParallelism());
  }

  private DataSet<byte[]> takeIn(FlinkGraph graph, LabelPass.Test labels, LabelPass.Test types) {
    return graph
        .scan(scanPass(Section.VERTICES, graph, labels))
        .build()
        .union(graph.scan(scanPass(Section.EDGES, graph, types)).build());
  }

  private DataSet<byte[]> passes(DataSet<byte[]> taken) {
    DataSet<byte[]> rows =
        Flows.eachTask(taken, tasks, "Meet sources", task -> new MeetSources(this, task));
    rows = Flows.eachTask(rows, tasks, "Meet targets", task -> new MeetTargets(this, task));
    ChunkWriter files = writer;
    if (files != null) {
      rows =
          Flows.eachTask(
              rows,
              tasks,
              "Write outgoing edges",
              task -> new WriteLists(true, files, tasks, task));
      rows =
          Flows.eachTask(
              rows,
              tasks,
              "Write incoming edges",
              task -> new WriteLists(false, files, tasks, task));
    }
    return rows;
  }

  private static DataSet<byte[]> gathered(DataSet<byte[]> inventories) {
    return Flows.group(inventories, null, "Gather the inventory", () -> BulkLoader::gather);
  }

  private ElementPass scanPass(Section section, FlinkGraph graph, LabelPass.Test labels) {
    ElementId defaultGraph = graph.defaultGraph();
    return new LabelPass(
        section.kind(),
        labels,
        true,
        "Take in " + section.file,
        task -> new ScanPass(section, this, defaultGraph));
  }

  private static void gather(Iterable<byte[]> blocks, Output out) {
    Inventory all = new Inventory();
    blocks.forEach(block -> all.add(Inventory.read(block, ShuffleWriter.HEADER)));
    out.collect(all.toBytes());
  }
}
