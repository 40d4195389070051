package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.NEVER_FAILS;
import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.EDGE;
import static io.cypherflow.values.Type.INTEGER;
import static io.cypherflow.values.Type.PATH;
import static io.cypherflow.values.Type.VERTEX;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions on vertices, edges and paths. */
public final class GraphFunctions {
  public static final ScalarFunction NODES =
      function("nodes", PATH)
          .with(NEVER_FAILS)
          .gives(Type.listOf(VERTEX))
          .as(a -> a.path(0).vertices());
  public static final ScalarFunction RELATIONSHIPS =
      function("relationships", PATH)
          .with(NEVER_FAILS)
          .gives(Type.listOf(EDGE))
          .as(a -> a.path(0).edges());
  public static final ScalarFunction LENGTH =
      function("length", PATH)
          .with(NEVER_FAILS)
          .gives(INTEGER)
          .as(a -> (long) a.path(0).edges().size());

  // These read an element's data, so the binder turns their calls into something the planner sees.
  public static final ScalarFunction LABELS =
      function("labels", VERTEX)
          .gives(Type.listOf(Type.STRING))
          .as(a -> ((Vertex) a.get(0)).labels());
  public static final ScalarFunction TYPE =
      function("type", EDGE).gives(Type.STRING).as(a -> ((Edge) a.get(0)).type());
  public static final ScalarFunction START_NODE =
      function("startNode", EDGE).gives(VERTEX).as(a -> ((Edge) a.get(0)).source());
  public static final ScalarFunction END_NODE =
      function("endNode", EDGE).gives(VERTEX).as(a -> ((Edge) a.get(0)).target());
  public static final ScalarFunction PROPERTIES =
      function("properties", Type.ELEMENT.or(Type.MAP))
          .typed(types -> Type.mapOf(Type.DATA.or(types.get(0).item())))
          .as(a -> a.get(0));
  public static final ScalarFunction KEYS =
      function("keys", Type.ELEMENT.or(Type.MAP))
          .gives(Type.listOf(Type.STRING))
          .as(a -> List.copyOf(a.map(0).keySet()));

  /** Joins a pattern's parts: a vertex, then pairs of an edge or a path and the next vertex. */
  public static final ScalarFunction BUILD_PATH =
      function("path", VERTEX)
          .more(Type.ELEMENT.or(PATH))
          .with(NEVER_FAILS)
          .gives(PATH)
          .as(GraphFunctions::buildPath);

  /** What one variable of a repeated pattern matched, from a list, a first index and a stride. */
  public static final ScalarFunction EVERY_NTH =
      function("everyNth", Type.LIST, INTEGER, INTEGER)
          .with(NEVER_FAILS)
          .typed(types -> types.get(0))
          .as(a -> everyNth(a.list(0), (int) a.integer(1), (int) a.integer(2)));

  /** Whether two edges or paths share no edge. */
  public static final ScalarFunction DISJOINT_EDGES =
      function("disjointEdges", EDGE.or(PATH), EDGE.or(PATH))
          .with(NEVER_FAILS)
          .gives(Type.BOOLEAN)
          .as(a -> Collections.disjoint(edges(a.get(0)), edges(a.get(1))));

  /** Whether two vertices, or the inner vertices of paths, have none in common. */
  public static final ScalarFunction DISJOINT_VERTICES =
      function("disjointVertices", VERTEX.or(PATH), VERTEX.or(PATH))
          .with(NEVER_FAILS)
          .gives(Type.BOOLEAN)
          .as(a -> Collections.disjoint(innerVertices(a.get(0)), innerVertices(a.get(1))));

  public static final ScalarFunction AS_VERTEX =
      function("asNode", VERTEX).gives(VERTEX).as(a -> a.get(0));
  public static final ScalarFunction AS_EDGE =
      function("asRelationship", EDGE).gives(EDGE).as(a -> a.get(0));

  private GraphFunctions() {}

  static List<ScalarFunction> all() {
    return List.of(
        NODES,
        RELATIONSHIPS,
        LENGTH,
        LABELS,
        TYPE,
        START_NODE,
        END_NODE,
        PROPERTIES,
        KEYS,
        id("id"),
        id("elementId"));
  }

  private static ScalarFunction id(String name) {
    return function(name, Type.ELEMENT)
        .with(NEVER_FAILS)
        .gives(Type.STRING)
        .as(a -> ((Element) a.get(0)).id().toString());
  }

  private static GraphPath buildPath(Arguments parts) {
    List<Vertex> vertices = new ArrayList<>(List.of((Vertex) parts.get(0)));
    List<Edge> edges = new ArrayList<>();
    for (int i = 1; i < parts.count(); i += 2) {
      if (parts.get(i) instanceof GraphPath path) {
        edges.addAll(path.edges());
        vertices.addAll(path.vertices().subList(1, path.vertices().size()));
      } else {
        edges.add((Edge) parts.get(i));
        vertices.add((Vertex) parts.get(i + 1));
      }
    }
    return new GraphPath(vertices, edges);
  }

  private static List<@Nullable Object> everyNth(
      List<@Nullable Object> list, int first, int stride) {
    // A path has one vertex more than edges, and that one starts no repetition.
    int spare = list.isEmpty() || list.get(0) instanceof Edge ? 0 : 1;
    return IntStream.range(0, (list.size() - spare) / stride)
        .mapToObj(repetition -> list.get(first + repetition * stride))
        .toList();
  }

  private static List<?> edges(Object part) {
    return part instanceof GraphPath path ? path.edges() : List.of(part);
  }

  private static List<?> innerVertices(Object part) {
    return part instanceof GraphPath path
        ? path.vertices().subList(1, Math.max(1, path.edges().size()))
        : List.of(part);
  }
}
