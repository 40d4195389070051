package io.cypherflow.packstream;

import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Errors;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Converts between structures and the values that travel as one: times, points and elements. */
final class StructuredValues {
  private StructuredValues() {}

  static Object decode(Structure value) {
    try {
      return switch (value.tag()) {
        case Markers.DATE -> LocalDate.ofEpochDay(integer(value, 0));
        case Markers.LOCAL_TIME -> LocalTime.ofNanoOfDay(integer(value, 0));
        case Markers.TIME -> LocalTime.ofNanoOfDay(integer(value, 0)).atOffset(offset(value, 1));
        case Markers.LOCAL_DATE_TIME -> LocalDateTime.ofInstant(instant(value), ZoneOffset.UTC);
        case Markers.DATE_TIME_AT_OFFSET -> instant(value).atZone(offset(value, 2));
        case Markers.DATE_TIME_IN_ZONE ->
            instant(value).atZone(ZoneId.of(value.field(2, String.class)));
        case Markers.DURATION ->
            new CypherDuration(
                integer(value, 0),
                integer(value, 1),
                Duration.ofSeconds(integer(value, 2), integer(value, 3)));
        case Markers.POINT_2D, Markers.POINT_3D ->
            new CypherPoint(
                Math.toIntExact(integer(value, 0)),
                IntStream.rangeClosed(1, value.tag() == Markers.POINT_2D ? 2 : 3)
                    .mapToObj(i -> value.field(i, Double.class))
                    .toList());
        case Markers.VERTEX, Markers.EDGE, Markers.EDGE_OF_PATH, Markers.PATH ->
            throw Errors.type(
                "A vertex, an edge or a path cannot be a parameter. Pass its element id, and match it by elementId().");
        default ->
            throw Errors.type(
                String.format(
                    "A parameter has a type that Cypher lacks, with the tag 0x%02X", value.tag()));
      };
    } catch (DateTimeException | ArithmeticException e) {
      throw Errors.argument("A parameter is out of range: " + e.getMessage());
    }
  }

  private static long integer(Structure value, int field) {
    return value.field(field, Long.class);
  }

  private static ZoneOffset offset(Structure value, int field) {
    return ZoneOffset.ofTotalSeconds(Math.toIntExact(integer(value, field)));
  }

  private static Instant instant(Structure value) {
    return Instant.ofEpochSecond(integer(value, 0), integer(value, 1));
  }

  static Structure encode(Object value) {
    if (value instanceof Vertex vertex) {
      boolean known = !vertex.isReference();
      return of(
          Markers.VERTEX,
          number(vertex),
          known ? vertex.labels() : List.of(),
          known ? vertex.properties() : Map.of(),
          name(vertex));
    } else if (value instanceof Edge edge) {
      return of(
          Markers.EDGE,
          number(edge),
          number(edge.source()),
          number(edge.target()),
          edge.type(),
          edge.properties(),
          name(edge),
          name(edge.source()),
          name(edge.target()));
    } else if (value instanceof GraphPath path) {
      return path(path);
    } else if (value instanceof CypherPoint point) {
      return of(
          point.coordinates().size() == 2 ? Markers.POINT_2D : Markers.POINT_3D,
          Stream.concat(Stream.of(point.srid()), point.coordinates().stream()).toArray());
    } else if (value instanceof CypherDuration duration) {
      return of(
          Markers.DURATION,
          duration.months(),
          duration.days(),
          duration.time().toSeconds(),
          duration.time().toNanosPart());
    }
    return time(value);
  }

  private static Structure time(Object value) {
    if (value instanceof LocalDate date) {
      return of(Markers.DATE, date.toEpochDay());
    } else if (value instanceof LocalTime time) {
      return of(Markers.LOCAL_TIME, time.toNanoOfDay());
    } else if (value instanceof OffsetTime time) {
      return of(Markers.TIME, time.toLocalTime().toNanoOfDay(), time.getOffset().getTotalSeconds());
    } else if (value instanceof LocalDateTime time) {
      return of(
          Markers.LOCAL_DATE_TIME,
          time.toEpochSecond(ZoneOffset.UTC),
          time.get(ChronoField.NANO_OF_SECOND));
    } else if (value instanceof ZonedDateTime time) {
      return time.getZone() instanceof ZoneOffset offset
          ? of(
              Markers.DATE_TIME_AT_OFFSET,
              time.toEpochSecond(),
              time.getNano(),
              offset.getTotalSeconds())
          : of(
              Markers.DATE_TIME_IN_ZONE,
              time.toEpochSecond(),
              time.getNano(),
              time.getZone().getId());
    }
    throw Errors.type("Bolt has no type for " + Errors.describe(value));
  }

  /**
   * A path lists each vertex and edge once. Its steps are pairs of places in those lists. That of
   * an edge counts from one, and is negative if the step goes against it.
   */
  private static Structure path(GraphPath path) {
    Map<Vertex, Integer> vertices = new LinkedHashMap<>(Map.of(path.vertices().get(0), 0));
    Map<Edge, Integer> edges = new LinkedHashMap<>();
    List<Integer> steps = new ArrayList<>();
    for (int i = 0; i < path.edges().size(); i++) {
      Edge edge = path.edges().get(i);
      int place = edges.computeIfAbsent(edge, unused -> edges.size() + 1);
      steps.add(edge.source().equals(path.vertices().get(i)) ? place : -place);
      steps.add(vertices.computeIfAbsent(path.vertices().get(i + 1), unused -> vertices.size()));
    }
    return of(
        Markers.PATH,
        List.copyOf(vertices.keySet()),
        edges.keySet().stream()
            .map(
                edge ->
                    of(
                        Markers.EDGE_OF_PATH,
                        number(edge),
                        edge.type(),
                        edge.properties(),
                        name(edge)))
            .toList(),
        steps);
  }

  /**
   * Drivers still want a number beside the element id. Ours has 96 bits, so this is a hash of it.
   */
  private static long number(Element element) {
    return (element.id().high() * 0x9E3779B97F4A7C15L + element.id().low() * 0xC2B2AE3D27D4EB4FL)
        & Long.MAX_VALUE;
  }

  private static String name(Element element) {
    return element.id().toString();
  }

  private static Structure of(int tag, Object... fields) {
    return new Structure(tag, Arrays.asList(fields));
  }
}
