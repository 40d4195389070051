package io.cypherflow.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.scan.ValueGraph;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.CollectionEnvironment;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.junit.jupiter.api.Test;

/** What Gradoop's operators see of a source. */
class SplitGraphTest {
  private static final ElementId GRAPH = new ElementId(0, 1);
  private static final Vertex ADA =
      new Vertex(new ElementId(1, 1), List.of("Admin", "Person"), Map.of("name", "Ada"));
  private static final Vertex OSLO = new Vertex(new ElementId(1, 2), List.of("City"), Map.of());
  private static final Edge LIVES_IN =
      new Edge(new ElementId(2, 1), "livesIn", ADA, OSLO, Map.of("since", 2020L));

  private final SplitGraph graph =
      new SplitGraph(
          new CollectionEnvironment(),
          new ValueGraph(GRAPH, List.of(ADA, OSLO), List.of(LIVES_IN), List.of()));

  @Test
  void verticesJoinTheirLabelsAndShareNoProperties() throws Exception {
    assertThat(graph.vertices().collect())
        .map(vertex -> vertex.getLabel() + " " + vertex.getPropertyValue("name"))
        .containsExactlyInAnyOrder("Admin:Person Ada", "City null");
  }

  @Test
  void anEdgeKeepsItsEndsAndBelongsToTheOneHead() throws Exception {
    List<GradoopId> heads = graph.heads().collect().stream().map(EPGMGraphHead::getId).toList();
    EPGMEdge edge = graph.edges().collect().get(0);

    assertThat(heads).map(GradoopId::toString).containsExactly(GRAPH.toString());
    assertThat(edge.getGraphIds()).containsExactlyElementsOf(heads);
    assertThat(edge.getSourceId()).hasToString(ADA.id().toString());
    assertThat(edge.getTargetId()).hasToString(OSLO.id().toString());
    assertThat(edge.getPropertyValue("since").getLong()).isEqualTo(2020);
  }
}
