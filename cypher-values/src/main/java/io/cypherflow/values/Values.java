package io.cypherflow.values;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherBytes;
import io.cypherflow.CypherDuration;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Converts Java objects to Cypher values, and looks inside values. */
public final class Values {
  private Values() {}

  /**
   * The Cypher value of a parameter, a property or a user function's result. A decimal that would
   * lose digits {@link Decimals stays one}.
   */
  public static @Nullable Object from(@Nullable Object value) {
    if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).longValue();
    } else if (value instanceof Float number) {
      return number.doubleValue();
    } else if (value instanceof BigInteger number) {
      return from(new BigDecimal(number));
    } else if (value instanceof BigDecimal number) {
      return Decimals.exact(number);
    } else if (value instanceof Character letter) {
      return letter.toString();
    } else if (value instanceof Collection<?> items) {
      List<@Nullable Object> list = new ArrayList<>(items.size());
      items.forEach(item -> list.add(from(item)));
      if (value instanceof Set) {
        // A set's own order may differ between two JVMs.
        list.sort(OrderKey::compare);
      }
      return list;
    } else if (value instanceof Map<?, ?> entries) {
      Map<String, @Nullable Object> map = new TreeMap<>();
      entries.forEach((key, item) -> map.put(String.valueOf(key), from(item)));
      return map;
    } else if (value instanceof OffsetDateTime time) {
      return time.toZonedDateTime();
    } else if (value instanceof Instant time) {
      return time.atZone(ZoneOffset.UTC);
    } else if (value instanceof Duration time) {
      return new CypherDuration(0, 0, time);
    } else if (Kind.of(value) == Kind.BYTES) {
      return new CypherBytes((byte[]) requireNonNull(value));
    }
    return value;
  }

  @SuppressWarnings("unchecked")
  public static List<@Nullable Object> list(@Nullable Object value) {
    return (List<@Nullable Object>) requireNonNull(value);
  }

  @SuppressWarnings("unchecked")
  public static Map<String, @Nullable Object> map(@Nullable Object value) {
    return (Map<String, @Nullable Object>) requireNonNull(value);
  }

  /** The labels in an EPGM label string: {@code A:B} is two, and the empty string is none. */
  public static List<String> labels(String label) {
    if (!label.isEmpty() && label.indexOf(':') < 0) {
      return List.of(label);
    }
    return Arrays.stream(label.split(":")).filter(part -> !part.isEmpty()).distinct().toList();
  }

  /** Visits every vertex and edge in a value, and the ends of the edges that know theirs. */
  public static void forEachElement(@Nullable Object value, Consumer<Element> visitor) {
    if (value instanceof Element element) {
      visitor.accept(element);
      if (element instanceof Edge edge && !edge.isReference()) {
        visitor.accept(edge.source());
        visitor.accept(edge.target());
      }
    } else if (value instanceof GraphPath path) {
      forEachElement(path.vertices(), visitor);
      forEachElement(path.edges(), visitor);
    } else if (value instanceof List<?> items && !(items instanceof IntegerRange)) {
      items.forEach(item -> forEachElement(item, visitor));
    } else if (value instanceof Map<?, ?> entries) {
      entries.values().forEach(item -> forEachElement(item, visitor));
    }
  }

  /** A copy of the value in which each element that {@link #forEachElement} visits is replaced. */
  public static @Nullable Object replaceElements(
      @Nullable Object value, UnaryOperator<Element> replacement) {
    if (value instanceof Element element) {
      return replace(element, replacement);
    } else if (value instanceof GraphPath path) {
      return new GraphPath(
          path.vertices().stream().map(vertex -> (Vertex) replace(vertex, replacement)).toList(),
          path.edges().stream().map(edge -> (Edge) replace(edge, replacement)).toList());
    } else if (value instanceof List<?> items && !(items instanceof IntegerRange)) {
      return items.stream().map(item -> replaceElements(item, replacement)).toList();
    } else if (value instanceof Map) {
      Map<String, @Nullable Object> copy = new LinkedHashMap<>();
      map(value).forEach((key, item) -> copy.put(key, replaceElements(item, replacement)));
      return copy;
    }
    return value;
  }

  private static Element replace(Element element, UnaryOperator<Element> replacement) {
    Element replaced = replacement.apply(element);
    if (replaced instanceof Edge edge && !edge.isReference()) {
      Vertex source = (Vertex) replacement.apply(edge.source());
      Vertex target = (Vertex) replacement.apply(edge.target());
      return new Edge(edge.id(), edge.type(), source, target, edge.properties());
    }
    return replaced;
  }
}
