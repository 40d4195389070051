package io.cypherflow.syntax;

import io.cypherflow.Position;
import io.cypherflow.syntax.Syntax.Name;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One path of a pattern: vertices, with a link between each two. */
public record PathPattern(
    Position at, @Nullable Name name, Search search, List<Filler> vertices, List<Link> links) {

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
