package io.cypherflow.build;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.flow.Flows;
import io.cypherflow.gradoop.Section;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Parcels;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import java.io.Serializable;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * The dataflow that counts a graph, and with a writer also stores it. It is one line of passes,
 * each a shuffle and a sort, so nothing has to fit in memory and no task waits for a second input.
 *
 * <pre>
 * Intake -> MeetSources -> MeetTargets -> WriteLists (out) -> WriteLists (in) -> one Inventory
 * </pre>
 *
 * @param strict whether two vertices, or two edges, with one id are an error
 */
public record Census(@Nullable ChunkWriter writer, boolean strict, int tasks)
    implements Serializable {
  /** Gives one row, which is the {@link Inventory} of the whole graph. */
  public static DataSet<byte[]> of(FlinkGraph graph, @Nullable ChunkWriter writer, boolean strict) {
    return new Census(writer, strict, Math.max(1, graph.environment().getParallelism()))
        .take(graph);
  }

  private DataSet<byte[]> take(FlinkGraph graph) {
    DataSet<byte[]> rows =
        graph
            .scan(intake(Section.VERTICES, graph))
            .build()
            .union(graph.scan(intake(Section.EDGES, graph)).build());
    if (writer != null) {
      rows = rows.union(EpgmGraph.scan(graph.heads(), intake(Section.HEADS, graph)).build());
    }
    rows = Flows.eachTask(rows, tasks, "Meet sources", task -> new MeetSources(this, task));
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
    return Flows.group(rows, null, "Gather the inventory", () -> Census::gather);
  }

  private ElementPass intake(Section section, FlinkGraph graph) {
    ElementId defaultGraph = graph.defaultGraph();
    return new ElementPass.Whole(
        section.kind(), "Take in " + section.file, () -> new Intake(section, this, defaultGraph));
  }

  private static void gather(Iterable<byte[]> parcels, Output out) {
    Inventory all = new Inventory();
    parcels.forEach(parcel -> all.add(Inventory.read(parcel, Parcels.HEADER)));
    out.collect(all.toBytes());
  }
}
