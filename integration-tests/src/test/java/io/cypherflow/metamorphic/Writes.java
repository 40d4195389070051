package io.cypherflow.metamorphic;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws a statement that writes, and whose outcome Cypher fixes. Its first rows are in one order,
 * and only they and an element's own properties give values. So it does not matter in which order a
 * later pattern pairs one of them with its matches.
 */
final class Writes {
  private static final Pattern CHANGES = Pattern.compile("SET|REMOVE");

  private final Random random;

  /** What the first rows hold. */
  private final List<String> integers = new ArrayList<>(List.of("0", "1", "2", "$two"));

  private final List<String> sources = new ArrayList<>();

  /** All that a clause may change or link. */
  private final List<String> vertices = new ArrayList<>();

  private final List<String> edges = new ArrayList<>();
  private int names;

  /**
   * Whether a later pattern has given one of the first rows several matches, whose order is open.
   */
  private boolean paired;

  final String statement;

  Writes(Random random) {
    this.random = random;
    StringJoiner text = new StringJoiner("\n").add(start());
    for (int left = pick(1, 1, 2, 2, 3); left > 0; left--) {
      String clause = write(true);
      // Neo4j may let a row make a later clause's change before the next row makes an earlier
      // one's.
      if (CHANGES.matcher(clause).find() && CHANGES.matcher(text.toString()).find()) {
        text.add("WITH *, rand() * 0 AS v" + ++names + " ORDER BY v" + names);
      }
      text.add(clause);
      if (left > 1 && chance(4)) {
        text.add(read());
      }
    }
    statement = text.add(chance(4) ? deletion() : end()).toString();
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  @SafeVarargs
  private <T> T pick(T... options) {
    return options[random.nextInt(options.length)];
  }

  private String any(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }

  private String declare(List<String> kind) {
    kind.add("v" + ++names);
    return "v" + names;
  }

  private String label() {
    return pick(":A", ":B", ":C", ":N", ":N", ":A:N");
  }

  private String type() {
    return pick(":R", ":S", ":T");
  }

  private String key() {
    return pick("n", "k", "k", "c");
  }

  private String start() {
    String unwind =
        chance(2)
            ? "UNWIND "
                + pick("[1, 1, 2]", "[2, 0, 1, 0]", "range(0, 3)", "[3]", "[]")
                + " AS "
                + declare(integers)
                + " "
            : "";
    String item = unwind.isEmpty() ? "1" : "v" + names;
    String match =
        switch (random.nextInt(6)) {
          case 0 -> "";
          case 1 -> "MATCH (" + declare(vertices) + " {id: " + item + "})";
          case 2 ->
              "MATCH ("
                  + declare(vertices)
                  + pick("", ":A", ":B")
                  + ") WHERE v"
                  + names
                  + ".id < 5";
          case 3 ->
              "MATCH (" + declare(vertices) + ":A), (" + declare(vertices) + " {id: " + item + "})";
          default ->
              "MATCH ("
                  + declare(vertices)
                  + pick("", ":A")
                  + ")-["
                  + declare(edges)
                  + pick("", ":R", ":S")
                  + "]-"
                  + pick(">", ">", "")
                  + "("
                  + declare(vertices)
                  + ")";
        };
    sources.addAll(vertices);
    sources.addAll(edges);
    String order =
        Stream.concat(sources.stream().map(it -> it + ".id"), Stream.of(item + " + 0"))
            .map(it -> it + pick("", " DESC"))
            .collect(Collectors.joining(", "));
    return unwind + match + (match.isEmpty() ? "" : " WITH * ORDER BY " + order);
  }

  /** An integer that is not null, and that no write changes. */
  private String fixed() {
    return sources.isEmpty() || chance(2)
        ? any(integers)
        : "(" + any(sources) + ".id % " + pick(2, 3, 100) + ")";
  }

  private String value() {
    return switch (random.nextInt(12)) {
      case 0 -> "null";
      case 1 -> fixed() + " + " + fixed();
      case 2 -> sources.isEmpty() ? "7" : any(sources) + "." + pick("n", "x");
      case 3 -> "CASE WHEN " + fixed() + " > 0 THEN " + fixed() + " END";
      default -> fixed();
    };
  }

  private String properties(boolean merged) {
    Supplier<String> value = () -> merged && !chance(40) ? fixed() : value();
    return pick(0, 1, 1, 2) == 0
        ? ""
        : " {"
            + pick("k", "k", "n")
            + ": "
            + value.get()
            + (chance(4) ? ", m: " + value.get() : "")
            + "}";
  }

  private String write(boolean mayLoop) {
    boolean bound = !vertices.isEmpty();
    return switch (random.nextInt(mayLoop ? 13 : 10)) {
      case 0, 1 -> "CREATE " + pattern(false, "->");
      case 2, 3 -> merge();
      case 4 -> bound && chance(4) ? symmetricMerge() : merge();
      case 5 -> twoMerges();
      case 6, 7, 8 ->
          bound
              ? "SET " + items(() -> edges.isEmpty() || !chance(3) ? any(vertices) : any(edges))
              : merge();
      case 9 -> bound ? "REMOVE " + any(vertices) + pick(label(), "." + key()) : merge();
      case 10 -> loop();
      default -> call();
    };
  }

  private String vertex(boolean merged) {
    String properties = properties(merged);
    return "(" + declare(vertices) + label() + properties + ")";
  }

  private String pattern(boolean merged, String arrow) {
    List<String> known = List.copyOf(vertices);
    if (chance(3) || (known.isEmpty() && !chance(3))) {
      return vertex(merged);
    }
    Supplier<String> end =
        () -> known.isEmpty() || chance(3) ? vertex(merged) : "(" + any(known) + ")";
    Supplier<String> link =
        () ->
            "-["
                + declare(edges)
                + type()
                + (chance(2) ? properties(merged) : "")
                + "]"
                + arrow
                + end.get();
    return end.get() + link.get() + (chance(12) ? link.get() : "");
  }

  private String merge() {
    int first = names + 1;
    // An edge without a direction is created for the first of its rows.
    String pattern = pattern(true, sources.containsAll(vertices) && chance(5) ? "-" : "->");
    Supplier<String> merged = () -> "v" + (first + random.nextInt(names - first + 1));
    return "MERGE "
        + pattern
        + (chance(3) ? " ON CREATE SET " + action(merged.get()) : "")
        + (chance(3) ? " ON MATCH SET " + action(merged.get()) : "");
  }

  /**
   * Two rows may meet it from different sides, and then the second finds what the first has made.
   */
  private String symmetricMerge() {
    String one = "(" + any(vertices) + ")";
    String other = "(" + any(vertices) + ")";
    String edge = "-[" + type() + "]-";
    return "MERGE "
        + one
        + edge
        + ">"
        + (chance(2) ? "(:N)<" + edge + other : other + edge + ">" + one);
  }

  private String action(String target) {
    return chance(12)
        ? item(target)
        : target
            + ".c = "
            + pick(value(), "coalesce(" + target + ".c, 0) * 2 + " + fixed(), target + ".c + 1");
  }

  /** The second finds what the first has made, also for other rows. */
  private String twoMerges() {
    String label = label();
    String first =
        "MERGE ("
            + declare(vertices)
            + label
            + " {k: "
            + fixed()
            + "}) MERGE ("
            + declare(vertices)
            + label
            + " {k: "
            + fixed()
            + "})";
    return first
        + " MERGE (v"
        + (names - 1)
        + ")-["
        + "v"
        + (names + 1)
        + type()
        + "]->(v"
        + names
        + ")"
        + " ON MATCH SET "
        + declare(edges)
        + ".c = coalesce(v"
        + names
        + ".c, 0) + 1";
  }

  private String items(Supplier<String> target) {
    String first = target.get();
    // Two targets could be one element in two matches, and the later match would win.
    return item(first) + (chance(3) ? ", " + item(paired ? first : target.get()) : "");
  }

  private String item(String target) {
    String key = key();
    return switch (random.nextInt(8)) {
      case 0 ->
          vertices.contains(target)
              ? target + label()
              : target + ".tags = ['a', toString(" + fixed() + ")]";
      case 1 -> target + " += {" + key + ": " + value() + ", m: " + value() + "}";
      case 2 -> target + " = {id: " + target + ".id, " + key + ": " + value() + "}";
      case 3, 4 ->
          target
              + "."
              + key
              + " = coalesce("
              + target
              + "."
              + pick(key, key, key())
              + ", 0) * 2 + "
              + fixed();
      default -> target + "." + key + " = " + value();
    };
  }

  private String loop() {
    List<Integer> sizes = List.of(integers.size(), vertices.size(), edges.size());
    String list =
        pick(
            "[1, 2, 1]",
            "[]",
            "CASE WHEN " + fixed() + " > 0 THEN [1] END",
            "range(0, " + fixed() + " % 3)");
    String text =
        "FOREACH ("
            + declare(integers)
            + " IN "
            + list
            + " | "
            + write(false)
            + (chance(6) ? " " + write(false) : "")
            + ")";
    integers.subList(sizes.get(0), integers.size()).clear();
    vertices.subList(sizes.get(1), vertices.size()).clear();
    edges.subList(sizes.get(2), edges.size()).clear();
    return text;
  }

  /** Each row runs all its clauses before the next, whatever they find of the earlier rows. */
  private String call() {
    List<Integer> sizes = List.of(vertices.size(), edges.size());
    boolean wasPaired = paired;
    StringJoiner text = new StringJoiner(" ", "WITH *, 0 AS v" + ++names + " CALL (*) { ", " }");
    if (chance(2)) {
      paired = true;
      String found = declare(vertices);
      text.add(
          "MATCH ("
              + found
              + " {id: "
              + fixed()
              + "})"
              + pick(
                  "",
                  "",
                  " WHERE coalesce(" + found + ".c, 0) < 2",
                  " WHERE NOT (" + found + ")-[:T]->()",
                  " WHERE NOT " + found + ":N"));
    }
    for (int left = wasPaired ? 0 : pick(1, 2, 2, 3); left > 0; left--) {
      text.add(chance(3) ? "MERGE " + vertex(true) + " SET " + action("v" + names) : write(false));
    }
    vertices.subList(sizes.get(0), vertices.size()).clear();
    edges.subList(sizes.get(1), edges.size()).clear();
    paired = wasPaired;
    return wasPaired ? write(false) : text.toString();
  }

  /** Reads what has been written. */
  private String read() {
    String with = "WITH *, 0 AS v" + ++names + " ";
    paired = true;
    if (vertices.isEmpty() || chance(3)) {
      return with + "MATCH (" + declare(vertices) + label() + " {k: " + fixed() + "})";
    }
    String known = any(vertices);
    return with
        + (chance(2)
            ? "WHERE "
                + pick(known + label(), known + "." + key() + " >= 1", "(" + known + ")-[:T]-()")
            : "MATCH ("
                + known
                + ")-["
                + declare(edges)
                + type()
                + "]->("
                + declare(vertices)
                + ")");
  }

  private String deletion() {
    if (vertices.isEmpty()) {
      return "FINISH";
    }
    String deleted =
        !edges.isEmpty() && chance(2)
            ? "DELETE " + any(edges) + (chance(4) ? ", " + any(vertices) : "")
            : pick("DETACH ", "DETACH ", "") + "DELETE " + any(vertices);
    return deleted
        + pick(
            "",
            " RETURN count(*) AS c",
            " WITH count(*) AS c MATCH (z)-[y]->() RETURN c, count(DISTINCT z) AS d, count(y) AS e",
            " WITH DISTINCT 1 AS one MERGE (z:A {k: 1})");
  }

  private String end() {
    if (vertices.isEmpty() || chance(3)) {
      return pick("", "RETURN count(*) AS c");
    }
    String vertex = any(vertices);
    return "RETURN "
        + pick(
            vertex + " AS a",
            vertex + "." + key() + " AS a, size(labels(" + vertex + ")) AS b",
            "COUNT { (" + vertex + ")--() } AS a",
            edges.isEmpty() ? "1 AS a" : any(edges) + " AS a");
  }
}
