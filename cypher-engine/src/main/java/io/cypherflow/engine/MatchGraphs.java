package io.cypherflow.engine;

import static io.cypherflow.stage.RowKernels.graphOf;

import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.change.Creator;
import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Restarts;
import io.cypherflow.lowering.Lowering;
import io.cypherflow.physical.GraphResultPlan;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Construction;
import io.cypherflow.query.Variable;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.ImageCursor;
import io.cypherflow.source.ResultElements;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.apache.flink.util.Collector;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/** Builds the dataflow of a {@link GraphResultPlan}, which ends in Gradoop's objects. */
final class MatchGraphs {
  /** The key under which Gradoop's own matcher keeps each variable's element. */
  private static final String VARIABLE_MAPPING = "__variable_mapping";

  private MatchGraphs() {}

  static GraphCollection lower(
      GraphResultPlan plan, FlinkGraph graph, boolean counted, GradoopFlinkConfig config) {
    Lowering lowering = new Lowering(graph, counted);
    DataSet<EPGMEdge> edges =
        ResultElements.read(
            EPGMEdge.class, plan.edges(), plan.edges().rows().accept(lowering), graph);
    Chain members = plan.vertices().rows().accept(lowering);
    if (plan.vertices().withEnds()) {
      members = Chain.over(members.build().union(ResultElements.membersOfEnds(edges)));
    }
    DataSet<EPGMVertex> vertices =
        ResultElements.read(EPGMVertex.class, plan.vertices(), members, graph);
    List<Clause.Creation> creations = plan.construction().creations();
    if (!creations.isEmpty()) {
      vertices =
          vertices.union(
              created(EPGMVertex.class, Kind.VERTEX, lowering.lower(plan.matches()), plan));
      edges = edges.union(created(EPGMEdge.class, Kind.EDGE, lowering.lower(plan.matches()), plan));
    }
    DataSet<EPGMGraphHead> heads =
        new FlatMapOperator<>(
            lowering.lower(plan.matches()),
            TypeInformation.of(EPGMGraphHead.class),
            new Head(plan.layout(), plan.construction()),
            "Graph heads");
    return config.getGraphCollectionFactory().fromDataSets(heads, vertices, edges);
  }

  /** The new vertices, or the new edges, of each row's graph. */
  private static <E extends EPGMElement> DataSet<E> created(
      Class<E> type, Kind kind, DataSet<byte[]> matches, GraphResultPlan plan) {
    Layout layout = plan.layout();
    List<Clause.Creation> creations = plan.construction().creations();
    return ImageCursor.toEpgm(
        type,
        Flows.flatMap(matches, "Construct", () -> Creator.constructing(creations, layout, kind)));
  }

  private static final class Head extends RichFlatMapFunction<byte[], EPGMGraphHead> {
    private static final long serialVersionUID = 1;

    private final Layout layout;
    private final Map<String, Variable> names;
    private final Set<String> returned;
    private final List<Variable> created;
    private transient CurrentRow current;
    private transient Map<String, Evaluator> values;

    Head(Layout layout, Construction construction) {
      this.layout = layout;
      names = new LinkedHashMap<>(construction.query().names());
      names.values().retainAll(construction.carried());
      returned = Set.copyOf(construction.query().columns().keySet());
      created =
          construction.propertiesByElement().keySet().stream().filter(Variable::isNamed).toList();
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
      Restarts.guard(() -> build(row, out));
    }

    private void build(byte[] row, Collector<EPGMGraphHead> out) {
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
            PropertyValue.create(GradoopValues.id(Creator.id(graphOf(row), element))));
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
