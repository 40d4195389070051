package io.cypherflow.parquet;

import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Points;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What all values of a column have been, so that it can get one type before any is written.
 * Vertices, edges and paths count as maps.
 */
final class ValueShape implements Serializable {
  private static final long serialVersionUID = 1;

  /** A map with more keys is data, and no struct. */
  static final int MAX_KEYS = 1000;

  /** What narrows the types that a column can get. */
  enum Trait {
    INEXACT_AS_FLOAT,
    NANOSECONDS,
    BEYOND_NANOSECONDS,
    BEYOND_ANY_UNIT
  }

  final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
  final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  final Map<String, ValueShape> fields = new TreeMap<>();
  @Nullable ValueShape items;

  /** A value with its vertex, edge or path as the map that it is in JSON. */
  static Object plain(Object value) {
    if (value instanceof Element element && element.isReference()) {
      return Map.of("id", element.id().toString());
    } else if (value instanceof Vertex vertex) {
      return Map.of(
          "id",
          vertex.id().toString(),
          "labels",
          vertex.labels(),
          "properties",
          vertex.properties());
    } else if (value instanceof Edge edge) {
      return Map.of(
          "id",
          edge.id().toString(),
          "type",
          edge.type(),
          "source",
          edge.source().id().toString(),
          "target",
          edge.target().id().toString(),
          "properties",
          edge.properties());
    }
    if (value instanceof CypherPoint point) {
      return Points.asMap(point);
    }
    return value instanceof GraphPath path
        ? Map.of("vertices", path.vertices(), "edges", path.edges())
        : value;
  }

  void add(@Nullable Object given) {
    if (given == null) {
      return;
    }
    Object value = plain(given);
    Kind kind = Kind.of(value);
    kinds.add(kind);
    switch (kind) {
      case INTEGER -> addInteger((Long) value);
      case LIST -> Values.list(value).forEach(items()::add);
      case MAP -> Values.map(value).forEach((key, item) -> field(key).add(item));

      case DATE, TIME, LOCAL_TIME, DATE_TIME, LOCAL_DATE_TIME -> {
        Temporal time = (Temporal) value;
        int year = time.isSupported(ChronoField.YEAR) ? time.get(ChronoField.YEAR) : 2000;
        note(
            Trait.NANOSECONDS,
            kind != Kind.DATE && time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0);
        note(Trait.BEYOND_NANOSECONDS, year < 1678 || year > 2261);
        note(Trait.BEYOND_ANY_UNIT, Math.abs(year) > 290_000);
      }
      default -> {}
    }
  }

  void addInteger(long value) {
    kinds.add(Kind.INTEGER);
    note(Trait.INEXACT_AS_FLOAT, value > 1L << 53 || value < -(1L << 53));
  }

  private void note(Trait trait, boolean holds) {
    if (holds) {
      traits.add(trait);
    }
  }

  ValueShape items() {
    items = items != null ? items : new ValueShape();
    return items;
  }

  private ValueShape field(String key) {
    return fields.size() > MAX_KEYS
        ? new ValueShape()
        : fields.computeIfAbsent(key, unused -> new ValueShape());
  }

  void merge(ValueShape other) {
    kinds.addAll(other.kinds);
    traits.addAll(other.traits);
    other.fields.forEach((key, shape) -> field(key).merge(shape));
    if (other.items != null) {
      items().merge(other.items);
    }
  }
}
