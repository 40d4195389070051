package io.cypherflow.differential;

import static io.cypherflow.differential.RandomGraph.pick;

import io.cypherflow.Morphism;
import io.cypherflow.differential.RandomGraph.Arc;
import io.cypherflow.differential.RandomGraph.Item;
import io.cypherflow.differential.RandomGraph.Node;
import io.cypherflow.differential.ReferenceMatcher.Hop;
import io.cypherflow.differential.ReferenceMatcher.Link;
import io.cypherflow.differential.ReferenceMatcher.Shape;
import io.cypherflow.differential.ReferenceMatcher.Spot;
import io.cypherflow.differential.ReferenceMatcher.Trail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;

/** Draws a query clause by clause, and works out its rows with the reference matcher as it goes. */
final class RandomQuery {
  /** An expression's text and its meaning. */
  private record Term(String text, Function<Map<String, Object>, Object> value) {}

  private final Random random;
  private final ReferenceMatcher matcher;
  private final StringBuilder text = new StringBuilder();
  private List<Map<String, Object>> rows = List.of(Map.of());
  private List<List<Object>> expected;
  private List<String> nodeNames = new ArrayList<>();
  private List<String> arcNames = new ArrayList<>();
  private final List<Term> trailTerms = new ArrayList<>();
  private int names;

  RandomQuery(Random random, ReferenceMatcher matcher) {
    this.random = random;
    this.matcher = matcher;
    if (chance(6)) {
      triangle();
    } else {
      match(false, 3);
    }
    for (int more = random.nextInt(3); more > 0; more--) {
      if (chance(6)) {
        shortestPaths();
      } else {
        match(!chance(3), 2);
      }
    }
    finish();
  }

  String text() {
    return text.toString();
  }

  List<List<Object>> expected() {
    return expected;
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private void match(boolean optional, int maxLinks) {
    StringJoiner paths = new StringJoiner(", ");
    match(optional, shape(maxLinks, paths, trailTerms), paths.toString());
  }

  /** Free shapes seldom close a cycle of single edges, or repeat a part. */
  private void triangle() {
    Shape shape = new Shape(new ArrayList<>(), new ArrayList<>());
    String label = pick(random, List.of("", "", "A|B"));
    for (int i = 0; i < 3; i++) {
      nodeNames.add("n" + names++);
      shape.spots().add(new Spot(nodeNames.get(i), label));
    }
    StringJoiner paths = new StringJoiner(", ");
    Hop usual = hop();
    for (int i = 0; i < 3; i++) {
      Link link =
          new Link(
              "e" + names++,
              shape.spots().get(i),
              shape.spots().get((i + 1) % 3),
              List.of(chance(3) ? hop() : usual),
              -1,
              1);
      shape.links().add(link);
      arcNames.add(link.name());
      paths.add(
          "("
              + link.left().name()
              + (label.isEmpty() ? "" : ":" + label)
              + ")"
              + edge(link.hops().get(0), link.name(), "")
              + "("
              + link.right().name()
              + ")");
    }
    match(false, shape, paths.toString());
  }

  private void match(boolean optional, Shape shape, String paths) {
    Term where = chance(2) ? condition(2) : new Term("true", row -> true);
    text.append(optional ? "OPTIONAL MATCH " : "MATCH ")
        .append(paths)
        .append(" WHERE ")
        .append(where.text)
        .append('\n');
    List<Map<String, Object>> next = new ArrayList<>();
    for (Map<String, Object> row : rows) {
      List<Map<String, Object>> matches = matches(shape, where, row);
      next.addAll(matches);
      if (optional && matches.isEmpty()) {
        Map<String, Object> padded = new HashMap<>(row);
        shape.spots().forEach(spot -> padded.putIfAbsent(spot.name(), null));
        next.add(padded);
      }
      Assume.that(next.size() < 3000);
    }
    rows = next;
  }

  private List<Map<String, Object>> matches(Shape shape, Term where, Map<String, Object> row) {
    return matcher.match(shape, row).stream()
        .filter(match -> Boolean.TRUE.equals(where.value.apply(match)))
        .toList();
  }

  private Shape shape(int maxLinks, StringJoiner paths, List<Term> terms) {
    Shape shape = new Shape(new ArrayList<>(), new ArrayList<>());
    StringBuilder path = new StringBuilder();
    Spot left = spot(shape, path);
    for (int links = chance(8) ? 0 : 1 + random.nextInt(maxLinks); links > 0; links--) {
      if (chance(4)) {
        paths.add(path);
        path = new StringBuilder();
        left = spot(shape, path);
      }
      StringBuilder end = new StringBuilder();
      Spot right = spot(shape, end);
      shape.links().add(link(left, right, path, terms));
      path.append(end);
      left = right;
    }
    paths.add(path);
    return shape;
  }

  private Spot spot(Shape shape, StringBuilder path) {
    boolean reuse = !nodeNames.isEmpty() && (shape.spots().isEmpty() ? !chance(5) : chance(4));
    boolean anonymous = !reuse && !nodeNames.isEmpty() && chance(4);
    String name = reuse ? pick(random, nodeNames) : (anonymous ? "_" : "n") + names++;
    Spot spot = new Spot(name, chance(3) ? pick(random, List.of("A", "B", "A|B", "A:B")) : "");
    if (!reuse && !anonymous) {
      nodeNames.add(name);
    }
    shape.spots().add(spot);
    path.append('(')
        .append(anonymous ? "" : name)
        .append(spot.label().isEmpty() ? "" : ":")
        .append(spot.label())
        .append(')');
    return spot;
  }

  private Link link(Spot left, Spot right, StringBuilder path, List<Term> terms) {
    String name = "e" + names++;
    Hop hop = hop();
    if (!chance(3)) {
      arcNames.add(name);
      path.append(edge(hop, name, ""));
      return new Link(name, left, right, List.of(hop), -1, 1);
    }
    int min = random.nextInt(3);
    boolean unbounded =
        chance(3) && (matcher.vertices() == Morphism.ISO || matcher.edges() == Morphism.ISO);
    int max = unbounded ? Integer.MAX_VALUE : min + random.nextInt(3);
    String upper = unbounded ? "" : "" + max;
    List<Hop> hops = chance(4) ? List.of(hop, hop()) : List.of(hop);
    path.append(
        hops.size() == 1
            ? edge(hop, name, "*" + min + ".." + upper)
            : " (()"
                + edge(hop, name, "")
                + "()"
                + edge(hops.get(1), "", "")
                + "()){"
                + min
                + ","
                + upper
                + "} ");
    terms.add(
        new Term(
            "[r IN " + name + " | r.id]",
            row ->
                row.get(name) instanceof Trail trail
                    ? IntStream.range(0, trail.arcs().size() / hops.size())
                        .mapToObj(i -> trail.arcs().get(i * hops.size()).id())
                        .toList()
                    : null));
    return new Link(name, left, right, hops, min, max);
  }

  private Hop hop() {
    return new Hop(
        pick(random, List.of("", "", "R", "R", "S", "R|S")),
        random.nextInt(3) - 1,
        chance(10) ? 1L : null);
  }

  private static String edge(Hop hop, String name, String length) {
    String inside =
        name
            + (hop.type().isEmpty() ? "" : ":" + hop.type())
            + length
            + (hop.x() == null ? "" : " {x: 1}");
    return (hop.direction() < 0 ? "<-[" : "-[") + inside + (hop.direction() > 0 ? "]->" : "]-");
  }

  /** All shortest paths with their edges, or the length of one. */
  private void shortestPaths() {
    String from = pick(random, nodeNames);
    String to = "n" + names++;
    String name = "p" + names++;
    boolean all = chance(2);
    Link link =
        new Link(
            name, null, null, List.of(hop()), random.nextInt(2), chance(2) ? 2 : Integer.MAX_VALUE);
    String length = "*" + link.min() + ".." + (link.max() == 2 ? "2" : "");
    text.append(
        "MATCH "
            + name
            + (all ? " = allShortestPaths((" : " = shortestPath((")
            + from
            + ")"
            + edge(link.hops().get(0), "", length)
            + "("
            + to
            + "))\n");
    nodeNames.add(to);
    trailTerms.add(
        all
            ? new Term(
                "[r IN relationships(" + name + ") | r.id]",
                row -> ((Trail) row.get(name)).arcs().stream().map(Arc::id).toList())
            : new Term(
                "length(" + name + ")", row -> (long) ((Trail) row.get(name)).arcs().size()));
    ReferenceMatcher simple = new ReferenceMatcher(matcher.graph(), Morphism.ISO, Morphism.ISO);
    List<Map<String, Object>> next = new ArrayList<>();
    for (Map<String, Object> row : rows) {
      Map<Node, Integer> distances = new HashMap<>();
      for (Trail trail : simple.trails(link, (Node) row.get(from))) {
        boolean allowed =
            !trail.end().equals(row.get(from))
                || (trail.arcs().isEmpty() && matcher.vertices() == Morphism.HOMO);
        Integer best = distances.putIfAbsent(trail.end(), trail.arcs().size());
        if (allowed && (best == null || (all && best == trail.arcs().size()))) {
          next.add(new HashMap<>(row));
          next.get(next.size() - 1).putAll(Map.of(to, trail.end(), name, trail));
        }
      }
    }
    rows = next;
  }

  private Term condition(int depth) {
    return switch (random.nextInt(depth == 0 ? 5 : 10)) {
      case 0 -> binary(value(), "=", value(), ReferenceMatcher::equal);
      case 1 -> binary(value(), "<", value(), RandomQuery::less);
      case 2 -> unary("%s IS NULL", value(), Objects::isNull);
      case 3 ->
          binary(
              variable(nodeNames),
              "<>",
              variable(nodeNames),
              (a, b) -> not(ReferenceMatcher.equal(a, b)));
      case 4 ->
          unary(
              "%s:A",
              variable(nodeNames),
              node -> node == null ? null : ReferenceMatcher.has((Node) node, "A"));
      case 5 -> unary("NOT %s", condition(depth - 1), RandomQuery::not);
      case 6 ->
          binary(
              condition(depth - 1), "AND", condition(depth - 1), (a, b) -> not(or(not(a), not(b))));
      case 7 -> binary(condition(depth - 1), "OR", condition(depth - 1), RandomQuery::or);
      case 8 ->
          binary(
              condition(depth - 1),
              "XOR",
              condition(depth - 1),
              (a, b) -> not(ReferenceMatcher.equal(a, b)));
      default ->
          chance(2)
              ? subquery(false, depth)
              : unary("NOT %s", subquery(false, depth), RandomQuery::not);
    };
  }

  private Term subquery(boolean count, int depth) {
    List<String> outerNodes = new ArrayList<>(nodeNames);
    List<String> outerArcs = new ArrayList<>(arcNames);
    StringJoiner paths = new StringJoiner(", ");
    Shape shape = shape(2, paths, new ArrayList<>());
    Term where = chance(2) ? condition(depth - 1) : new Term("true", row -> true);
    nodeNames = outerNodes;
    arcNames = outerArcs;
    return new Term(
        (count ? "COUNT { " : "EXISTS { ") + paths + " WHERE " + where.text + " }",
        row ->
            count
                ? (Object) (long) matches(shape, where, row).size()
                : (Object) !matches(shape, where, row).isEmpty());
  }

  private Term value() {
    if (chance(4)) {
      long number = random.nextInt(3);
      return new Term("" + number, row -> number);
    }
    return unary("%s.x", element(), item -> item == null ? null : ((Item) item).x());
  }

  private Term element() {
    return variable(!arcNames.isEmpty() && chance(3) ? arcNames : nodeNames);
  }

  private Term variable(List<String> options) {
    String name = pick(random, options);
    return new Term(name, row -> row.get(name));
  }

  private static Term id(Term element) {
    return unary("%s.id", element, item -> item == null ? null : ((Item) item).id());
  }

  private static Term unary(String format, Term operand, UnaryOperator<Object> meaning) {
    return new Term(
        "(" + format.formatted(operand.text) + ")", row -> meaning.apply(operand.value.apply(row)));
  }

  private static Term binary(Term left, String symbol, Term right, BinaryOperator<Object> meaning) {
    return new Term(
        "(" + left.text + " " + symbol + " " + right.text + ")",
        row -> meaning.apply(left.value.apply(row), right.value.apply(row)));
  }

  private static Object not(Object value) {
    return value == null ? null : !(Boolean) value;
  }

  private static Object or(Object a, Object b) {
    return Boolean.TRUE.equals(a) || Boolean.TRUE.equals(b)
        ? Boolean.TRUE
        : a == null || b == null ? null : Boolean.FALSE;
  }

  private static Object less(Object a, Object b) {
    if (a instanceof Number x && b instanceof Number y) {
      return x.doubleValue() < y.doubleValue();
    }
    return a instanceof String x && b instanceof String y ? x.compareTo(y) < 0 : null;
  }

  private void finish() {
    List<Term> columns = new ArrayList<>();
    int mode = random.nextInt(5);
    if (mode < 2) {
      Stream.concat(nodeNames.stream(), arcNames.stream())
          .forEach(name -> columns.add(id(variable(List.of(name)))));
      columns.addAll(trailTerms);
      columns.add(chance(4) ? subquery(true, 1) : value());
    } else {
      IntStream.range(0, random.nextInt(3)).forEach(i -> columns.add(id(element())));
    }
    Term counted = id(element());
    List<String> items = new ArrayList<>(columns.stream().map(Term::text).toList());
    Map<List<Object>, List<Long>> groups = new LinkedHashMap<>();
    if (columns.isEmpty()) {
      groups.put(List.of(), new ArrayList<>());
    }
    expected = new ArrayList<>();
    for (Map<String, Object> row : rows) {
      List<Object> key = columns.stream().map(column -> column.value.apply(row)).toList();
      expected.add(key);
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add((Long) counted.value.apply(row));
    }
    if (mode >= 2) {
      aggregate(groups, counted, mode == 2, items);
    }
    text.append("RETURN ")
        .append(
            IntStream.range(0, items.size())
                .mapToObj(i -> items.get(i) + " AS c" + i)
                .collect(Collectors.joining(", ")));
    if (mode == 0) {
      limit(nodeNames.size() + arcNames.size());
    }
  }

  /** Sorts by the leading columns, which hold ids, and cuts where no two rows tie. */
  private void limit(int keys) {
    Comparator<List<Object>> order = (a, b) -> 0;
    for (int i = 0; i < keys; i++) {
      int column = i;
      order =
          order.thenComparing(row -> (Long) row.get(column), Comparator.nullsLast(Long::compare));
    }
    expected.sort(order);
    int count = Math.min(expected.size(), 1 + random.nextInt(5));
    while (count < expected.size()
        && order.compare(expected.get(count - 1), expected.get(count)) == 0) {
      count++;
    }
    expected = expected.subList(0, count);
    text.append(
        IntStream.range(0, keys)
            .mapToObj(i -> "c" + i)
            .collect(Collectors.joining(", ", " ORDER BY ", " LIMIT " + Math.max(1, count))));
  }

  /**
   * Without the aggregates that count duplicates, the planner may search instead of enumerating.
   */
  private void aggregate(
      Map<List<Object>, List<Long>> groups,
      Term counted,
      boolean withDuplicates,
      List<String> items) {
    List<String> calls =
        List.of("count(DISTINCT %s)", "max(%s)", "count(*)", "sum(%s)")
            .subList(0, withDuplicates ? 4 : 2);
    calls.forEach(call -> items.add(call.formatted(counted.text)));
    expected = new ArrayList<>();
    groups.forEach(
        (key, values) -> {
          List<Long> present = values.stream().filter(Objects::nonNull).toList();
          List<Object> results =
              Arrays.asList(
                  present.stream().distinct().count(),
                  present.stream().max(Long::compare).orElse(null),
                  (long) values.size(),
                  present.stream().mapToLong(value -> value).sum());
          expected.add(Stream.concat(key.stream(), results.stream().limit(calls.size())).toList());
        });
  }
}
