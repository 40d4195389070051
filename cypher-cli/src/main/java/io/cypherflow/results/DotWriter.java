package io.cypherflow.results;

import io.cypherflow.Edge;
import io.cypherflow.Vertex;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One Graphviz graph for each statement: its vertices and edges, else its table, or its plan. */
public final class DotWriter implements ResultWriter {
  private static final int MAX_ROWS = 50;

  private final Writer out;
  private final VertexNamer captions;
  private final List<List<String>> table = new ArrayList<>();
  private Picture picture = new Picture();
  private long rows;
  private int nodes;

  public DotWriter(Writer out, VertexNamer captions) {
    this.captions = captions;
    this.out = out;
  }

  @Override
  public void start(List<String> columns) {
    picture = new Picture();
    rows = 0;
    table.clear();
    table.add(columns);
  }

  @Override
  public void row(List<@Nullable Object> values) {
    picture.add(values);
    if (rows++ < MAX_ROWS) {
      table.add(values.stream().map(value -> Errors.shorten(Literals.of(value), 80)).toList());
    }
  }

  @Override
  public void end() throws IOException {
    out.write("digraph result {\n");
    String notice = picture.notice();
    if (picture.vertices().isEmpty()) {
      writeTable();
      notice =
          rows > MAX_ROWS
              ? "The table shows only the first " + MAX_ROWS + " of " + rows + " rows."
              : "";
    }
    for (Vertex vertex : picture.vertices()) {
      out.write(
          "  \""
              + vertex.id()
              + "\" [label="
              + label(
                  Stream.of(captions.of(vertex), Picture.label(vertex))
                      .distinct()
                      .toArray(String[]::new))
              + "];\n");
    }
    for (Edge edge : picture.edges()) {
      out.write(
          "  \""
              + edge.source().id()
              + "\" -> \""
              + edge.target().id()
              + "\" [label="
              + label(edge.type())
              + "];\n");
    }
    out.write((notice.isEmpty() ? "" : "  label=" + label(notice) + ";\n") + "}\n");
    out.flush();
  }

  private void writeTable() throws IOException {
    out.write(
        "  table [shape=plain, label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">\n");
    for (List<String> cells : table) {
      out.write(
          cells.stream()
              .map(DotWriter::entities)
              .collect(Collectors.joining("</td><td>", "    <tr><td>", "</td></tr>\n")));
    }
    out.write("  </table>>];\n");
  }

  @Override
  public void plan(PlanTree.Explanation plan) throws IOException {
    out.write("digraph plan {\n  node [shape=box];\n  edge [dir=back];\n");
    writeNode(plan.root(), plan.measured());
    out.write("}\n");
    out.flush();
  }

  private int writeNode(PlanTree node, boolean measured) throws IOException {
    int number = nodes++;
    String estimate =
        Double.isNaN(node.estimated())
            ? ""
            : Picture.rows(node.estimated()) + (measured ? " rows estimated" : " by rule");
    String actual =
        node.actual() == null ? "" : Picture.rows(node.actual().doubleValue()) + " actual";
    out.write(
        "  "
            + number
            + " [label="
            + label(Errors.shorten(node.operator(), 80), estimate, actual)
            + "];\n");
    for (PlanTree input : node.inputs()) {
      int below = writeNode(input, measured);
      out.write("  " + number + " -> " + below + ";\n");
    }
    return number;
  }

  /** Even in quotes, Graphviz reads backslashes and entities. */
  private static String label(String... lines) {
    return Stream.of(lines)
        .filter(line -> !line.isEmpty())
        .map(DotWriter::entities)
        .collect(Collectors.joining("\\n", "\"", "\""));
  }

  private static String entities(String text) {
    return Terminal.oneLine(text)
        .replace("\\", "\\\\")
        .replace("&", "&amp;")
        .replace("\"", "&quot;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }
}
