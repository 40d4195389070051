package io.cypherflow.results;

import io.cypherflow.Edge;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names vertices for people.
 *
 * @param chosen the key that a user has chosen for a label
 * @param guesses whether other labels get a key too
 */
public record VertexNamer(Map<String, String> chosen, boolean guesses) {

  private static final int LONGEST = 24;

  /** The best first. */
  private static final List<Pattern> NAMING_KEYS =
      Stream.of(
              "name",
              "(full|display)_?name",
              "title|label|caption",
              "first_?name",
              ".*(name|title)",
              "content|text|code|number|iban|email")
          .map(keys -> Pattern.compile(keys, Pattern.CASE_INSENSITIVE))
          .toList();

  private static final Pattern HASH =
      Pattern.compile(
          "(0x)?(?=.*\\d)[\\p{XDigit}-]{16,}|(?=.*\\d)(?=.*[a-z])(?=.*[A-Z])[\\w+/=-]{20,}");

  /** From the property that most likely has a name, and else its label. */
  String of(Vertex vertex) {
    if (vertex.isReference()) {
      return "";
    }
    Map<String, Object> properties = vertex.properties();
    Stream<String> guessed =
        Stream.of(
                NAMING_KEYS.stream()
                    .flatMap(keys -> properties.keySet().stream().filter(keys.asMatchPredicate())),
                properties.keySet().stream().filter("id"::equalsIgnoreCase),
                properties.keySet().stream().filter(key -> properties.get(key) instanceof String),
                properties.keySet().stream()
                    .filter(key -> key.toLowerCase(Locale.ROOT).endsWith("id")))
            .flatMap(keys -> keys)
            .filter(key -> guesses)
            .map(key -> text(properties.get(key)))
            .filter(text -> !text.isBlank() && !HASH.matcher(Errors.shorten(text, 300)).matches());
    return Errors.shorten(
        Stream.concat(
                vertex.labels().stream()
                    .map(chosen::get)
                    .filter(Objects::nonNull)
                    .filter(properties::containsKey)
                    .map(key -> text(properties.get(key))),
                guessed)
            .findFirst()
            .orElse(Picture.label(vertex)),
        LONGEST);
  }

  static String text(@Nullable Object value) {
    return value == null ? "" : Literals.text(value);
  }

  /** A value with only the names of its elements. */
  String brief(@Nullable Object value) {
    if (value instanceof Vertex vertex) {
      String label = Picture.label(vertex);
      return "("
          + ((label.isEmpty() ? "" : ":" + label + " ")
                  + (of(vertex).equals(label) ? "" : of(vertex)))
              .strip()
          + ")";
    } else if (value instanceof Edge edge) {
      return edge.isReference() ? "[]" : "[:" + edge.type() + "]";
    } else if (value instanceof GraphPath path) {
      return brief(path);
    } else if (value instanceof List<?> items) {
      return items.stream()
          .limit(4)
          .map(this::brief)
          .collect(
              Collectors.joining(
                  ", ", "[", items.size() > 4 ? ", " + (items.size() - 4) + " more]" : "]"));
    } else if (value instanceof Map<?, ?> entries) {
      return entries.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + brief(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return Literals.start(value, 40);
  }

  private String brief(GraphPath path) {
    List<Vertex> vertices = path.vertices();
    StringBuilder text = new StringBuilder("(" + of(vertices.get(0)) + ")");
    if (path.edges().size() > 3) {
      return text
          + "-["
          + path.edges().size()
          + " edges]-("
          + of(vertices.get(vertices.size() - 1))
          + ")";
    }
    for (int i = 0; i < path.edges().size(); i++) {
      Edge edge = path.edges().get(i);
      boolean forward = edge.isReference() || edge.source().equals(vertices.get(i));
      text.append(
          (forward ? "-" : "<-")
              + brief(edge)
              + (forward ? "->(" : "-(")
              + of(vertices.get(i + 1))
              + ")");
    }
    return text.toString();
  }
}
