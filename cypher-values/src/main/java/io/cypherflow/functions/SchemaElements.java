package io.cypherflow.functions;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The made-up vertices and edges that picture a schema. No scan has them, so they keep their data
 * in every row.
 */
public final class SchemaElements {
  private static final long ID = 0x5C4E_3A91_D7B2_60F8L;

  /**
   * Takes all labels, and a list of a label, a type and a label for each connection. Gives the
   * vertices and the edges.
   */
  public static final ScalarFunction PICTURE =
      ScalarFunction.function("picture", Type.LIST, Type.LIST)
          .gives(Type.listOf(Type.LIST))
          .as(a -> picture(a.list(0), a.list(1)));

  private SchemaElements() {}

  public static boolean isOne(Element element) {
    return element.id().high() == ID;
  }

  private static List<List<? extends Element>> picture(
      List<@Nullable Object> labels, List<@Nullable Object> connections) {
    Map<String, Vertex> vertices = new LinkedHashMap<>();
    labels.stream()
        .map(String::valueOf)
        .sorted()
        .forEach(
            label ->
                vertices.put(
                    label,
                    new Vertex(
                        new ElementId(ID, vertices.size()),
                        List.of(label),
                        Map.of("name", label, "indexes", List.of(), "constraints", List.of()))));
    List<Edge> edges = new ArrayList<>();
    for (Object connection : connections.stream().sorted(OrderKey::compare).toList()) {
      List<String> names = Values.list(connection).stream().map(String::valueOf).toList();
      edges.add(
          new Edge(
              new ElementId(ID, vertices.size() + edges.size()),
              names.get(1),
              requireNonNull(vertices.get(names.get(0))),
              requireNonNull(vertices.get(names.get(2))),
              Map.of("name", names.get(1))));
    }
    return List.of(List.copyOf(vertices.values()), edges);
  }
}
