package io.cypherflow.gdl;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.epgm.EpgmCursor;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.files.Storage;
import io.cypherflow.input.Origin;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.gdl.GDLHandler;
import org.gradoop.gdl.model.GraphElement;
import org.jspecify.annotations.Nullable;

/** Loads a GDL file. Its elements travel with the job, so this is for small graphs. */
public record GdlGraph(
    ElementId defaultGraph,
    List<EPGMGraphHead> heads,
    List<EPGMVertex> vertices,
    List<EPGMEdge> edges,
    Schema schema)
    implements GraphSource {
  public static GdlGraph open(Path path) {
    String text = Storage.text(path);
    Origin origin = Origin.of(path, text);
    GDLHandler gdl;
    try {
      gdl = Gdl.parse(text);
    } catch (CypherException e) {
      throw Errors.data("Cannot read " + Storage.name(path), e);
    }
    boolean hasGraphs = !gdl.getGraphs().isEmpty();
    Schema schema = new Schema(false);
    gdl.getVertices()
        .forEach(it -> schema.add(Kind.VERTEX, label(it), it.getProperties().keySet()));
    gdl.getEdges().forEach(it -> schema.add(Kind.EDGE, label(it), it.getProperties().keySet()));
    List<EPGMGraphHead> heads =
        gdl.getGraphs().stream()
            .map(it -> new EPGMGraphHead(id(origin, it.getId(), 0), label(it), properties(it)))
            .toList();
    List<EPGMVertex> vertices =
        gdl.getVertices().stream()
            .map(
                it ->
                    new EPGMVertex(
                        id(origin, it.getId(), 1),
                        label(it),
                        properties(it),
                        graphs(origin, it, hasGraphs)))
            .toList();
    List<EPGMEdge> edges =
        gdl.getEdges().stream()
            .map(
                it ->
                    new EPGMEdge(
                        id(origin, it.getId(), 2),
                        label(it),
                        id(origin, it.getSourceVertexId(), 1),
                        id(origin, it.getTargetVertexId(), 1),
                        properties(it),
                        graphs(origin, it, hasGraphs)))
            .toList();
    return new GdlGraph(origin.graph(), heads, vertices, edges, schema);
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    return split(wanted.kind() == Kind.VERTEX ? vertices : edges);
  }

  @Override
  public List<Split> headSplits(int tasks) {
    return split(heads);
  }

  private static List<Split> split(List<? extends EPGMElement> elements) {
    return elements.isEmpty()
        ? List.of()
        : List.of(consumer -> elements.forEach(it -> consumer.accept(new EpgmCursor(copy(it)))));
  }

  /** Gradoop's operators change the elements that they are given. */
  private static EPGMElement copy(EPGMElement element) {
    Properties properties = Properties.create();
    requireNonNull(element.getProperties())
        .forEach(it -> properties.set(it.getKey(), it.getValue().copy()));
    if (!(element instanceof EPGMGraphElement member)) {
      return new EPGMGraphHead(element.getId(), element.getLabel(), properties);
    }
    GradoopIdSet graphs = GradoopIdSet.fromExisting(member.getGraphIds());
    return member instanceof EPGMEdge edge
        ? new EPGMEdge(
            edge.getId(),
            edge.getLabel(),
            edge.getSourceId(),
            edge.getTargetId(),
            properties,
            graphs)
        : new EPGMVertex(member.getId(), member.getLabel(), properties, graphs);
  }

  private static GradoopId id(Origin origin, long number, int kind) {
    return GradoopValues.id(origin.part(kind).id(number));
  }

  private static String label(org.gradoop.gdl.model.Element element) {
    return String.join(":", element.getLabels());
  }

  private static GradoopIdSet graphs(Origin origin, GraphElement element, boolean hasGraphs) {
    return hasGraphs
        ? GradoopIdSet.fromExisting(
            element.getGraphs().stream().map(graph -> id(origin, graph, 0)).toList())
        : GradoopIdSet.fromExisting(GradoopValues.id(origin.graph()));
  }

  private static Properties properties(org.gradoop.gdl.model.Element element) {
    Properties properties = Properties.create();
    element.getProperties().forEach((key, value) -> properties.set(key, value(value)));
    return properties;
  }

  private static PropertyValue value(@Nullable Object value) {
    return PropertyValue.create(
        value instanceof List<?> items
            ? new ArrayList<>(items.stream().map(GdlGraph::value).toList())
            : value);
  }
}
