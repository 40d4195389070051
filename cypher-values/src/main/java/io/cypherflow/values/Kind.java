package io.cypherflow.values;

import io.cypherflow.CypherBytes;
import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.Edge;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The run-time types of values. They are declared in the order that {@code ORDER BY} gives them.
 */
public enum Kind {
  MAP("Map"),
  VERTEX("Node"),
  EDGE("Relationship"),
  LIST("List"),
  /** A {@link CypherBytes}. */
  BINARY("ByteArray"),
  PATH("Path"),
  POINT("Point"),
  DATE_TIME("DateTime"),
  LOCAL_DATE_TIME("LocalDateTime"),
  DATE("Date"),
  TIME("Time"),
  LOCAL_TIME("LocalTime"),
  DURATION("Duration"),
  STRING("String"),
  BOOLEAN("Boolean"),
  INTEGER("Integer"),
  FLOAT("Float"),
  /** An {@link OrderKey}'s bytes. Plans carry them; no query can name one. */
  BYTES("Bytes"),
  NULL("Null");

  private final String title;

  Kind(String title) {
    this.title = title;
  }

  /** The name that Cypher gives the type. */
  public String title() {
    return title;
  }

  public static Kind of(@Nullable Object value) {
    if (value == null) {
      return NULL;
    } else if (value instanceof Long) {
      return INTEGER;
    } else if (value instanceof String) {
      return STRING;
    } else if (value instanceof Boolean) {
      return BOOLEAN;
    } else if (value instanceof Double) {
      return FLOAT;
    } else if (value instanceof Vertex) {
      return VERTEX;
    } else if (value instanceof Edge) {
      return EDGE;
    } else if (value instanceof GraphPath) {
      return PATH;
    } else if (value instanceof byte[]) {
      return BYTES;
    } else if (value instanceof List) {
      return LIST;
    } else if (value instanceof Map) {
      return MAP;
    } else if (value instanceof CypherPoint) {
      return POINT;
    } else if (value instanceof CypherBytes) {
      return BINARY;
    }
    return ofTemporal(value);
  }

  private static Kind ofTemporal(Object value) {
    if (value instanceof ZonedDateTime) {
      return DATE_TIME;
    } else if (value instanceof LocalDateTime) {
      return LOCAL_DATE_TIME;
    } else if (value instanceof LocalDate) {
      return DATE;
    } else if (value instanceof OffsetTime) {
      return TIME;
    } else if (value instanceof LocalTime) {
      return LOCAL_TIME;
    } else if (value instanceof CypherDuration) {
      return DURATION;
    }
    throw value instanceof BigDecimal decimal
        ? Errors.data("The data has " + Decimals.tooLong(decimal))
        : Errors.type("Cypher has no type for a " + value.getClass().getName());
  }
}
