package io.cypherflow.results;

import io.cypherflow.CypherException;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.graphml.GraphMlWriter;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes the vertices and edges in all results as one GraphML graph. It remembers their ids, to
 * write each once.
 */
public final class ElementWriter implements ResultWriter {
  private final Writer out;
  private final GraphMlWriter graph;
  private final Set<ElementId> vertices = new HashSet<>();
  private final Set<ElementId> edges = new HashSet<>();

  /** The ends of edges, which are written without data unless a result has that too. */
  private final Set<Vertex> ends = new LinkedHashSet<>();

  private boolean holdsValues;
  private boolean failed;

  public ElementWriter(Writer out, boolean lossy) throws IOException {
    this.out = out;
    this.graph = new GraphMlWriter(lossy);
  }

  @Override
  public void start(List<String> columns) {
    holdsValues = false;
  }

  @Override
  public void row(List<@Nullable Object> values) throws IOException {
    holdsValues |= values.stream().anyMatch(Objects::nonNull);
    List<Element> elements = new ArrayList<>();
    Values.forEachElement(values, elements::add);
    for (Element element : elements) {
      if (element instanceof Vertex vertex && vertex.isReference()) {
        ends.add(vertex);
      } else if ((element instanceof Vertex ? vertices : edges).add(element.id())) {
        graph.add(element);
      }
    }
  }

  @Override
  public void end() {
    if (holdsValues && vertices.isEmpty() && edges.isEmpty()) {
      throw Errors.argument(
          "GraphML holds vertices and edges, and this result has none. Return them or their paths, as in RETURN a, r, b.");
    }
  }

  @Override
  public void error(CypherException failure) {
    failed = true;
  }

  @Override
  public void finish() throws IOException {
    for (Vertex end : ends) {
      if (vertices.add(end.id())) {
        graph.add(end);
      }
    }
    if (!failed) {
      graph.finish(out);
    }
  }

  @Override
  public void close() {
    graph.close();
  }
}
