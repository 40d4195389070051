package io.cypherflow.engine;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;

import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.lowering.Rows;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Construction;
import io.cypherflow.query.Variable;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.WantedElements;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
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
  static List<Variable> variablesOf(Construction construction) {
    return Stream.concat(
            bound(construction.query()).stream(),
            NewElements.variables(construction.creations()).values().stream())
        .toList();
  }

  private static List<Variable> bound(CheckedQuery query) {
    return query.bound().stream()
        .filter(
            variable ->
                variable.type().mayHoldElements() || query.columns().containsValue(variable))
        .toList();
  }

  /** With {@code few} rows, the ids of their elements are broadcast instead of sorted. */
  static GraphCollection build(
      Construction construction,
      Rows rows,
      boolean few,
      GraphSource graph,
      GradoopFlinkConfig config) {
    CheckedQuery query = construction.query();
    Layout layout = rows.layout();
    Branches matches =
        Branches.of(Flows.flatMap(rows.data(), "Name each match", MatchGraphs::namer));
    List<Variable> bound = bound(query);
    DataSet<EPGMEdge> edges =
        withData(
            EPGMEdge.class,
            members(matches, layout, bound, Kind.EDGE),
            BoundLabels.of(query, Kind.EDGE),
            few,
            graph);
    DataSet<byte[]> vertexMembers = members(matches, layout, bound, Kind.VERTEX);
    // After WITH or grouping, a row may hold an edge without its ends.
    DataSet<EPGMVertex> vertices =
        holdsWholeMatches(query) || bound.stream().noneMatch(it -> it.type().mayHold(Kind.EDGE))
            ? withData(
                EPGMVertex.class, vertexMembers, BoundLabels.of(query, Kind.VERTEX), few, graph)
            : withData(
                EPGMVertex.class,
                vertexMembers.union(Memberships.ofEnds(edges)),
                Labels.any(),
                few,
                graph);

    Map<String, Variable> names = new LinkedHashMap<>(query.names());
    names.values().retainAll(bound);
    List<Clause> creations = construction.creations();
    if (!creations.isEmpty()) {
      vertices =
          vertices.union(NewElements.of(EPGMVertex.class, matches.read(), layout, creations));
      edges = edges.union(NewElements.of(EPGMEdge.class, matches.read(), layout, creations));
    }
    List<Variable> created =
        NewElements.variables(creations).keySet().stream().filter(Variable::isNamed).toList();
    Head head = new Head(layout, names, Set.copyOf(query.columns().keySet()), created);
    DataSet<EPGMGraphHead> heads =
        new FlatMapOperator<>(
            matches.read(), TypeInformation.of(EPGMGraphHead.class), head, "Graph heads");
    return config.getGraphCollectionFactory().fromDataSets(heads, vertices, edges);
  }

  private static DataSet<byte[]> members(
      Branches matches, Layout layout, List<Variable> bound, Kind kind) {
    return Flows.flatMap(
        matches.read(), "Elements of each match", () -> new Memberships(layout, bound, kind));
  }

  private static <E extends EPGMGraphElement> DataSet<E> withData(
      Class<E> type, DataSet<byte[]> members, Labels labels, boolean few, GraphSource graph) {
    Kind kind = type == EPGMEdge.class ? Kind.EDGE : Kind.VERTEX;
    if (few) {
      return graph.elements(type, new WantedElements(kind, labels, members, true));
    }
    Branches blocks = Branches.of(members);
    WantedElements wanted = new WantedElements(kind, labels, blocks.read(), false);
    return Memberships.attach(graph.elements(type, wanted), blocks.read());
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

  /**
   * Puts a new graph id behind each row, where it moves no column. Gradoop's own ids count up, and
   * its hash of those collides so often that a set of a million takes far longer than it should.
   */
  private static RowHandler namer() {
    UUID seed = UUID.randomUUID();
    // It repeats no value, and the task's part tells two tasks apart.
    SplittableRandom numbers = new SplittableRandom(seed.getMostSignificantBits());
    int task = (int) seed.getLeastSignificantBits();
    ByteSink named = new ByteSink();
    return (row, out) ->
        out.collect(
            named.clear().write(row).writeLong(numbers.nextLong()).writeInt(task).toArray());
  }

  static ElementId graphOf(byte[] row) {
    return Embeddings.readId(row, row.length - ID_BYTES);
  }

  private static final class Head extends RichFlatMapFunction<byte[], EPGMGraphHead> {
    private static final long serialVersionUID = 1;

    private final Layout layout;
    private final Map<String, Variable> names;
    private final Set<String> returned;
    private final List<Variable> created;
    private transient CurrentRow current;
    private transient Map<String, Evaluator> values;

    Head(Layout layout, Map<String, Variable> names, Set<String> returned, List<Variable> created) {
      this.created = created;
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
      Map<PropertyValue, PropertyValue> mapping = new HashMap<>();
      values.forEach(
          (name, reader) -> {
            Object value = reader.evaluate();
            if (value instanceof Element element) {
              mapping.put(
                  PropertyValue.create(name), PropertyValue.create(GradoopValues.id(element.id())));
            } else if ((returned.contains(name) || isPath(value)) && !isEmpty(value)) {
              EpgmProperties.set(properties, name, value);
            }
          });
      for (Variable element : created) {
        mapping.put(
            PropertyValue.create(element.name()),
            PropertyValue.create(GradoopValues.id(NewElements.id(graphOf(row), element))));
      }
      if (!mapping.isEmpty()) {
        properties.set(VARIABLE_MAPPING, mapping);
      }
      out.collect(new EPGMGraphHead(GradoopValues.id(graphOf(row)), "", properties));
    }

    private static boolean isEmpty(@Nullable Object value) {
      return List.of().equals(value) || Map.of().equals(value);
    }

    private static boolean isPath(@Nullable Object value) {
      return value instanceof GraphPath
          || (value instanceof List<?> items && items.stream().allMatch(Element.class::isInstance));
    }
  }
}
