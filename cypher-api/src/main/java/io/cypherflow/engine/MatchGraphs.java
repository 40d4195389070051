package io.cypherflow.engine;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.embedding.EmbeddingType;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.flow.RowKey;
import io.cypherflow.lowering.Rows;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.WantedElements;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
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
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/**
 * Makes a logical graph of each row. Rows carry only ids. Each element is then read once, and gets
 * the ids of all the graphs that it is in.
 */
final class MatchGraphs {
  /** The key under which Gradoop's own matcher keeps each variable's element. */
  private static final String VARIABLE_MAPPING = "__variable_mapping";

  private MatchGraphs() {}

  /** What a row must hold. */
  static List<Variable> variablesOf(CheckedQuery query) {
    return query.bound().stream()
        .filter(
            variable ->
                variable.type().mayHoldElements() || query.columns().containsValue(variable))
        .toList();
  }

  static GraphCollection build(
      CheckedQuery query, Rows rows, GraphSource graph, GradoopFlinkConfig config) {
    Layout layout = rows.layout();
    // Behind the row, where it moves no column.
    DataSet<byte[]> matches =
        Flows.flatMap(
            rows.data(),
            "Name each match",
            () -> (row, out) -> out.collect(concat(row, GradoopId.get().toByteArray())));
    List<Variable> bound = variablesOf(query);
    DataSet<byte[]> edgeMembers =
        Flows.flatMap(matches, "Edges of each match", () -> members(layout, bound, Kind.EDGE));
    DataSet<byte[]> vertexMembers =
        Flows.flatMap(matches, "Vertices of each match", () -> members(layout, bound, Kind.VERTEX));

    WantedElements wantedEdges =
        new WantedElements(Kind.EDGE, BoundLabels.of(query, Kind.EDGE), edgeMembers);
    DataSet<EPGMEdge> edges = attach(graph.elements(EPGMEdge.class, wantedEdges), edgeMembers);
    Labels vertexLabels = BoundLabels.of(query, Kind.VERTEX);
    // After WITH or grouping, a row may hold an edge without its ends.
    if (!holdsWholeMatches(query)) {
      vertexMembers =
          vertexMembers.union(
              new FlatMapOperator<>(edges, EmbeddingType.ROWS, new Ends(), "Ends of each edge"));
      vertexLabels = Labels.any();
    }
    WantedElements wantedVertices = new WantedElements(Kind.VERTEX, vertexLabels, vertexMembers);
    DataSet<EPGMVertex> vertices =
        attach(graph.elements(EPGMVertex.class, wantedVertices), vertexMembers);
    Map<String, Variable> names = new LinkedHashMap<>(query.names());
    names.values().retainAll(bound);
    Head head = new Head(layout, names, Set.copyOf(query.columns().keySet()));
    DataSet<EPGMGraphHead> heads =
        new FlatMapOperator<>(
            matches, TypeInformation.of(EPGMGraphHead.class), head, "Graph heads");
    return config.getGraphCollectionFactory().fromDataSets(heads, vertices, edges);
  }

  private static boolean holdsWholeMatches(CheckedQuery query) {
    return query.clauses().stream()
        .allMatch(
            clause ->
                clause instanceof Clause.Match match
                    ? query.bound().containsAll(match.graph().variables())
                    : clause instanceof Clause.Let let
                        && let.bindings().keySet().stream()
                            .noneMatch(it -> it.type().mayHoldElements()));
  }

  private static byte[] concat(byte[] first, byte[] second) {
    return new ByteSink().write(first).write(second).toArray();
  }

  private static byte[] graphOf(byte[] row) {
    return Arrays.copyOfRange(row, row.length - ID_BYTES, row.length);
  }

  /** Emits an element's id and its graph's, for each element of one kind in a row. */
  private static RowHandler members(Layout layout, List<Variable> bound, Kind kind) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(layout);
    List<Evaluator> values =
        bound.stream()
            .filter(variable -> variable.type().mayHold(kind))
            .map(inputs::compile)
            .toList();
    return (row, out) -> {
      current.set(row);
      Set<Element> elements = new HashSet<>();
      values.forEach(value -> Values.forEachElement(value.evaluate(), elements::add));
      for (Element element : elements) {
        if (Kind.of(element) == kind) {
          out.collect(new ByteSink().writeId(element.id()).write(graphOf(row)).toArray());
        }
      }
    };
  }

  private static <E extends EPGMGraphElement> DataSet<E> attach(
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
    private static final long serialVersionUID = 1;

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
    private static final long serialVersionUID = 1;

    @Override
    @SuppressWarnings("unchecked")
    public void coGroup(Iterable<E> elements, Iterable<byte[]> members, Collector<E> out) {
      GradoopIdSet graphs = new GradoopIdSet();
      members.forEach(member -> graphs.add(GradoopId.fromByteArray(graphOf(member))));
      Iterator<E> found = elements.iterator();
      if (!graphs.isEmpty() && found.hasNext()) {
        // A copy, because with object reuse the input graph may share this object.
        E element = found.next();
        out.collect(
            (E)
                (element instanceof EPGMEdge edge
                    ? new EPGMEdge(
                        edge.getId(),
                        edge.getLabel(),
                        edge.getSourceId(),
                        edge.getTargetId(),
                        edge.getProperties(),
                        graphs)
                    : new EPGMVertex(
                        element.getId(), element.getLabel(), element.getProperties(), graphs)));
      }
    }
  }

  private static final class Ends implements FlatMapFunction<EPGMEdge, byte[]> {
    private static final long serialVersionUID = 1;

    @Override
    public void flatMap(EPGMEdge edge, Collector<byte[]> out) {
      for (GradoopId graph : edge.getGraphIds()) {
        out.collect(concat(edge.getSourceId().toByteArray(), graph.toByteArray()));
        out.collect(concat(edge.getTargetId().toByteArray(), graph.toByteArray()));
      }
    }
  }

  private static final class Head extends RichFlatMapFunction<byte[], EPGMGraphHead> {
    private static final long serialVersionUID = 1;

    private final Layout layout;
    private final Map<String, Variable> names;
    private final Set<String> returned;
    private transient CurrentRow current;
    private transient Map<String, Evaluator> values;

    Head(Layout layout, Map<String, Variable> names, Set<String> returned) {
      this.layout = layout;
      this.names = names;
      this.returned = returned;
    }

    @Override
    public void open(OpenContext context) {
      Inputs inputs = new Inputs();
      current = inputs.addRow(layout);
      values = new LinkedHashMap<>();
      names.forEach((name, variable) -> values.put(name, inputs.compile(variable)));
    }

    @Override
    public void flatMap(byte[] row, Collector<EPGMGraphHead> out) {
      current.set(row);
      Properties properties = Properties.create();
      Map<String, Element> mapping = new HashMap<>();
      values.forEach(
          (name, reader) -> {
            Object value = reader.evaluate();
            if (value instanceof Element element) {
              mapping.put(name, element);
            } else if (returned.contains(name) || isPath(value)) {
              EpgmElements.set(properties, name, value);
            }
          });
      EpgmElements.set(properties, VARIABLE_MAPPING, mapping);
      out.collect(new EPGMGraphHead(GradoopId.fromByteArray(graphOf(row)), "", properties));
    }

    private static boolean isPath(@Nullable Object value) {
      return value instanceof GraphPath
          || (value instanceof List<?> items && items.stream().allMatch(Element.class::isInstance));
    }
  }
}
