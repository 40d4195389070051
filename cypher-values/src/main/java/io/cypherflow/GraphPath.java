package io.cypherflow;

import io.cypherflow.values.Literals;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.NullMarked;

/**
 * A walk through the graph.
 *
 * @param vertices the vertices in order, one more than the edges
 * @param edges edge {@code i} joins vertices {@code i} and {@code i + 1}, in either direction
 */
@NullMarked
public record GraphPath(List<Vertex> vertices, List<Edge> edges) implements Serializable {
  public GraphPath {
    if (vertices.size() != edges.size() + 1) {
      throw new IllegalArgumentException("A path has one vertex more than it has edges");
    }
  }

  @Override
  public String toString() {
    return Literals.of(this);
  }
}
