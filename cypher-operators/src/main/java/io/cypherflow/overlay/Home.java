package io.cypherflow.overlay;

import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.kernel.Opener;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.api.java.DataSet;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;

/**
 * The graph that new elements belong to.
 *
 * @param id gives its twelve bytes to a task that has the broadcasts
 */
public record Home(Opener<byte[]> id, Supplier<List<DataSet<byte[]>>> broadcasts) {
  public static Home known(byte[] id) {
    return new Home(task -> id, List::of);
  }

  /** For a head that the same dataflow computes. */
  public static Home of(DataSet<EPGMGraphHead> head) {
    Branches ids = Branches.of(idsOf(head));
    return new Home(
        task ->
            task.broadcast(
                0, (pages, memory) -> pages.isEmpty() ? new byte[0] : pages.get(0).bytes()),
        () -> List.of(ids.read().build()));
  }

  public static Chain idsOf(DataSet<EPGMGraphHead> heads) {
    return EpgmGraph.scan(
        heads,
        new ElementPass.Whole(
            Kind.VERTEX,
            "Graph head",
            () ->
                (head, out) ->
                    out.collect(new ByteSink().writeId(head.id(ElementCursor.Id.OWN)).toArray())));
  }
}
