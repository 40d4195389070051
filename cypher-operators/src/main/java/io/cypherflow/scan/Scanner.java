package io.cypherflow.scan;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.plan.Operator.Scan;
import io.cypherflow.plan.Operator.ScanEdges;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Exprs;
import io.cypherflow.query.Field;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.flink.util.Collector;

/** Selects an element, projects it and builds its row, in one step. */
public final class Scanner {
  private static final int LEFT = ID_ENTRY;
  private static final int RIGHT = 2 * ID_ENTRY;

  private final ScanRequest request;
  private final Map<String, Boolean> accepted = new HashMap<>();
  private final Map<String, List<String>> labelLists = new HashMap<>();
  private final Evaluator predicate;
  private final RowWriter writer;
  private final boolean filters;
  private final boolean isEdge;
  private final boolean bothWays;
  private final boolean onlyLoops;

  /** The element's id, then for an edge those of the pattern's left and right vertex. */
  private final byte[] ids = new byte[3 * ID_ENTRY];

  @SuppressWarnings("NullAway.Init") // Set before anything reads it.
  private ElementCursor element;

  Scanner(ScanRequest request) {
    this.request = request;
    Scan scan = request.scan();
    List<Column> variables = new ArrayList<>(List.of(scan.element()));
    if (scan instanceof ScanEdges edges) {
      Collections.addAll(variables, edges.edge().source(), edges.edge().target());
    }
    isEdge = scan instanceof ScanEdges;
    onlyLoops = isEdge && variables.get(1).equals(variables.get(2));
    bothWays = scan instanceof ScanEdges edges && !edges.edge().directed();

    Inputs inputs = new Inputs();
    inputs.addRow(new Layout(variables, List.of())).set(ids);
    Set<Column> read = Exprs.columns(scan.predicate());
    read.addAll(request.layout().values());
    for (Column column : read) {
      if (column instanceof Attribute attribute) {
        inputs.defineLoaded(attribute, reader(attribute.field()));
      }
    }
    filters = !scan.predicate().equals(Exprs.TRUE);
    predicate = inputs.compile(scan.predicate());
    writer = inputs.writer(request.layout());
  }

  public void scan(ElementCursor current, Collector<byte[]> out) {
    if (!accepts(current.label())) {
      return;
    }
    element = current;
    current.writeId(Id.OWN, ids, 0);
    if (isEdge) {
      current.writeId(Id.SOURCE, ids, LEFT);
      current.writeId(Id.TARGET, ids, RIGHT);
    }
    boolean loop = Embeddings.sameId(ids, LEFT + 1, ids, RIGHT + 1);
    if (loop || !onlyLoops) {
      emit(out);
    }
    if (bothWays && !loop && !onlyLoops) {
      current.writeId(Id.TARGET, ids, LEFT);
      current.writeId(Id.SOURCE, ids, RIGHT);
      emit(out);
    }
  }

  private boolean accepts(String label) {
    Boolean known = accepted.get(label);
    return known != null ? known : accepted.computeIfAbsent(label, request::accepts);
  }

  private void emit(Collector<byte[]> out) {
    if (!filters || predicate.holds()) {
      out.collect(writer.write());
    }
  }

  private Evaluator reader(Field field) {
    if (field instanceof Field.Key property) {
      return () -> element.property(property.key());
    }
    Field.Loaded needs = field.needs();
    return () -> field.read(load(needs));
  }

  private Element load(Field.Loaded needs) {
    Map<String, Object> properties = needs.allKeys() ? element.properties() : new TreeMap<>();
    for (String key : needs.keys()) {
      Object value = element.property(key);
      if (value != null) {
        properties.put(key, value);
      }
    }
    ElementId id = element.id(Id.OWN);
    return isEdge
        ? new Edge(
            id,
            element.label(),
            new Vertex(element.id(Id.SOURCE)),
            new Vertex(element.id(Id.TARGET)),
            properties)
        : new Vertex(id, labelLists.computeIfAbsent(element.label(), Values::labels), properties);
  }
}
