package io.cypherflow.statistics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Literals;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts that describe a graph. Labels are whole EPGM label strings, so {@code A:B} is one entry.
 *
 * @param connections the edges that have both ends, by their three labels
 * @param distinctSources how many vertices have an outgoing edge
 * @param distinctTargets how many vertices have an incoming edge
 */
public record GraphStatistics(
    Map<String, LabelStatistics> vertices,
    Map<String, LabelStatistics> edges,
    List<Connection> connections,
    List<Degrees> outDegrees,
    List<Degrees> inDegrees,
    long distinctSources,
    long distinctTargets)
    implements Serializable {

  /** The elements of one label. */
  public record LabelStatistics(long count, Map<String, PropertyStatistics> properties)
      implements Serializable {
    public LabelStatistics {
      requireNonNull(properties, "`properties` is missing");
      if (count < 0) {
        throw new IllegalArgumentException("`count` is negative");
      }
    }
  }

  /**
   * One property of one label.
   *
   * @param count how many elements have it
   * @param distinct an estimate of its distinct values
   * @param common estimated counts of its most common values, by their {@link #nameOf name}
   * @param quantiles evenly spaced, from least to greatest; empty unless the values are numbers
   * @param meanBytes about what a value takes, or zero if that is not known
   * @param types the names of its values' types, or none if they are not known
   */
  public record PropertyStatistics(
      long count,
      long distinct,
      Map<String, Long> common,
      List<Double> quantiles,
      long meanBytes,
      List<String> types)
      implements Serializable {
    public PropertyStatistics {
      requireNonNull(common, "`common` is missing");
      requireNonNull(quantiles, "`quantiles` is missing");
      // A file may leave these out.
      types = requireNonNullElse(types, List.of());
    }

    /** For a property of which only the counts are known. */
    public PropertyStatistics(long count, long distinct) {
      this(count, distinct, Map.of(), List.of(), 0, List.of());
    }

    /** A value's Cypher literal. A whole float is written as the integer that it equals. */
    public static String nameOf(@Nullable Object value) {
      return value instanceof Double number
              && number == Math.rint(number)
              && Math.abs(number) < 1e18
          ? Long.toString(number.longValue())
          : Literals.of(value);
    }
  }

  public record Connection(String source, String edge, String target, long count)
      implements Serializable {}

  /**
   * How the edges of one label spread over the vertices of one label, in one direction.
   *
   * @param vertices how many vertices have such an edge
   * @param squares the sum of the squared degrees, which is the number of pairs that share a vertex
   */
  public record Degrees(
      String vertex, String edge, long vertices, long edges, long max, double squares)
      implements Serializable {}

  public long vertexCount() {
    return vertices.values().stream().mapToLong(LabelStatistics::count).sum();
  }

  public long edgeCount() {
    return edges.values().stream().mapToLong(LabelStatistics::count).sum();
  }

  public long distinctSources(String edgeLabel) {
    return distinctEnds(outDegrees, edgeLabel);
  }

  public long distinctTargets(String edgeLabel) {
    return distinctEnds(inDegrees, edgeLabel);
  }

  private static long distinctEnds(List<Degrees> degrees, String edgeLabel) {
    return degrees.stream()
        .filter(it -> it.edge().equals(edgeLabel))
        .mapToLong(Degrees::vertices)
        .sum();
  }
}
