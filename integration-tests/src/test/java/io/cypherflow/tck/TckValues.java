package io.cypherflow.tck;

import io.cypherflow.CypherDuration;
import io.cypherflow.Edge;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import java.time.temporal.Temporal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the TCK's notation for values, and brings the engine's values into the same form. */
final class TckValues {
  record Node(Set<String> labels, Object properties) {}

  record Relationship(String type, Object properties) {}

  record Walk(List<Object> parts) {}

  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*('(?:[^'\\\\]|\\\\.)*+'|`[^`]*`|<-|->|-?[\\d.]+(?:[eE][-+]?\\d+)?|-?[\\p{L}\\w]+|\\S)",
          Pattern.DOTALL);

  private final Deque<String> tokens = new ArrayDeque<>();

  private TckValues(String text) {
    TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group(1)));
  }

  static Object parse(String text) {
    TckValues parser = new TckValues(text);
    Object value = parser.value();
    if (!parser.tokens.isEmpty()) {
      throw new IllegalArgumentException("Cannot read " + text);
    }
    return value;
  }

  /** A form in which equal results are equal objects. Without list order, lists become bags. */
  static Object comparable(Object value, boolean listOrder) {
    if (value instanceof List<?> items) {
      List<Object> list = items.stream().map(item -> comparable(item, listOrder)).toList();
      return listOrder ? list : bag(list);
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> map = new HashMap<>();
      entries.forEach((key, item) -> map.put(key, comparable(item, listOrder)));
      return map;
    } else if (value instanceof Vertex vertex) {
      return new Node(Set.copyOf(vertex.labels()), comparable(vertex.properties(), true));
    } else if (value instanceof Edge edge) {
      return new Relationship(edge.type(), comparable(edge.properties(), true));
    } else if (value instanceof GraphPath path) {
      List<Object> parts = new ArrayList<>(List.of(comparable(path.vertices().get(0), true)));
      for (int i = 0; i < path.edges().size(); i++) {
        Edge edge = path.edges().get(i);
        Collections.addAll(
            parts,
            edge.source().equals(path.vertices().get(i)),
            comparable(edge, true),
            comparable(path.vertices().get(i + 1), true));
      }
      return new Walk(parts);
    } else if (value instanceof Double number) {
      return number + 0.0;
    }
    return value instanceof Temporal || value instanceof CypherDuration ? value.toString() : value;
  }

  static Map<Object, Integer> bag(List<?> items) {
    Map<Object, Integer> counts = new HashMap<>();
    items.forEach(item -> counts.merge(item, 1, Integer::sum));
    return counts;
  }

  private Object value() {
    String token = tokens.remove();
    return switch (token) {
      case "null" -> null;
      case "true", "false" -> Boolean.valueOf(token);
      case "NaN" -> Double.NaN;
      case "Inf", "-Inf" -> Double.valueOf(token + "inity");
      case "(" -> new Node(labels(), properties(")"));
      case "[" ->
          tokens.element().equals(":")
              ? new Relationship(labels().iterator().next(), properties("]"))
              : list();
      case "{" -> map();
      case "<" -> walk();
      default -> scalar(token);
    };
  }

  private static Object scalar(String token) {
    if (token.startsWith("'")) {
      return token.substring(1, token.length() - 1).replaceAll("\\\\(['\\\\])", "$1");
    }
    return token.matches("-?\\d+") ? (Object) Long.valueOf(token) : (Object) Double.valueOf(token);
  }

  private List<Object> list() {
    List<Object> items = new ArrayList<>();
    while (!skip("]")) {
      items.add(value());
      skip(",");
    }
    return items;
  }

  private Map<String, Object> map() {
    Map<String, Object> entries = new HashMap<>();
    while (!skip("}")) {
      String key = tokens.remove().replace("`", "");
      skip(":");
      entries.put(key, value());
      skip(",");
    }
    return entries;
  }

  private Set<String> labels() {
    Set<String> labels = new HashSet<>();
    while (skip(":")) {
      labels.add(tokens.remove());
    }
    return labels;
  }

  private Object properties(String close) {
    Object properties = skip("{") ? map() : Map.of();
    skip(close);
    return properties;
  }

  private Walk walk() {
    List<Object> parts = new ArrayList<>(List.of(value()));
    while (!skip(">")) {
      parts.add(tokens.remove().equals("-"));
      parts.add(value());
      tokens.remove();
      parts.add(value());
    }
    return new Walk(parts);
  }

  private boolean skip(String token) {
    return tokens.element().equals(token) && tokens.remove() != null;
  }
}
