package io.cypherflow.results;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.values.Values;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The vertices and edges in a result, as many as a picture can show. */
final class Picture {
  static final int MAX_VERTICES = 500;
  static final int MAX_EDGES = 1500;

  /** An end of an edge is only a reference, unless the result has it too. */
  private final Map<ElementId, Vertex> vertices = new LinkedHashMap<>();

  private final Set<Edge> edges = new LinkedHashSet<>();
  private boolean cut;

  void add(List<@Nullable Object> row) {
    Values.forEachElement(row, this::add);
  }

  private void add(Element element) {
    if (element instanceof Vertex vertex) {
      addVertex(vertex);
    } else if (element instanceof Edge edge && !edges.contains(edge)) {
      boolean fits =
          edges.size() < MAX_EDGES && addVertex(edge.source()) && addVertex(edge.target());
      cut |= !fits;
      if (fits) {
        edges.add(edge);
      }
    }
  }

  private boolean addVertex(Vertex vertex) {
    if (vertices.size() == MAX_VERTICES && !vertices.containsKey(vertex.id())) {
      cut = true;
      return false;
    }
    vertices.merge(vertex.id(), vertex, (known, other) -> known.isReference() ? other : known);
    return true;
  }

  Collection<Vertex> vertices() {
    return vertices.values();
  }

  Collection<Edge> edges() {
    return edges;
  }

  /** Empty unless something was left out. */
  String notice() {
    return cut
        ? "The picture shows only the first "
            + vertices.size()
            + " vertices and "
            + edges.size()
            + " edges."
        : "";
  }

  static String label(Vertex vertex) {
    return vertex.isReference() ? "" : String.join(":", vertex.labels());
  }

  static String rows(double count) {
    return String.format(Locale.ROOT, count < 1e11 ? "%,.0f" : "%.1e", count);
  }
}
