package io.cypherflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One page for all statements, which needs no network. The results are in it as JSON, and its
 * script puts them on the page only as text.
 */
public final class HtmlWriter implements ResultWriter {
  private static final int MAX_ROWS = 1000;
  private static final int MAX_CELL = 2000;
  private static final String CYTOSCAPE =
      "/META-INF/resources/webjars/cytoscape/3.33.1/dist/cytoscape.min.js";

  private final Writer out;
  private final VertexNamer captions;
  private final List<Map<String, Object>> sections = new ArrayList<>();
  private String statement = "";
  private List<String> columns = List.of();
  private List<List<Object>> shown = new ArrayList<>();
  private Picture picture = new Picture();
  private long rows;

  public HtmlWriter(Writer out, VertexNamer captions) {
    this.captions = captions;
    this.out = out;
  }

  @Override
  public void statement(String text) {
    statement = text;
  }

  @Override
  public void start(List<String> names) {
    columns = names;
    shown = new ArrayList<>();
    picture = new Picture();
    rows = 0;
  }

  @Override
  public void row(List<@Nullable Object> values) {
    picture.add(values);
    if (rows++ < MAX_ROWS) {
      shown.add(values.stream().map(this::entry).toList());
    }
  }

  /** A text, or for a value with elements a short one and the one that a click opens. */
  private Object entry(@Nullable Object value) {
    List<Element> elements = new ArrayList<>();
    Values.forEachElement(value, elements::add);
    return elements.isEmpty()
        ? cell(value)
        : List.of(Errors.shorten(captions.brief(value), 160), cell(value));
  }

  private static String cell(@Nullable Object value) {
    return Errors.shorten(Literals.of(value), MAX_CELL);
  }

  @Override
  public void end() {
    String count = Picture.rows((double) rows) + (rows == 1 ? " row" : " rows");
    sections.add(
        Map.of(
            "statement",
            statement,
            "columns",
            columns,
            "rows",
            shown,
            "count",
            rows > MAX_ROWS
                ? "The table shows only the first " + Picture.rows(MAX_ROWS) + " of " + count + "."
                : count,
            "notice",
            picture.notice(),
            "vertices",
            picture.vertices().stream().map(this::vertex).toList(),
            "edges",
            picture.edges().stream().map(HtmlWriter::edge).toList()));
  }

  private Map<String, Object> vertex(Vertex vertex) {
    return Map.of(
        "id",
        "v" + vertex.id(),
        "label",
        Picture.label(vertex),
        "caption",
        captions.of(vertex),
        "properties",
        properties(vertex));
  }

  private static Map<String, Object> edge(Edge edge) {
    return Map.of(
        "id",
        "e" + edge.id(),
        "label",
        edge.type(),
        "source",
        "v" + edge.source().id(),
        "target",
        "v" + edge.target().id(),
        "properties",
        properties(edge));
  }

  private static List<List<String>> properties(Element element) {
    return element.isReference()
        ? List.of()
        : element.properties().entrySet().stream()
            .map(
                it ->
                    List.of(
                        it.getKey(),
                        cell(it.getValue()),
                        Errors.shorten(VertexNamer.text(it.getValue()), 24)))
            .toList();
  }

  @Override
  public void plan(PlanTree.Explanation plan) {
    sections.add(
        Map.of("statement", statement, "plan", node(plan.root()), "measured", plan.measured()));
  }

  private static Map<String, Object> node(PlanTree node) {
    return Map.of(
        "operator", node.operator(),
        "columns", node.columns(),
        "estimated", Double.isNaN(node.estimated()) ? "" : Picture.rows(node.estimated()),
        "actual", node.actual() == null ? "" : Picture.rows(node.actual().doubleValue()),
        "size", size(node),
        "inputs", node.inputs().stream().map(HtmlWriter::node).toList());
  }

  @Override
  public void error(CypherException failure) {
    sections.add(Map.of("statement", statement, "error", String.valueOf(failure.getMessage())));
  }

  @Override
  public void finish() throws IOException {
    out.write(resource("page.html"));
    // Inside a script, only an angle bracket can start markup.
    out.write(
        "<script type=\"application/json\" id=\"results\">"
            + JsonWriter.text(sections).replace("<", "\\u003c")
            + "</script>\n");
    for (String script : List.of(CYTOSCAPE, "encodings.js", "graph.js", "page.js")) {
      out.write("<script>\n" + resource(script) + "</script>\n");
    }
    out.flush();
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(HtmlWriter.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** An exchange has no count of its own, and is as wide as what it passes on. */
  private static double size(PlanTree node) {
    if (node.actual() != null) {
      return node.actual().doubleValue();
    }
    return Double.isNaN(node.estimated())
        ? node.inputs().stream().mapToDouble(HtmlWriter::size).sum()
        : node.estimated();
  }
}
