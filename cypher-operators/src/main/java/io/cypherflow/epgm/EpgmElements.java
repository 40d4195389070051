package io.cypherflow.epgm;

import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Kind;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.jspecify.annotations.Nullable;

/** Builds Gradoop's elements for a graph whose source has no head and no Gradoop types. */
public final class EpgmElements {
  /** The id of a generated graph. */
  public static final ElementId GRAPH = new ElementId(-1, -1);

  private EpgmElements() {}

  public static DataSet<EPGMGraphHead> defaultHead(ExecutionEnvironment environment, ElementId id) {
    return environment.fromElements(
        new EPGMGraphHead(GradoopValues.id(id), "", Properties.create()));
  }

  /** The element as a member of the given graph. */
  public static EPGMGraphElement of(ElementCursor element, Kind kind, ElementId graph) {

    Properties properties = Properties.create();
    element.properties().forEach((key, value) -> EpgmProperties.set(properties, key, value));
    return of(element, kind, properties, GradoopIdSet.fromExisting(GradoopValues.id(graph)));
  }

  /** A vertex or an edge, or with no kind a graph head. */
  public static EPGMElement of(StoredCursor element, @Nullable Kind kind, Properties properties) {
    return kind == null
        ? new EPGMGraphHead(GradoopValues.id(element.id(Id.OWN)), element.label(), properties)
        : of(element, kind, properties, GradoopIdSet.fromByteArray(element.graphs()));
  }

  private static EPGMGraphElement of(
      ElementCursor element, Kind kind, Properties properties, GradoopIdSet graphs) {
    GradoopId id = GradoopValues.id(element.id(Id.OWN));
    if (kind == Kind.VERTEX) {
      return new EPGMVertex(id, element.label(), properties, graphs);
    }
    GradoopId source = GradoopValues.id(element.id(Id.SOURCE));
    return new EPGMEdge(
        id, element.label(), source, GradoopValues.id(element.id(Id.TARGET)), properties, graphs);
  }

  /**
   * A copy of a vertex or an edge, because with object reuse the input graph may share this object.
   */
  @SuppressWarnings("unchecked")
  public static <E extends EPGMElement> E inGraphs(E element, GradoopIdSet graphs) {
    return (E)
        (element instanceof EPGMEdge edge
            ? new EPGMEdge(
                edge.getId(),
                edge.getLabel(),
                edge.getSourceId(),
                edge.getTargetId(),
                edge.getProperties(),
                graphs)
            : new EPGMVertex(element.getId(), element.getLabel(), element.getProperties(), graphs));
  }
}
