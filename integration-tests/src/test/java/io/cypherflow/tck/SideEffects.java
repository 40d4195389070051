package io.cypherflow.tck;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.Element;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Vertex;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What has changed between two graphs, as the TCK counts it: by what queries can see. */
final class SideEffects {
  private SideEffects() {}

  static Map<String, Integer> between(LogicalGraph before, LogicalGraph after) {
    Map<String, Set<Object>> old = observed(before);
    Map<String, Integer> effects = new HashMap<>();
    observed(after)
        .forEach(
            (name, now) -> {
              effects.put(
                  "+" + name, (int) now.stream().filter(it -> !old.get(name).contains(it)).count());
              effects.put(
                  "-" + name, (int) old.get(name).stream().filter(it -> !now.contains(it)).count());
            });
    effects.values().removeIf(count -> count == 0);
    return effects;
  }

  private static Map<String, Set<Object>> observed(LogicalGraph graph) {
    Map<String, Set<Object>> seen =
        Map.of(
            "nodes",
            new HashSet<>(),
            "relationships",
            new HashSet<>(),
            "labels",
            new HashSet<>(),
            "properties",
            new HashSet<>());
    for (Map<String, Object> row :
        graph
            .cypherTable("MATCH (n) RETURN n AS it UNION ALL MATCH ()-[r]->() RETURN r AS it")
            .collect()) {
      Element element = (Element) row.get("it");
      assertThat(seen.get(element instanceof Vertex ? "nodes" : "relationships").add(element))
          .as("%s is there once", element)
          .isTrue();
      seen.get("labels").addAll(element instanceof Vertex vertex ? vertex.labels() : List.of());
      element
          .properties()
          .forEach((key, value) -> seen.get("properties").add(List.of(element, key, value)));
    }
    return seen;
  }
}
