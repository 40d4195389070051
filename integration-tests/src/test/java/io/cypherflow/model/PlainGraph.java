package io.cypherflow.model;

import io.cypherflow.values.Literals;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A graph in maps, which says what each statement on it must do. Elements have the keys k and e.
 */
final class PlainGraph {
  private static final List<String> LABELS = List.of("A", "B", "C", "Flag");
  private static final List<String> TYPES = List.of("R", "S", "T");
  private static final List<String> KEYS = List.of("x", "y", "z");

  final TreeMap<Long, Node> vertices = new TreeMap<>();
  final TreeMap<Long, Link> edges = new TreeMap<>();
  private long keys;

  record Node(Set<String> labels, Map<String, Object> properties) {}

  record Link(String type, long source, long target, Map<String, Object> properties) {}

  PlainGraph copy() {
    PlainGraph copy = new PlainGraph();
    vertices.forEach(
        (k, it) ->
            copy.vertices.put(k, new Node(new TreeSet<>(it.labels), new TreeMap<>(it.properties))));
    edges.forEach(
        (e, it) ->
            copy.edges.put(
                e, new Link(it.type, it.source, it.target, new TreeMap<>(it.properties))));
    copy.keys = keys;
    return copy;
  }

  private static <T> T any(Collection<T> items, Random random) {
    return List.copyOf(items).get(random.nextInt(items.size()));
  }

  /** Makes a random change, and gives the statement that makes the same. */
  String change(Random random) {
    if (vertices.size() < 4 || edges.isEmpty() || random.nextInt(3) == 0) {
      return create(random);
    }
    // One element, or about a third of them.
    long modulus = random.nextBoolean() ? 3 : 1000;
    boolean ofEdges = random.nextInt(3) == 0;
    long rest = any(ofEdges ? edges.keySet() : vertices.keySet(), random) % modulus;
    Predicate<Long> chosen = key -> key % modulus == rest;
    String test = (modulus == 3 ? " % 3" : "") + " = " + rest;
    String key = any(KEYS, random);
    Object value = any(Arrays.<Object>asList(1L, 2L, "one", "two", 2.5, true, "null"), random);
    Consumer<Map<String, Object>> setting =
        it -> it.compute(key, (same, old) -> value.equals("null") ? null : value);
    String set = " SET it." + key + " = " + (value.equals("null") ? value : Literals.of(value));
    if (ofEdges) {
      boolean deletes = random.nextBoolean();
      edges.forEach(
          (e, it) ->
              (chosen.test(e) ? setting : (Consumer<Map<String, Object>>) none -> {})
                  .accept(it.properties));
      edges.keySet().removeIf(e -> deletes && chosen.test(e));
      return "MATCH ()-[it]->() WHERE it.e" + test + (deletes ? " DELETE it" : set);
    }
    return "MATCH (it) WHERE it.k" + test + changeVertices(chosen, setting, set, random);
  }

  private String changeVertices(
      Predicate<Long> chosen, Consumer<Map<String, Object>> setting, String set, Random random) {
    List<Node> nodes = vertices.keySet().stream().filter(chosen).map(vertices::get).toList();
    String label = any(LABELS, random);
    int kind = random.nextInt(7);
    if (kind < 2) {
      nodes.forEach(it -> setting.accept(it.properties));
      return set;
    } else if (kind < 4) {
      nodes.forEach(it -> it.labels.add(label));
      return " SET it:" + label;
    } else if (kind < 6) {
      nodes.forEach(it -> it.labels.remove(label));
      return " REMOVE it:" + label;
    }
    vertices.keySet().removeIf(chosen);
    edges.values().removeIf(it -> chosen.test(it.source) || chosen.test(it.target));
    // The second form reads the graph while it still has what it has deleted.
    return random.nextBoolean()
        ? " DETACH DELETE it"
        : " OPTIONAL MATCH (it)-[r]-() DELETE r, it WITH count(*) AS n MATCH (other) RETURN count(other)";
  }

  private String create(Random random) {
    long k = ++keys;
    String label = any(LABELS, random);
    vertices.put(k, new Node(new TreeSet<>(Set.of(label)), new TreeMap<>(Map.of("k", k))));
    StringBuilder text =
        new StringBuilder(
            (random.nextBoolean() ? "CREATE" : "MERGE") + " (n:" + label + " {k: " + k + "})");
    long other = any(vertices.keySet(), random);
    text.append(" WITH n, ").append(other).append(" AS k MATCH (m {k: k})");
    for (int i = random.nextInt(4); i >= 0; i--) {
      long e = ++keys;
      String type = any(TYPES, random);
      boolean leaves = random.nextBoolean();
      edges.put(
          e, new Link(type, leaves ? k : other, leaves ? other : k, new TreeMap<>(Map.of("e", e))));
      text.append(
          leaves
              ? " CREATE (n)-[:%s {e: %d}]->(m)".formatted(type, e)
              : " CREATE (m)-[:%s {e: %d}]->(n)".formatted(type, e));
    }
    return text.toString();
  }

  boolean has(long vertex, String label) {
    return vertices.get(vertex).labels.contains(label);
  }

  long count(Predicate<Link> test) {
    return edges.values().stream().filter(test).count();
  }

  /** The number of paths of one or two edges from a vertex to one with a label. */
  long paths(long from, String label) {
    long paths = 0;
    for (Map.Entry<Long, Link> first : edges.entrySet()) {
      if (first.getValue().source == from) {
        paths += has(first.getValue().target, label) ? 1 : 0;
        for (Map.Entry<Long, Link> second : edges.entrySet()) {
          Link next = second.getValue();
          boolean follows =
              !second.getKey().equals(first.getKey()) && next.source == first.getValue().target;
          paths += follows && has(next.target, label) ? 1 : 0;
        }
      }
    }
    return paths;
  }

  /** The distance of each vertex that one reaches over edges in any direction, among some. */
  Map<Long, Long> distances(long from, Predicate<Long> among) {
    Map<Long, Long> found = new TreeMap<>(Map.of(from, 0L));
    for (Deque<Long> open = new ArrayDeque<>(List.of(from)); !open.isEmpty(); ) {
      long at = open.remove();
      for (Link edge : edges.values()) {
        long other = edge.source == at ? edge.target : edge.source;
        if ((edge.source == at || edge.target == at)
            && among.test(other)
            && found.putIfAbsent(other, found.get(at) + 1) == null) {
          open.add(other);
        }
      }
    }
    return found;
  }
}
