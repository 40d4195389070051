package io.cypherflow.source;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;
import static io.cypherflow.serializer.EmbeddingType.ROWS;

import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Selector;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.physical.GraphResultPlan;
import io.cypherflow.serializer.EmbeddingType;
import io.cypherflow.values.ByteSink;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.operators.Keys;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.operators.CoGroupOperator;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;

/**
 * Reads the vertices or the edges of a graph result, each once and with the ids of all its graphs.
 */
public final class ResultElements {
  private ResultElements() {}

  /** Takes rows as {@link GraphResultPlan.Members#rows} describes them. */
  public static <E extends EPGMGraphElement> DataSet<E> read(
      Class<E> type, GraphResultPlan.Members plan, Chain members, FlinkGraph graph) {
    if (plan.broadcast()) {
      return graph.elements(
          type, new WantedElements(plan.kind(), plan.labels(), members.build(), true));
    }
    Branches blocks = Branches.of(members);
    DataSet<E> elements =
        graph.elements(
            type, new WantedElements(plan.kind(), plan.labels(), blocks.read().build(), false));
    IdOf<E> id = new IdOf<>();
    Keys<E> keys = new Keys.SelectorFunctionKeys<>(id, elements.getType(), id.getProducedType());
    return new CoGroupOperator<>(
        elements,
        blocks.read().build(),
        keys,
        Selector.keys(RowKey.range(0, ID_BYTES)),
        new Attach<>(),
        elements.getType(),
        null,
        "Attach data");
  }

  /** The memberships that edges bring to their ends. */
  public static DataSet<byte[]> membersOfEnds(DataSet<EPGMEdge> edges) {
    FlatMapFunction<EPGMEdge, byte[]> ends =
        (edge, out) -> {
          for (GradoopId graph : edge.getGraphIds()) {
            for (GradoopId end : List.of(edge.getSourceId(), edge.getTargetId())) {
              out.collect(
                  new ByteSink().write(end.toByteArray()).write(graph.toByteArray()).toArray());
            }
          }
        };
    return new FlatMapOperator<>(edges, ROWS, ends, "Ends of each edge");
  }

  private static final class IdOf<E extends EPGMElement>
      implements KeySelector<E, byte[]>, ResultTypeQueryable<byte[]> {
    @Override
    public byte[] getKey(E element) {
      return element.getId().toByteArray().clone();
    }

    @Override
    public TypeInformation<byte[]> getProducedType() {
      return new EmbeddingType(ID_BYTES);
    }
  }

  private static final class Attach<E extends EPGMGraphElement>
      implements CoGroupFunction<E, byte[], E> {
    @Override
    public void coGroup(Iterable<E> elements, Iterable<byte[]> members, Collector<E> out) {
      GradoopIdSet graphs = new GradoopIdSet();
      members.forEach(member -> WantedElements.addGraphs(member, graphs));
      Iterator<E> found = elements.iterator();
      if (!graphs.isEmpty() && found.hasNext()) {
        out.collect(EpgmElements.inGraphs(found.next(), graphs));
      }
    }
  }
}
