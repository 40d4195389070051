package io.cypherflow.differential;

import io.cypherflow.Morphism;
import io.cypherflow.differential.RandomGraph.Arc;
import io.cypherflow.differential.RandomGraph.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Assume;

/** Matches a pattern by trying everything. It shares no code with the engine. */
record ReferenceMatcher(RandomGraph graph, Morphism vertices, Morphism edges) {
  /** {@code (name:label)}. A name that starts with an underscore is left out of the query. */
  record Spot(String name, String label) {}

  /** One edge of a pattern: its direction is 1, -1 or 0 for either, and {@code x} may be null. */
  record Hop(String type, int direction, Object x) {}

  /** A single edge if {@code min} is negative, else the hops repeated. */
  record Link(String name, Spot left, Spot right, List<Hop> hops, int min, int max) {}

  record Shape(List<Spot> spots, List<Link> links) {}

  record Trail(List<Node> nodes, List<Arc> arcs) {
    Node end() {
      return nodes.get(nodes.size() - 1);
    }

    List<Node> inner() {
      return nodes.subList(1, Math.max(1, nodes.size() - 1));
    }
  }

  /** Every extension of the row that matches. A link's name is bound to an arc or to a trail. */
  List<Map<String, Object>> match(Shape shape, Map<String, Object> row) {
    List<Map<String, Object>> rows = List.of(row);
    for (Spot spot : shape.spots) {
      rows =
          extend(
              rows,
              spot.name,
              known -> graph.nodes().stream().filter(node -> has(node, spot.label)).toList());
      for (Link link : shape.links) {
        if (rows.stream()
            .anyMatch(
                known ->
                    known.containsKey(link.left.name)
                        && known.containsKey(link.right.name)
                        && !known.containsKey(link.name))) {
          rows = extend(rows, link.name, known -> connections(link, known));
        }
      }
    }
    return rows.stream().filter(known -> obeysMorphisms(shape, known)).toList();
  }

  private static List<Map<String, Object>> extend(
      List<Map<String, Object>> rows,
      String name,
      Function<Map<String, Object>, List<?>> candidates) {
    List<Map<String, Object>> extended = new ArrayList<>();
    for (Map<String, Object> row : rows) {
      for (Object candidate : candidates.apply(row)) {
        if (!row.containsKey(name) || candidate.equals(row.get(name))) {
          Map<String, Object> copy = new HashMap<>(row);
          copy.put(name, candidate);
          extended.add(copy);
        }
      }
    }
    Assume.that(extended.size() < 20_000);
    return extended;
  }

  private List<?> connections(Link link, Map<String, Object> row) {
    Stream<Trail> trails =
        trails(link, (Node) row.get(link.left.name)).stream()
            .filter(trail -> trail.end().equals(row.get(link.right.name)));
    return link.min < 0 ? trails.map(trail -> trail.arcs.get(0)).toList() : trails.toList();
  }

  List<Trail> trails(Link link, Node start) {
    List<Trail> found = new ArrayList<>();
    List<Trail> current = start == null ? List.of() : List.of(new Trail(List.of(start), List.of()));
    for (int count = 0; count <= link.max && !current.isEmpty(); count++) {
      if (count >= Math.abs(link.min)) {
        found.addAll(current);
      }
      for (Hop hop : count < link.max ? link.hops : List.<Hop>of()) {
        current = current.stream().flatMap(trail -> follow(trail, hop)).toList();
      }
      Assume.that(found.size() < 500);
    }
    return found;
  }

  private Stream<Trail> follow(Trail trail, Hop hop) {
    List<Trail> longer = new ArrayList<>();
    for (Arc arc : graph.arcs()) {
      boolean forward = hop.direction >= 0 && arc.source() == trail.end().id();
      boolean backward = hop.direction <= 0 && arc.target() == trail.end().id();
      Node next = graph.node(forward ? arc.target() : arc.source());
      boolean fits = hop.type.isEmpty() || List.of(hop.type.split("\\|")).contains(arc.type());
      if ((forward || backward)
          && next != null
          && fits
          && (hop.x == null || Boolean.TRUE.equals(equal(arc.x(), hop.x)))) {
        longer.add(new Trail(plus(trail.nodes, next), plus(trail.arcs, arc)));
      }
    }
    return longer.stream()
        .filter(
            it ->
                (edges == Morphism.HOMO || distinct(it.arcs))
                    && (vertices == Morphism.HOMO || distinct(it.inner())));
  }

  private boolean obeysMorphisms(Shape shape, Map<String, Object> row) {
    List<Object> nodes =
        new ArrayList<>(shape.spots.stream().map(Spot::name).distinct().map(row::get).toList());
    List<Object> arcs = new ArrayList<>();
    for (Link link : shape.links) {
      if (row.get(link.name) instanceof Trail trail) {
        nodes.addAll(trail.inner());
        arcs.addAll(trail.arcs);
      } else {
        arcs.add(row.get(link.name));
      }
    }
    return (vertices == Morphism.HOMO || distinct(nodes))
        && (edges == Morphism.HOMO || distinct(arcs));
  }

  static boolean has(Node node, String label) {
    return switch (label) {
      case "" -> true;
      case "A|B" -> !node.label().isEmpty();
      default -> node.label().contains(label);
    };
  }

  static Boolean equal(Object left, Object right) {
    if (left == null || right == null) {
      return null;
    }
    return left instanceof Number a && right instanceof Number b
        ? a.doubleValue() == b.doubleValue()
        : left.equals(right);
  }

  private static boolean distinct(List<?> items) {
    return new HashSet<>(items).size() == items.size();
  }

  private static <T> List<T> plus(List<T> items, T item) {
    return Stream.concat(items.stream(), Stream.of(item)).toList();
  }
}
