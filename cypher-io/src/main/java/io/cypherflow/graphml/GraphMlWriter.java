package io.cypherflow.graphml;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.files.Storage;
import io.cypherflow.files.WorkFolder;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.tables.JsonValues;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes GraphML with TinkerPop's labels and APOC's lists. Keys must come first, and some readers
 * want nodes before edges, so both wait in temporary files.
 */
public final class GraphMlWriter implements AutoCloseable {
  private final boolean lossy;
  private final WorkFolder work = WorkFolder.temporary("graphml");
  private final Map<String, Writer> waiting = new LinkedHashMap<>();
  private final Map<String, XmlLines> sections = new HashMap<>();

  /** The id of the graph in our own files, whose nodes' ids are no data. */
  static final String OWN_GRAPH = "cypherflow";

  /** The id of each declaration. A key gets one for each type that its values have. */
  private final Map<List<String>, String> keys = new LinkedHashMap<>();

  /**
   * With {@code lossy}, a value that GraphML has no type for is written as text instead of refused.
   */
  public GraphMlWriter(boolean lossy) throws IOException {
    this.lossy = lossy;
    for (String tag : List.of("node", "edge")) {
      Writer spool = Files.newBufferedWriter(spool(tag));
      waiting.put(tag, spool);
      sections.put(tag, new XmlLines(spool));
      keys.put(declaration(tag, labelKey(tag), "string"), labelKey(tag));
    }
  }

  private java.nio.file.Path spool(String tag) {
    return Storage.local(work.path()).resolve(tag);
  }

  private static String labelKey(String tag) {
    return tag.equals("node") ? GraphMlKey.VERTEX_LABEL : GraphMlKey.EDGE_LABEL;
  }

  /** The attributes of a key, as names and values in turn. */
  private static List<String> declaration(String tag, String name, String type) {
    return new ArrayList<>(List.of("for", tag, "attr.name", name, "attr.type", type));
  }

  /** Takes each element once. */
  public void add(Element element) throws IOException {
    String tag = element instanceof Edge ? "edge" : "node";
    List<String> attributes = new ArrayList<>(List.of("id", element.id().toString()));
    if (element instanceof Edge edge) {
      attributes.addAll(
          List.of(
              "source", edge.source().id().toString(), "target", edge.target().id().toString()));
    }
    Map<String, String> data = new LinkedHashMap<>();
    if (!element.isReference()) {
      String label = new ValueGraph.Cursor(element).label();
      if (!label.isEmpty()) {
        data.put(labelKey(tag), checked(label, element, "its label"));
      }
      element.properties().forEach((key, value) -> property(data, tag, element, key, value));
    }
    requireNonNull(sections.get(tag)).write(tag, attributes, data);
  }

  private void property(
      Map<String, String> data, String tag, Element element, String key, Object value) {
    String place = "property `" + key + "`";
    List<?> items = value instanceof List<?> list ? list : List.of(value);
    Set<String> types = items.stream().map(GraphMlWriter::type).collect(Collectors.toSet());
    boolean typed = !types.contains("") && (types.size() <= 1);
    if (key.equals(labelKey(tag))) {
      throw refusal(element, "a " + place + ", which would be read as the label", "Rename it.");
    } else if (!typed && !lossy) {
      throw refusal(
          element,
          Errors.describe(value) + " in " + place,
          "A store holds every value. Or use --lossy to write such values as text.");
    }
    String type = types.stream().findFirst().orElse("string");
    boolean isList = typed && value instanceof List;
    List<String> declared =
        declaration(tag, checked(key, element, place), typed && !isList ? type : "string");
    declared.addAll(isList ? List.of("attr.list", type) : List.of());
    data.put(
        keys.computeIfAbsent(declared, unused -> "d" + keys.size()),
        checked(
            isList
                ? JsonValues.text(items)
                : value instanceof Double ? value.toString() : Literals.text(value),
            element,
            place));
  }

  private static String type(@Nullable Object value) {
    return switch (Kind.of(value)) {
      case INTEGER -> "long";
      case FLOAT -> "double";
      case BOOLEAN -> "boolean";
      case STRING -> "string";
      default -> "";
    };
  }

  /** XML has no way to write these characters. */
  private static String checked(String text, Element element, String place) {
    text.codePoints()
        .filter(
            c ->
                (c < ' ' && "\t\n\r".indexOf(c) < 0)
                    || c == 0xFFFE
                    || c == 0xFFFF
                    || Character.getType(c) == Character.SURROGATE)
        .findFirst()
        .ifPresent(
            c -> {
              throw refusal(
                  element,
                  String.format(Locale.ROOT, "the character U+%04X in %s", c, place),
                  "Remove it with replace().");
            });
    return text;
  }

  private static CypherException refusal(Element element, String what, String advice) {
    return Errors.data(
        "GraphML cannot hold "
            + what
            + " of the "
            + (element instanceof Edge ? "edge " : "vertex ")
            + element.id()
            + ". "
            + advice);
  }

  /** Writes the document. The stream must encode it as UTF-8. */
  public void finish(Writer out) throws IOException {
    out.write(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    XmlLines declarations = new XmlLines(out);
    for (Map.Entry<List<String>, String> key : keys.entrySet()) {
      declarations.write(
          "key",
          Stream.concat(Stream.of("id", key.getValue()), key.getKey().stream()).toList(),
          Map.of());
    }
    out.write("  <graph id=\"" + OWN_GRAPH + "\" edgedefault=\"directed\">\n");
    for (Map.Entry<String, Writer> section : waiting.entrySet()) {
      section.getValue().close();
      try (Reader in = Files.newBufferedReader(spool(section.getKey()))) {
        in.transferTo(out);
      }
    }
    out.write("  </graph>\n</graphml>\n");
    out.flush();
  }

  @Override
  public void close() {
    waiting.values().forEach(IOUtils::closeQuietly);
    work.close();
  }
}
