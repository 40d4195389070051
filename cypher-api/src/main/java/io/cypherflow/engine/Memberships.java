package io.cypherflow.engine;

import static io.cypherflow.embedding.EmbeddingType.ROWS;
import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.Element;
import io.cypherflow.embedding.EmbeddingType;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.flow.RowKey;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.scan.WantedElements;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import io.cypherflow.values.Values;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
 * Says which graphs each vertex, or each edge, is in. A row is the element's id and then the ids of
 * some of its graphs. Each task gathers those in a bounded table, so that fewer rows are sorted.
 */
final class Memberships implements RowHandler {
  private static final long MAX_BYTES = Thresholds.lowered(32 << 20);
  private static final int MAX_ROW = 1 << 14;

  /** About what the objects of one entry take on the heap. */
  private static final int OVERHEAD = 180;

  private final Map<Element, ByteSink> gathered = new HashMap<>();
  private final CurrentRow current;
  private final List<Evaluator> values;
  private final Kind kind;
  private long bytes;

  /** Takes rows that end with their graph's id. */
  Memberships(Layout layout, List<Variable> bound, Kind kind) {
    Inputs inputs = new Inputs();
    this.current = inputs.addRow(layout);
    this.values =
        bound.stream().filter(it -> it.type().mayHold(kind)).map(inputs::compile).toList();
    this.kind = kind;
  }

  @Override
  public void handle(byte[] row, Collector<byte[]> out) {
    current.set(row);
    for (Evaluator value : values) {
      Values.forEachElement(value.evaluate(), element -> add(element, row, out));
    }
    if (bytes > MAX_BYTES) {
      finish(out);
    }
  }

  private void add(Element element, byte[] row, Collector<byte[]> out) {
    if (Kind.of(element) == kind) {
      ByteSink graphs = gathered.computeIfAbsent(element, it -> new ByteSink().writeId(it.id()));
      bytes += graphs.size() == ID_BYTES ? OVERHEAD : 2 * ID_BYTES;
      if (graphs.write(row, row.length - ID_BYTES, ID_BYTES).size() > MAX_ROW) {
        out.collect(graphs.toArray());
        gathered.remove(element);
      }
    }
  }

  @Override
  public void finish(Collector<byte[]> out) {
    gathered.values().forEach(graphs -> out.collect(graphs.toArray()));
    gathered.clear();
    bytes = 0;
  }

  /** The memberships that edges bring to their ends. */
  static DataSet<byte[]> ofEnds(DataSet<EPGMEdge> edges) {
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

  /** The elements that are in some graph, each once and with the ids of all its graphs. */
  static <E extends EPGMGraphElement> DataSet<E> attach(
      DataSet<E> elements, DataSet<byte[]> members) {
    IdOf<E> id = new IdOf<>();
    Keys<E> keys = new Keys.SelectorFunctionKeys<>(id, elements.getType(), id.getProducedType());
    return new CoGroupOperator<>(
        elements,
        members,
        keys,
        RowKey.range(0, ID_BYTES).keys(),
        new Attach<>(),
        elements.getType(),
        null,
        "Attach data");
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
