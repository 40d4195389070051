package io.cypherflow.path;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.eval.Inputs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.PathSpec;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finds paths among plain arrays. The graph is a diamond from 0 to 3, with a way back to 0. */
class PathFinderTest {
  private static final int[][] EDGES = {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 0}, {1, 2}};

  private static final class ArrayStepper extends Stepper {
    private final int near;
    private int from;
    private int at;

    ArrayStepper(int near) {
      super(1);
      this.near = near;
    }

    @Override
    public Stepper copy() {
      return new ArrayStepper(near);
    }

    @Override
    public void open(int vertex) {
      from = vertex;
      at = 0;
    }

    @Override
    public boolean next() {
      while (at < EDGES.length) {
        int[] edge = EDGES[at++];
        if (edge[near] == from) {
          hops[1] = at;
          to = edge[1 - near];
          hops[EDGE] = to;
          return true;
        }
      }
      return false;
    }

    @Override
    public void bind() {
      throw new AssertionError("Nothing reads a step");
    }

    @Override
    public long degree(int vertex) {
      return EDGES.length;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EVERY_PATH,         1, 2, -1, 01 012 013 02 023",
    "EVERY_PATH,         0, 3,  0, 0 0130 0230",
    "EVERY_PATH,         3, 5,  3, 0123 013023 023013",
    "SHORTEST_PATH,      1, 9,  3, 013",
    "SHORTEST_PATH,      1, 1,  3, ''",
    "ALL_SHORTEST_PATHS, 1, 9,  3, 013 023"
  })
  void findsThePathsFromZero(
      LogicalOperator.Goal goal, int least, int most, int target, String expected) {
    Variable from = new Variable(1, "from", Type.VERTEX);
    Variable to = new Variable(2, "to", Type.VERTEX);
    PathSpec spec =
        new LogicalOperator.Expand(
            from,
            to,
            new Variable(3, "path", Type.PATH),
            null,
            List.of(from, new Variable(4, "edge", Type.EDGE), to),
            false,
            true,
            new PathPattern.Bounds(least, most),
            goal,
            QueryGraph.Morphisms.CYPHER,
            Guard.NONE,
            null,
            0);
    Trail trail = new Trail();
    PageArena memory = new PageArena();
    List<String> paths = new ArrayList<>();
    new PathFinder(
            spec,
            target >= 0,
            new PathFinder.Ground(
                new ArrayStepper(0), new ArrayStepper(1), new Inputs(), () -> true, memory),
            trail,
            Long.MAX_VALUE)
        .find(0, target, end -> paths.add(vertices(trail)));
    memory.release();
    assertThat(paths.stream().sorted().collect(Collectors.joining(" "))).isEqualTo(expected);
  }

  private static String vertices(Trail trail) {
    return trail
        .toPath(
            (numbers, at, isEdge) ->
                isEdge ? new Edge(new ElementId(1, 0)) : new Vertex(new ElementId(0, numbers[at])))
        .vertices()
        .stream()
        .map(it -> String.valueOf(it.id().low()))
        .collect(Collectors.joining());
  }
}
