package io.cypherflow.differential;

import io.cypherflow.ElementId;
import io.cypherflow.LogicalGraph;
import io.cypherflow.epgm.GradoopValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * A small graph with loops, parallel edges, double labels, missing properties and dangling edges.
 */
record RandomGraph(List<Node> nodes, List<Arc> arcs) {
  /** Its {@code id} property is its number. Its {@code x} may be missing. */
  sealed interface Item {
    long id();

    Object x();
  }

  record Node(long id, String label, Object x) implements Item {}

  record Arc(long id, String type, long source, long target, Object x) implements Item {}

  private static final List<Object> VALUES = Arrays.asList(null, 0L, 1L, 1L, 1.0, 2L, 2.5, "a");

  static RandomGraph draw(Random random) {
    int size = 3 + random.nextInt(4);
    List<Node> nodes = new ArrayList<>();
    for (long id = 0; id < size; id++) {
      nodes.add(
          new Node(id, pick(random, List.of("A", "A", "B", "B", "A:B", "")), pick(random, VALUES)));
    }
    List<Arc> arcs = new ArrayList<>();
    int ends = random.nextInt(4) == 0 ? size + 1 : size;
    for (long id = 100; id < 100 + size + 3; id++) {
      arcs.add(
          new Arc(
              id,
              pick(random, List.of("R", "R", "S")),
              random.nextInt(ends),
              random.nextInt(ends),
              pick(random, VALUES)));
    }
    return new RandomGraph(nodes, arcs);
  }

  static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  /** The vertex, or null at the far end of a dangling edge. */
  Node node(long id) {
    return id < nodes.size() ? nodes.get((int) id) : null;
  }

  boolean hasDanglingEdge() {
    return arcs.stream().anyMatch(arc -> node(arc.source) == null || node(arc.target) == null);
  }

  LogicalGraph toGradoop(GradoopFlinkConfig config) {
    List<EPGMVertex> vertices =
        nodes.stream()
            .map(
                node ->
                    new EPGMVertex(id(node.id), node.label, properties(node), new GradoopIdSet()))
            .toList();
    List<EPGMEdge> edges =
        arcs.stream()
            .map(
                arc ->
                    new EPGMEdge(
                        id(arc.id),
                        arc.type,
                        id(arc.source),
                        id(arc.target),
                        properties(arc),
                        new GradoopIdSet()))
            .toList();
    return LogicalGraph.of(config.getLogicalGraphFactory().fromCollections(vertices, edges));
  }

  private static GradoopId id(long number) {
    return GradoopValues.id(new ElementId(number, 7));
  }

  private static Properties properties(Item item) {
    Properties properties = Properties.create();
    properties.set("id", item.id());
    if (item.x() != null) {
      properties.set("x", item.x());
    }
    return properties;
  }
}
