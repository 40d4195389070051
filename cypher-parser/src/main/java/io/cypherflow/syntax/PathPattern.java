package io.cypherflow.syntax;

import io.cypherflow.Position;
import io.cypherflow.syntax.Syntax.Name;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One path of a pattern: vertices, with a link between each two.
 *
 * @param search that of {@code shortestPath} or {@code allShortestPaths}
 * @param choice that of a selector such as {@code SHORTEST 3}
 */
public record PathPattern(
    Position at,
    @Nullable Name name,
    Search search,
    List<Filler> vertices,
    List<Link> links,
    @Nullable Choice choice,
    List<Bracket> brackets) {
  public PathPattern(
      Position at, @Nullable Name name, Search search, List<Filler> vertices, List<Link> links) {
    this(at, name, search, vertices, links, null, List.of());
  }

  /**
   * Between each two ends, so many of the shortest paths, or all paths of so many of the least
   * lengths.
   */
  public record Choice(long count, boolean groups) implements Serializable {}

  /** Some links in parentheses, from one up to another, with their own name or condition. */
  public record Bracket(@Nullable Name name, int from, int to, @Nullable Syntax where) {}

  /** Which of the matching paths between two vertices are wanted. */
  public enum Search {
    EVERY,
    SHORTEST,
    ALL_SHORTEST
  }

  public enum Direction {
    RIGHT,
    LEFT,
    EITHER
  }

  /** What stands inside a vertex's or an edge's brackets. */
  public record Filler(
      Position at,
      @Nullable Name name,
      Labels labels,
      @Nullable Syntax properties,
      @Nullable Syntax where) {}

  /** How often something repeats. */
  public record Bounds(int min, int max) implements Serializable {
    public static final int UNBOUNDED = Integer.MAX_VALUE;

    /** Shorter paths are few enough to list, and gain nothing from a search. */
    public boolean isLong() {
      return max > 2;
    }

    @Override
    public String toString() {
      return min + ".." + (max == UNBOUNDED ? "" : max);
    }
  }

  /** What leads from one vertex to the next. */
  public sealed interface Link {}

  public record SingleEdge(Filler filler, Direction direction) implements Link {}

  /** {@code -[r*1..3]->}. */
  public record VariableLength(SingleEdge edge, Bounds bounds) implements Link {}

  /** {@code ((a)-->(b) WHERE ...){1,3}}. */
  public record Quantified(PathPattern step, @Nullable Syntax where, Bounds bounds)
      implements Link {}
}
