package io.cypherflow.graphml;

import io.cypherflow.input.InputFile;
import io.cypherflow.input.NamedElement;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the nodes or the edges of a GraphML file, one at a time. */
final class GraphMlReader {
  private boolean isOwn;

  /** What a user should know of the file, each said once. */
  final Set<String> notices = new LinkedHashSet<>();

  private final InputFile input;
  private final XmlCursor xml;
  private final Kind wanted;
  private final Consumer<ElementCursor> consumer;
  private final Map<String, List<GraphMlKey>> keys = new HashMap<>();
  private final Map<String, Object> defaults = new TreeMap<>();
  private final Set<String> declared = new HashSet<>();
  private long elements;

  private GraphMlReader(
      InputFile input, XmlCursor xml, Kind wanted, Consumer<ElementCursor> consumer) {
    this.input = input;
    this.xml = xml;
    this.wanted = wanted;
    this.consumer = consumer;
  }

  /** Gives the notices. */
  static Set<String> read(InputFile input, Kind wanted, Consumer<ElementCursor> consumer) {
    try (XmlCursor xml = new XmlCursor(input.path())) {
      GraphMlReader reader = new GraphMlReader(input, xml, wanted, consumer);
      reader.document();
      return reader.notices;
    }
  }

  private void document() {
    if (!xml.nextChild() || !xml.name().equals("graphml")) {
      throw xml.broken("it does not start with <graphml>");
    }
    int graphs = 0;
    while (xml.nextChild()) {
      if (xml.name().equals("key") && graphs == 0) {
        key();
      } else if (xml.name().equals("key")) {
        throw xml.broken("a <key> must come before the <graph>");
      } else if (!xml.name().equals("graph")) {
        other();
      } else if (++graphs == 1) {
        isOwn = GraphMlWriter.OWN_GRAPH.equals(xml.attribute("id"));
        graph();
      } else {
        throw xml.broken("it has several graphs. Give each a file of its own");
      }
    }
    if (xml.nextChild() || graphs == 0) {
      throw xml.broken("it needs one <graph>");
    }
  }

  private void key() {
    String id = required("id");
    String list = xml.attribute("attr.list");
    GraphMlKey key =
        new GraphMlKey(
            attribute("attr.name", id),
            attribute("for", "all"),
            attribute("attr.type", "string").toLowerCase(Locale.ROOT),
            list != null);
    // APOC and TinkerPop may use one id for a key of nodes and one of edges.
    List<GraphMlKey> same = keys.computeIfAbsent(id, unused -> new ArrayList<>());
    if (key.isFor(wanted)) {
      if (!same.isEmpty() && !same.contains(key)) {
        throw xml.broken("the key `" + Errors.shorten(id, 40) + "` is declared twice");
      }
      same.add(key);
      declared.add(key.name());
    }
    Limits.checkColumns(keys.size(), input.name());
    while (xml.nextChild()) {
      if (xml.name().equals("default") && key.isFor(wanted)) {
        put(key, defaults);
      } else {
        xml.skip();
      }
    }
  }

  /** A graph inside a node adds to the outer one. */
  private void graph() {
    boolean undirected = "undirected".equals(xml.attribute("edgedefault"));
    while (xml.nextChild()) {
      Cancellation.check();
      switch (xml.name()) {
        case "node" -> element(Kind.VERTEX);
        case "edge" -> {
          if (attribute("directed", String.valueOf(!undirected)).equals("false")) {
            notices.add(
                input.name()
                    + " has undirected edges. Each is read once, so match them with -[]- and no arrow.");
          }
          element(Kind.EDGE);
        }
        case "data" -> {
          notices.add("The properties of the graph itself in " + input.name() + " are not read.");
          xml.skip();
        }
        default -> other();
      }
    }
  }

  private void other() {
    if (xml.name().matches("hyperedge|locator|node|edge")) {
      throw xml.broken(
          "a <"
              + xml.name()
              + "> "
              + (xml.name().matches("node|edge")
                  ? "must be right inside a <graph>"
                  : "has no place in a property graph"));
    } else if (!xml.name().matches("desc|port|data")) {
      notices.add("Elements that GraphML does not define are not read in " + input.name() + ".");
    }
    xml.skip();
  }

  private void element(Kind kind) {
    long number = elements++;
    int line = xml.line();
    List<String> ids =
        kind == Kind.VERTEX
            ? List.of(required("id"))
            : List.of(required("source"), required("target"));
    String marked = xml.attribute(kind == Kind.VERTEX ? "labels" : "label");
    Map<String, Object> data = new TreeMap<>();
    while (xml.nextChild()) {
      if (xml.name().equals("graph")) {
        graph();
      } else if (xml.name().equals("data") && kind == wanted) {
        String id = required("key");
        List<GraphMlKey> known = keys.getOrDefault(id, List.of());
        if (known.isEmpty() && keys.containsKey(id)) {
          throw xml.broken(
              "the key `" + Errors.shorten(id, 40) + "` is declared for other elements");
        }
        put(known.isEmpty() ? new GraphMlKey(id, "all", "string", false) : known.get(0), data);
      } else {
        other();
      }
    }
    if (kind == wanted) {
      defaults.forEach(data::putIfAbsent);
      Object label = kind == Kind.VERTEX ? takeLabels(marked, data) : takeType(marked, data);
      // APOC's ids mean nothing, and neither do ours.
      if (kind == Kind.VERTEX && marked == null && !declared.contains("id") && !isOwn) {
        data.putIfAbsent("id", ids.get(0));
      }
      consumer.accept(new Found(kind, input, number, line, ids, label, data));
    }
  }

  /**
   * Takes what APOC's attribute says. A node's {@code label} is a caption, and stays a property.
   */
  private @Nullable Object takeLabels(@Nullable String marked, Map<String, Object> data) {
    if (declared.contains(GraphMlKey.VERTEX_LABEL)) {
      return data.remove(GraphMlKey.VERTEX_LABEL);
    }
    if (data.get("labels") instanceof String text && text.startsWith(":")) {
      return data.remove("labels");
    }
    data.remove("TYPE", marked);
    return marked;
  }

  private @Nullable Object takeType(@Nullable String marked, Map<String, Object> data) {
    if (declared.contains(GraphMlKey.EDGE_LABEL)) {
      return data.remove(GraphMlKey.EDGE_LABEL);
    }
    if (marked == null
        && !data.containsKey("label")
        && data.get("labels") instanceof String text
        && text.startsWith(":")) {
      data.remove("labels");
      return text.substring(1);
    } else if (marked == null) {
      return data.remove(data.containsKey("label") ? "label" : "Edge Label");
    }
    data.remove("label", marked);
    data.remove("TYPE", marked);
    return marked;
  }

  private void put(GraphMlKey key, Map<String, Object> data) {
    String text = xml.text();
    if (text == null) {
      notices.add(
          "Data that is XML itself, such as yEd's shapes, is not read in " + input.name() + ".");
      return;
    }
    Object value;
    try {
      value = key.value(text);
    } catch (IllegalArgumentException e) {
      throw xml.broken(
          "`"
              + Errors.shorten(text, 40)
              + "` in `"
              + key.name()
              + "` is not of type "
              + key.type());
    }
    if (value != null
        && !Objects.requireNonNullElse(data.put(key.name(), value), value).equals(value)) {
      throw xml.broken("an element has two values for `" + key.name() + "`");
    }
    Limits.checkColumns(data.size(), input.name());
  }

  private String attribute(String name, String otherwise) {
    return Objects.requireNonNullElse(xml.attribute(name), otherwise);
  }

  private String required(String name) {
    String value = attribute(name, "");
    if (value.isEmpty()) {
      throw xml.broken("<" + xml.name() + "> lacks its `" + name + "`");
    }
    return value;
  }

  private static final class Found extends NamedElement {
    private final InputFile input;
    private final long number;
    private final int line;
    private final List<String> ids;
    private final String label;
    private final Map<String, Object> properties;

    Found(
        Kind kind,
        InputFile input,
        long number,
        int line,
        List<String> ids,
        @Nullable Object label,
        Map<String, Object> properties) {
      super(kind, input.origin());
      this.input = input;
      this.number = number;
      this.line = line;
      this.ids = ids;
      this.label = asLabel(label);
      this.properties = properties;
    }

    @Override
    protected long number() {
      return number;
    }

    @Override
    public String place() {
      return "line " + line + " of " + input.name();
    }

    @Override
    public String key(Id id) {
      return ids.get(id == Id.TARGET ? 1 : 0);
    }

    @Override
    public String label() {
      return label;
    }

    @Override
    public @Nullable Object property(String key) {
      return properties.get(key);
    }

    @Override
    public Map<String, Object> properties() {
      return properties;
    }
  }
}
