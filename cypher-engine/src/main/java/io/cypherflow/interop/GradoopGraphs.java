package io.cypherflow.interop;

import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.flow.PrivateFields;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.values.Errors;
import java.lang.reflect.Method;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.operators.MapOperator;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.flink.model.impl.layouts.gve.indexed.IndexedGVELayout;

/** Reads what Gradoop's own graphs have beyond their three data sets. */
public final class GradoopGraphs {
  /** The getters of a temporal element, by the keys that Gradoop's temporal CSV is read with. */
  private static final Map<String, String> TIMES =
      Map.of(
          "tx_from",
          "getTxFrom",
          "tx_to",
          "getTxTo",
          "val_from",
          "getValidFrom",
          "val_to",
          "getValidTo");

  private GradoopGraphs() {}

  /**
   * With a data set for each label if its layout has those, so that a query reads only what it
   * names.
   */
  public static EpgmGraph of(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    Object layout =
        PrivateFields.read(org.gradoop.flink.model.impl.epgm.LogicalGraph.class, "layout", graph);
    return layout instanceof IndexedGVELayout
        ? new EpgmGraph(
            graph.getGraphHead(),
            graph.getVertices(),
            graph.getEdges(),
            byLabel(layout, "vertices"),
            byLabel(layout, "edges"),
            List.of(),
            KeySpelling.EXACT)
        : new EpgmGraph(graph.getGraphHead(), graph.getVertices(), graph.getEdges());
  }

  private static <E> Map<String, DataSet<E>> byLabel(Object layout, String field) {
    Map<String, DataSet<E>> parts = PrivateFields.read(IndexedGVELayout.class, field, layout);
    return new TreeMap<>(parts);
  }

  /**
   * Plain elements, which have the bounds of their times as properties. It names no class of
   * Gradoop's temporal module.
   */
  public static <T extends EPGMElement, E extends EPGMElement> DataSet<E> withTimes(
      DataSet<T> temporal, Class<E> type) {
    Class<T> given = temporal.getType().getTypeClass();
    getters(given);
    return new MapOperator<>(
        temporal, TypeInformation.of(type), new Flattening<>(given, type), "Times as properties");
  }

  private static Map<String, Method> getters(Class<?> type) {
    Map<String, Method> getters = new TreeMap<>();
    for (Map.Entry<String, String> time : TIMES.entrySet()) {
      try {
        getters.put(time.getKey(), type.getMethod(time.getValue()));
      } catch (NoSuchMethodException e) {
        throw Errors.argument(
            "The graph is no TemporalGraph: its " + type.getSimpleName() + " has no times");
      }
    }
    return getters;
  }

  private static final class Flattening<T extends EPGMElement, E extends EPGMElement>
      extends RichMapFunction<T, E> {
    private static final long serialVersionUID = 1;
    private final Class<T> given;
    private final Class<E> type;
    private transient Map<String, Method> getters;

    Flattening(Class<T> given, Class<E> type) {
      this.given = given;
      this.type = type;
    }

    @Override
    public void open(OpenContext context) {
      getters = getters(given);
    }

    @Override
    public E map(T element) throws ReflectiveOperationException {
      Properties properties = Properties.create();
      if (element.getProperties() != null) {
        element.getProperties().forEach(properties::set);
      }
      for (Map.Entry<String, Method> time : getters.entrySet()) {
        if (time.getValue().invoke(element) instanceof Long millis
            && millis != Long.MIN_VALUE
            && millis != Long.MAX_VALUE) {
          EpgmProperties.set(
              properties, time.getKey(), Instant.ofEpochMilli(millis).atZone(ZoneOffset.UTC));
        }
      }
      GradoopIdSet graphs =
          element instanceof org.gradoop.common.model.api.entities.GraphElement member
              ? member.getGraphIds()
              : null;
      return type.cast(
          element instanceof org.gradoop.common.model.api.entities.Edge edge
              ? new EPGMEdge(
                  element.getId(),
                  element.getLabel(),
                  edge.getSourceId(),
                  edge.getTargetId(),
                  properties,
                  graphs)
              : type == EPGMVertex.class
                  ? new EPGMVertex(element.getId(), element.getLabel(), properties, graphs)
                  : new EPGMGraphHead(element.getId(), element.getLabel(), properties));
    }
  }
}
