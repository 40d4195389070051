package io.cypherflow.values;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes values the way a query would. */
public final class Literals {
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  private Literals() {}

  public static String of(@Nullable Object value) {
    Cancellation.check();
    return switch (Kind.of(value)) {
      case STRING -> quote(String.valueOf(value));
      case LIST ->
          Values.list(value).stream().map(Literals::of).collect(Collectors.joining(", ", "[", "]"));
      case MAP -> map(Values.map(value));
      case VERTEX, EDGE -> element((Element) requireNonNull(value));
      case PATH -> path((GraphPath) requireNonNull(value));
      case BYTES -> HexFormat.of().formatHex((byte[]) requireNonNull(value));
      default -> value == null ? "null" : text(value);
    };
  }

  /** The start of a value's text. It is quick however large the value is. */
  public static String start(@Nullable Object value, int length) {
    return Errors.shorten(of(cut(value, new int[] {length})), length);
  }

  /** Keeps only as many items as there are characters left, since each takes at least one. */
  private static @Nullable Object cut(@Nullable Object value, int[] left) {
    left[0]--;
    if (value instanceof List<?> items) {
      List<@Nullable Object> kept = new ArrayList<>();
      for (int i = 0; i < items.size() && left[0] > 0; i++) {
        kept.add(cut(items.get(i), left));
      }
      return kept;
    } else if (value instanceof Map) {
      Map<String, @Nullable Object> kept = new LinkedHashMap<>();
      for (Map.Entry<String, @Nullable Object> entry : Values.map(value).entrySet()) {
        if (left[0] > 0) {
          kept.put(entry.getKey(), cut(entry.getValue(), left));
        }
      }
      return kept;
    }
    return value instanceof String text ? Errors.shorten(text, Math.max(0, left[0])) : value;
  }

  /** What {@code toString()} gives for a number, boolean, string, time or duration. */
  public static String text(Object value) {
    if (!(value instanceof Temporal time)) {
      return value.toString();
    }
    // Unlike Java's own toString(), these always write the seconds, as Neo4j does.
    DateTimeFormatter format =
        switch (Kind.of(value)) {
          case DATE -> DateTimeFormatter.ISO_DATE;
          case TIME, LOCAL_TIME -> DateTimeFormatter.ISO_TIME;
          default -> DateTimeFormatter.ISO_DATE_TIME;
        };
    return format.format(time);
  }

  /** A variable, label or key, in backticks if it needs them. */
  public static String name(String name) {
    return PLAIN_NAME.matcher(name).matches() ? name : "`" + name.replace("`", "``") + "`";
  }

  private static String quote(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n") + "'";
  }

  private static String map(Map<String, ?> map) {
    StringJoiner entries = new StringJoiner(", ", "{", "}");
    map.forEach((key, value) -> entries.add(name(key) + ": " + of(value)));
    return entries.toString();
  }

  private static String element(Element element) {
    StringBuilder text = new StringBuilder();
    if (element.isReference()) {
      text.append(element.id());
    } else {
      List<String> labels =
          element instanceof Vertex vertex ? vertex.labels() : List.of(((Edge) element).type());
      labels.forEach(label -> text.append(':').append(name(label)));
      if (!element.properties().isEmpty()) {
        text.append(labels.isEmpty() ? "" : " ").append(map(element.properties()));
      }
    }
    return element instanceof Vertex ? "(" + text + ")" : "[" + text + "]";
  }

  private static String path(GraphPath path) {
    StringBuilder text = new StringBuilder(element(path.vertices().get(0)));
    for (int i = 0; i < path.edges().size(); i++) {
      Edge edge = path.edges().get(i);
      boolean known = !edge.isReference();
      boolean forward = known && edge.source().equals(path.vertices().get(i));
      text.append(known && !forward ? "<-" : "-")
          .append(element(edge))
          .append(forward ? "->" : "-")
          .append(element(path.vertices().get(i + 1)));
    }
    return text.toString();
  }
}
