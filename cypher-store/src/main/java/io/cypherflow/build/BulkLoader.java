package io.cypherflow.build;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.Destination;
import io.cypherflow.epgm.Section;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.scan.Split;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * The passes that compute a graph's statistics and, if they have a destination, also write it as a
 * segment of a store. With a base they write a delta: the elements that they are given are new, or
 * take the place of those with the same ids.
 *
 * <p>Vertices get their numbers as they are read. Each edge is then joined with its source and its
 * target to learn their numbers, and is sorted into the adjacency lists of both. Every pass is a
 * shuffle and a sort, so nothing has to fit in memory and no task waits for a second input.
 *
 * <pre>
 * ScanPass -> MeetSources -> MeetTargets -> WriteChunks, three times -> one Inventory
 * </pre>
 *
 * @param strict whether two vertices, or two edges, with one id are an error
 * @param keepsDangling false if an edge that lacks an end is only counted
 */
public record BulkLoader(
    @Nullable Destination destination,
    @Nullable StoreAccess base,
    boolean strict,
    boolean keepsDangling,
    int tasks)
    implements Serializable {

  /** Outgoing lists, then incoming ones. Those of the shared table are each a round later. */
  private static final int WRITE_ROUNDS = 3;

  /** Gives one row, which is the {@link Inventory} of the whole graph. */
  public static DataSet<byte[]> of(FlinkGraph graph, @Nullable Destination files, boolean strict) {
    FlinkGraph unmatched = graph.withUnmatched();
    FlinkGraph whole = unmatched == null ? graph : unmatched;
    FlinkGraph read = strict ? whole.withoutIdCheck() : whole;
    BulkLoader loader = new BulkLoader(files, null, strict, unmatched == null, tasksOf(graph));
    ElementId home = graph.defaultGraph();
    DataSet<byte[]> rows =
        read.scan(loader.scanPass(Section.VERTICES, home, false))
            .build()
            .union(read.scan(loader.scanPass(Section.EDGES, home, false)).build());
    if (files != null) {
      rows =
          rows.union(
              EpgmGraph.scan(graph.heads(), loader.scanPass(Section.HEADS, home, false)).build());
    }
    return loader.passes(rows);
  }

  public static BulkLoader ofDelta(Destination files, StoreAccess base, int tasks) {
    return new BulkLoader(files, base, false, true, tasks);
  }

  public static int tasksOf(FlinkGraph graph) {
    return Math.max(1, graph.environment().getParallelism());
  }

  /**
   * The first pass, over the elements of one section.
   *
   * @param deletes whether an element that is marked as deleted is a deletion. Otherwise the mark
   *     is stored like any property, for the rest of its statement to see.
   */
  public ElementPass scanPass(Section section, ElementId defaultGraph, boolean deletes) {
    return new LabelPass(
        section.kind(),
        label -> true,
        base == null,
        "Take in " + section.file,
        task -> new ScanPass(section, new LoadTask(this, task.number()), defaultGraph, deletes));
  }

  /** Takes what the first pass has given, and gives one row: the {@link Inventory}. */
  public DataSet<byte[]> passes(DataSet<byte[]> taken) {
    DataSet<byte[]> rows = taken;
    for (int pass = 0; pass < 2 + (destination == null ? 0 : WRITE_ROUNDS); pass++) {
      int number = pass;
      String name = pass == 0 ? "Meet sources" : pass == 1 ? "Meet targets" : "Write chunks";
      rows =
          Flows.eachTask(
              rows, tasks, name, task -> pass(number, new LoadTask(this, task.number())));
    }
    return gathered(rows);
  }

  private static SortedPass pass(int number, LoadTask task) {
    return number == 0
        ? new MeetSources(task)
        : number == 1 ? new MeetTargets(task) : new WriteChunks(task);
  }

  /** Adds up the inventories that tasks have sent. */
  public static DataSet<byte[]> gathered(DataSet<byte[]> blocks) {
    return Flows.group(blocks, null, "Gather the inventory", () -> BulkLoader::gather);
  }

  private static void gather(Iterable<byte[]> blocks, Output out) {
    Inventory all = new Inventory();
    blocks.forEach(block -> all.add(Inventory.read(block, ShuffleWriter.HEADER)));
    out.collect(all.toBytes());
  }

  /**
   * Runs the same passes in this thread, for a delta that is too small to be worth a job.
   *
   * @param marks those of the elements that are deleted for good, whatever {@code deletes} says of
   *     the others
   */
  public Inventory loadHere(
      Function<Kind, List<Split>> elements,
      Function<Kind, List<Split>> marks,
      ElementId home,
      boolean deletes) {
    LoadTask task = LoadTask.alone(this);
    List<byte[]> blocks = new ArrayList<>();
    for (Kind kind : List.of(Kind.VERTEX, Kind.EDGE)) {
      for (boolean gone : new boolean[] {true, false}) {
        ScanPass scan = new ScanPass(Section.of(kind), task, home, deletes || gone);
        (gone ? marks : elements)
            .apply(kind)
            .forEach(split -> split.read(it -> scan.scan(it, blocks::add)));
        scan.flush(blocks::add);
      }
    }
    for (int pass = 0; !blocks.isEmpty(); pass++) {
      List<byte[]> taken = List.copyOf(blocks);
      blocks.clear();
      pass(pass, task).handle(taken, blocks::add);
    }
    return task.inventory;
  }
}
