package io.cypherflow.aggregate;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.Element;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Variable;
import io.cypherflow.table.BoundedTable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.List;

/**
 * Says which graphs each vertex, or each edge, is in. A row is the element's id and then the ids of
 * some of its graphs. Each task gathers those, so that fewer rows are sorted.
 */
public final class GraphMembers implements Kernel {
  private static final int MAX_ROW = 1 << 14;

  /** About what the objects of one entry take on the heap. */
  private static final int OVERHEAD = 180;

  private final BoundedTable<Element, ByteSink> gathered = new BoundedTable<>(32 << 20);
  private final CurrentRow current;
  private final List<Evaluator> values;
  private final Kind kind;

  /** Takes rows that end with their graph's id. */
  public GraphMembers(Layout layout, List<Variable> columns, Kind kind) {
    Inputs inputs = new Inputs();
    this.current = inputs.addRow(layout);
    this.values =
        columns.stream().filter(it -> it.type().mayHold(kind)).map(inputs::compile).toList();
    this.kind = kind;
  }

  @Override
  public void handle(byte[] row, Output out) {
    current.set(row);
    for (Evaluator value : values) {
      Values.forEachElement(value.evaluate(), element -> add(element, row, out));
    }
    if (gathered.isFull()) {
      finish(out);
    }
  }

  private void add(Element element, byte[] row, Output out) {
    if (Kind.of(element) != kind) {
      return;
    }
    ByteSink graphs = gathered.get(element);
    if (graphs == null) {
      graphs = new ByteSink().writeId(element.id());
      gathered.put(element, graphs, OVERHEAD);
    } else if (graphs.size() > MAX_ROW) {
      out.collect(graphs.toArray());
      graphs.clear().writeId(element.id());
    }
    graphs.write(row, row.length - ID_BYTES, ID_BYTES);
    gathered.charge(2 * ID_BYTES);
  }

  @Override
  public void finish(Output out) {
    gathered.drain((element, graphs) -> out.collect(graphs.toArray()));
  }
}
