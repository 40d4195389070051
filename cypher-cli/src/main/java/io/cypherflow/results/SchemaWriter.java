package io.cypherflow.results;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.engine.RowFormats;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Shows what a graph holds: its labels and types with their counts and properties, and which labels
 * each type joins.
 */
public record SchemaWriter(GraphStatistics graph) {
  /** Whether these statistics know the types of values, which those of the first release do not. */
  public static boolean suffices(GraphStatistics statistics) {
    return Stream.concat(
            statistics.vertices().values().stream(), statistics.edges().values().stream())
        .flatMap(label -> label.properties().values().stream())
        .noneMatch(property -> property.types().isEmpty());
  }

  public void print(Writer out) throws IOException {
    List<List<String>> lines = new ArrayList<>();
    graph
        .vertices()
        .forEach(
            (label, it) -> {
              lines.add(List.of(pattern(label), Picture.rows((double) it.count())));
              properties(it)
                  .forEach(
                      (key, types) ->
                          lines.add(List.of("  " + key + ": " + types, count(it, key))));
            });
    graph
        .edges()
        .forEach(
            (type, it) -> {
              lines.add(List.of("[:" + type + "]", Picture.rows((double) it.count())));
              graph.connections().stream()
                  .filter(joined -> joined.edge().equals(type))
                  .forEach(
                      joined ->
                          lines.add(
                              List.of(
                                  "  "
                                      + pattern(joined.source())
                                      + "-->"
                                      + pattern(joined.target()),
                                  Picture.rows((double) joined.count()))));
              properties(it)
                  .forEach(
                      (key, types) ->
                          lines.add(List.of("  " + key + ": " + types, count(it, key))));
            });
    int width =
        lines.stream()
            .mapToInt(line -> Terminal.width(Terminal.oneLine(line.get(0))) + line.get(1).length())
            .filter(cells -> cells < 78)
            .max()
            .orElse(0);
    for (List<String> line : lines) {
      String text = Terminal.oneLine(line.get(0));
      out.write(
          text
              + " ".repeat(2 + Math.max(0, width - Terminal.width(text) - line.get(1).length()))
              + line.get(1)
              + "\n");
    }
    out.write(
        Picture.rows((double) graph.vertexCount())
            + (graph.vertexCount() == 1 ? " vertex and " : " vertices and ")
            + Picture.rows((double) graph.edgeCount())
            + (graph.edgeCount() == 1 ? " edge\n" : " edges\n"));
    out.flush();
  }

  /** The same as one line of JSON. */
  public void printJson(Writer out) throws IOException {
    List<Object> vertices = new ArrayList<>();
    List<Object> edges = new ArrayList<>();
    graph
        .vertices()
        .forEach(
            (label, it) ->
                vertices.add(
                    RowFormats.fields(
                        "labels",
                        Values.labels(label),
                        "count",
                        it.count(),
                        "properties",
                        described(it))));
    graph
        .edges()
        .forEach(
            (type, it) ->
                edges.add(
                    RowFormats.fields(
                        "type",
                        type,
                        "count",
                        it.count(),
                        "properties",
                        described(it),
                        "connections",
                        graph.connections().stream()
                            .filter(joined -> joined.edge().equals(type))
                            .map(
                                joined ->
                                    RowFormats.fields(
                                        "source",
                                        Values.labels(joined.source()),
                                        "target",
                                        Values.labels(joined.target()),
                                        "count",
                                        joined.count()))
                            .toList())));
    out.write(JsonWriter.text(RowFormats.fields("vertices", vertices, "edges", edges)) + "\n");
    out.flush();
  }

  private static Map<String, Object> described(GraphStatistics.LabelStatistics label) {
    Map<String, Object> described = new TreeMap<>();
    label
        .properties()
        .forEach(
            (key, it) ->
                described.put(
                    key,
                    RowFormats.fields(
                        "types", it.types(), "count", Math.min(label.count(), it.count()))));
    return described;
  }

  private static String count(GraphStatistics.LabelStatistics label, String key) {
    return Picture.rows(
        (double) Math.min(label.count(), requireNonNull(label.properties().get(key)).count()));
  }

  private static String pattern(String label) {
    return label.isEmpty() ? "()" : "(:" + label + ")";
  }

  private static Map<String, Object> properties(GraphStatistics.LabelStatistics label) {
    Map<String, Object> types = new TreeMap<>();
    label
        .properties()
        .forEach((key, property) -> types.put(key, String.join(" | ", property.types())));
    return types;
  }

  /** Has each vertex of {@link #draw} named by its label. */
  public static final VertexNamer CAPTIONS = new VertexNamer(Map.of(), false);

  /**
   * Gives a writer of pictures one vertex for each label, and an edge for each pair that a type
   * joins.
   */
  public void draw(ResultWriter picture) throws IOException {
    Map<String, Vertex> labels = new LinkedHashMap<>();
    picture.statement("Schema");
    picture.start(List.of("element", "count"));
    for (Map.Entry<String, GraphStatistics.LabelStatistics> label : graph.vertices().entrySet()) {

      labels.put(
          label.getKey(),
          new Vertex(
              new ElementId(labels.size(), 0),
              List.of(label.getKey().isEmpty() ? "no label" : label.getKey()),
              properties(label.getValue())));
      picture.row(List.of(requireNonNull(labels.get(label.getKey())), label.getValue().count()));
    }
    for (int i = 0; i < graph.connections().size(); i++) {
      GraphStatistics.Connection joined = graph.connections().get(i);
      Vertex source = requireNonNull(labels.get(joined.source()));
      Vertex target = requireNonNull(labels.get(joined.target()));
      Edge edge =
          new Edge(
              new ElementId(i, 1),
              joined.edge(),
              source,
              target,
              properties(requireNonNull(graph.edges().get(joined.edge()))));
      picture.row(List.of(new GraphPath(List.of(source, target), List.of(edge)), joined.count()));
    }
    picture.end();
    picture.finish();
  }
}
