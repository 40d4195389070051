package io.cypherflow.engine;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.flow.Restarts;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import io.cypherflow.stage.RowKernels;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.jspecify.annotations.Nullable;

/** Builds the vertices, or the edges, that a construction adds to each row's graph. */
final class NewElements<E extends EPGMGraphElement> extends RichFlatMapFunction<byte[], E> {
  /** One element to build. A vertex has no ends. */
  private record Template(Variable element, String label, Expr properties, List<Variable> ends)
      implements Serializable {}

  private final Class<E> type;
  private final Layout layout;
  private final List<Template> templates;
  private transient Cell graph;
  private transient CurrentRow current;
  private transient Map<Expr, Evaluator> readers;

  private NewElements(Class<E> type, Layout layout, List<Template> templates) {
    this.type = type;
    this.layout = layout;
    this.templates = templates;
  }

  /** Takes rows that end with their graph's id. */
  static <E extends EPGMGraphElement> DataSet<E> of(
      Class<E> type, DataSet<byte[]> rows, Layout layout, List<Clause> creations) {
    List<Template> templates = creations.stream().map(NewElements::template).toList();
    return new FlatMapOperator<>(
        rows, TypeInformation.of(type), new NewElements<>(type, layout, templates), "Construct");
  }

  private static Template template(Clause creation) {
    if (creation instanceof Clause.CreateEdge edge) {
      return new Template(
          edge.edge(), edge.type(), edge.properties(), List.of(edge.source(), edge.target()));
    }
    Clause.CreateVertex vertex = (Clause.CreateVertex) creation;
    return new Template(
        vertex.vertex(), String.join(":", vertex.labels()), vertex.properties(), List.of());
  }

  /** A new element's id follows from its graph's, so the operators that need it agree. */
  static ElementId id(ElementId graph, Variable element) {
    return new ElementId(graph.high(), graph.low() + 1 + element.id());
  }

  @Override
  public void open(OpenContext context) {
    Inputs inputs = new Inputs();
    current = inputs.addRow(layout);
    graph = new Cell();
    readers = new HashMap<>();
    for (Template template : templates) {
      readers.put(
          template.element,
          () -> new Vertex(id((ElementId) requireNonNull(graph.evaluate()), template.element)));
      readers.put(template.properties, inputs.compile(template.properties));
      template.ends.forEach(end -> readers.computeIfAbsent(end, inputs::compile));
    }
  }

  @Override
  public void flatMap(byte[] row, Collector<E> out) {
    Restarts.guard(() -> build(row, out));
  }

  private void build(byte[] row, Collector<E> out) {
    current.set(row);
    ElementId graphId = RowKernels.graphOf(row);
    graph.set(graphId);
    for (Template template : templates) {
      List<GradoopId> ends =
          template.ends.stream()
              .map(this::read)
              .filter(Objects::nonNull)
              .map(end -> GradoopValues.id(((Element) end).id()))
              .toList();
      // An optional match may have left an end null.
      if (template.ends.isEmpty() == (type == EPGMVertex.class)
          && ends.size() == template.ends.size()) {
        Properties properties = Properties.create();
        if (read(template.properties) instanceof Map<?, ?> values) {
          values.forEach((key, value) -> EpgmProperties.set(properties, (String) key, value));
        }
        GradoopId id = GradoopValues.id(id(graphId, template.element));
        GradoopIdSet graphs = GradoopIdSet.fromExisting(GradoopValues.id(graphId));
        out.collect(
            type.cast(
                ends.isEmpty()
                    ? new EPGMVertex(id, template.label, properties, graphs)
                    : new EPGMEdge(
                        id, template.label, ends.get(0), ends.get(1), properties, graphs)));
      }
    }
  }

  private @Nullable Object read(Expr expr) {
    return requireNonNull(readers.get(expr)).evaluate();
  }
}
