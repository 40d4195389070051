package io.cypherflow.metamorphic;

import io.cypherflow.metamorphic.Terms.Sort;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws a query whose rows Cypher fixes. Wherever order matters, it sorts by all columns. */
final class Clauses {
  private final Terms terms;

  /** The query up to a place where a {@code WHERE} can stand. */
  final String body;

  /** A condition for that place. */
  final String condition;

  /** A {@code RETURN} that gives one row for each row. */
  final String plainEnd;

  /** Any {@code RETURN}, perhaps with a {@code UNION} after it. */
  final String end;

  /** Whether {@link #end} sorts the rows. */
  final boolean sorted;

  Clauses(Random random) {
    terms = new Terms(random);
    StringBuilder text = new StringBuilder("MATCH " + terms.chain(random.nextInt(3)));
    for (int more = random.nextInt(3); more > 0; more--) {
      text.append(where()).append('\n').append(clause());
    }
    body = text + (terms.chance(2) ? "\nWITH *" : "\nMATCH " + terms.chain(1));
    condition = terms.term(Sort.BOOLEAN, 3);
    plainEnd = terms.fill("\nRETURN #M AS a, #I AS b", 2);
    sorted = terms.chance(2);
    if (!sorted && terms.chance(4)) {
      terms.scope.clear();
      end =
          plainEnd
              + terms.pick("\nUNION", "\nUNION ALL")
              + " MATCH "
              + terms.chain(1)
              + terms.fill(" RETURN #M AS a, #I AS b", 2);
    } else {
      end = "\nRETURN " + projection(sorted);
    }
  }

  String query() {
    return body + " WHERE " + condition + end;
  }

  /** Cypher leaves the order of elements open. */
  private static boolean isElement(Sort sort) {
    return sort == Sort.NODE || sort == Sort.EDGE;
  }

  private String where() {
    return terms.chance(4) ? terms.fill(" WHERE #B", 2) : "";
  }

  private String clause() {
    return switch (terms.pick(0, 1, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 10, 11, 12, 13)) {
      case 0 -> "MATCH " + terms.chain(1) + (terms.chance(3) ? ", " + terms.chain(1) : "");
      case 1 -> "OPTIONAL MATCH " + terms.chain(terms.pick(1, 1, 2));
      case 2 ->
          "UNWIND " + terms.term(Sort.LIST, 1) + " AS " + terms.declare(Sort.INTEGER) + " WITH *";
      case 3 -> "WITH " + projection(terms.chance(3));
      case 4 -> path(new Paths(terms).shortest());
      case 5 -> namedPath();
      case 6 -> firstOfSorted();
      case 7 -> path(new Paths(terms).filtered());
      case 8 -> path(new Paths(terms).selected());
      case 9 -> joinOnValues();
      case 10 -> call();
      case 11 -> pageOfOneValue();
      case 12 -> listByIndex();
      default -> sortedList();
    };
  }

  private String path(Paths.Drawn path) {
    return path.clause() + " " + keeping(path.value(), Sort.LIST);
  }

  private String joinOnValues() {
    String first = terms.vertex(!terms.chance(3));
    String condition =
        terms.pick(
            "@b.id IN [@a.id + 1, @a.n, @a.id + 1.0]",
            "@a.n IN @b.marks",
            "(@a.x = @b.x OR @a.id = @b.n + 1)",
            "(@a.name = @b.name AND @a.id > 1 OR @b.id IN @a.marks OR @a.n = @b.n)",
            "@a.id < @b.id <= @a.id + 2",
            "@a.born > @b.born",
            "@b.w >= @a.x AND @b.w < @a.id",
            "@b.id IN range(@a.id - 1, @a.id + 1)");
    return ("MATCH " + first + ", (@b) WHERE " + condition + " WITH *")
        .replace("@a", Terms.nameIn(first))
        .replace("@b", terms.declare(Sort.NODE));
  }

  /** A subquery that sees all variables, or none. */
  private String call() {
    Map<String, Sort> outside = new LinkedHashMap<>(terms.scope);
    boolean imports = !terms.chance(4);
    String names = String.join(", ", outside.keySet());
    String head =
        !imports
            ? "CALL () { "
            : terms.pick("CALL (*) { ", "CALL (" + names + ") { ", "CALL { WITH " + names + " ");
    String result = terms.newName();
    String end =
        terms.pick(
            "#I AS @", "count(*) AS @", "DISTINCT #I AS @", "#I AS @ ORDER BY @ DESC LIMIT 2");
    List<String> parts = new ArrayList<>();
    for (int count = head.contains("WITH") ? 1 : terms.pick(1, 1, 2); count > 0; count--) {
      terms.scope = new LinkedHashMap<>(imports ? outside : Map.of());
      String match = "MATCH " + terms.chain(1);
      String safe = Terms.repeats(match) ? end.replace("DISTINCT ", "") : end;
      parts.add(match + where() + " RETURN " + terms.fill(safe.replace("@", result), 1));
    }
    terms.scope = outside;
    terms.scope.put(result, Sort.INTEGER);
    return terms.pick("", "", "OPTIONAL ")
        + head
        + String.join(terms.pick(" UNION ", " UNION ALL "), parts)
        + " } WITH *";
  }

  /** Rows that tie are equal, and those that a limit without an order keeps are only counted. */
  private String pageOfOneValue() {
    if (terms.chance(2)) {
      Map<String, Sort> outside = new LinkedHashMap<>(terms.scope);
      boolean imports = terms.chance(2);
      terms.scope = new LinkedHashMap<>(imports ? outside : Map.of());
      String pattern =
          imports
              ? terms.vertex(true) + terms.pick("-[*1..4]->", "-[*2..3]-") + terms.vertex(false)
              : terms.chain(terms.pick(2, 3));
      String rows = "CALL (" + (imports ? "*" : "") + ") { MATCH " + pattern + where();
      terms.scope = outside;
      return rows
          + " WITH * LIMIT "
          + terms.pick(1, 3, 20)
          + " RETURN count(*) AS "
          + terms.declare(Sort.INTEGER)
          + " } WITH *";
    }
    String value = terms.term(Sort.INTEGER, 2);
    terms.scope.clear();
    String name = terms.declare(Sort.INTEGER);
    return "WITH %s AS %s ORDER BY %2$s%s WITH *"
        .formatted(value, name, terms.pick(" OFFSET 1", " DESC LIMIT 4"));
  }

  private String listByIndex() {
    String value = terms.term(Sort.INTEGER, 1);
    terms.scope.clear();
    String list = terms.declare(Sort.LIST);
    String index = terms.declare(Sort.INTEGER);
    return ("WITH %1$s AS k ORDER BY k WITH collect(k)[..4] AS %2$s UNWIND range(0, size(%2$s)) AS %3$s"
            + " MATCH (%4$s) WHERE %4$s.id >= %2$s[%3$s - 1] WITH *")
        .formatted(value, list, index, terms.declare(Sort.NODE));
  }

  private String namedPath() {
    String path = terms.newName();
    return "MATCH "
        + path
        + " = "
        + terms.chain(1)
        + " "
        + keeping(
            "[i IN " + terms.pick("nodes(", "relationships(") + path + ") | i.id]", Sort.LIST);
  }

  private String sortedList() {
    String item = terms.newName();
    return "WITH *, "
        + terms.term(Sort.INTEGER, 1)
        + " AS "
        + item
        + " ORDER BY "
        + item
        + " "
        + keeping("collect(" + terms.pick("", "DISTINCT ") + item + ")[..4]", Sort.LIST);
  }

  /** Reads an element's data out of an aggregate. */
  private String firstOfSorted() {
    String match = "MATCH " + terms.chain(1);
    String node = terms.term(Sort.NODE, 0);
    terms.scope.keySet().removeIf(name -> name.equals(node) || terms.chance(2));
    String form =
        terms.pick(
            "I head(collect(%s)).n",
            "S last(collect(%s)).name",
            "B (collect(%s)[0]:A)",
            "I size(labels(head(collect(%s))))",
            "L [i IN collect(DISTINCT %s) | i.id][..3]");
    return match
        + " WITH * ORDER BY "
        + node
        + ".id "
        + keeping(form.substring(2).formatted(node), Sort.of(form.substring(0, 1)));
  }

  /** A {@code WITH} of all variables and one more. */
  private String keeping(String value, Sort sort) {
    return "WITH "
        + terms.scope.keySet().stream().map(name -> name + ", ").collect(Collectors.joining())
        + value
        + " AS "
        + terms.declare(sort);
  }

  private String projection(boolean sort) {
    Map<String, Sort> next = new LinkedHashMap<>();
    List<String> items = new ArrayList<>();
    List<String> values = new ArrayList<>();
    String[] earlier = terms.scope.keySet().toArray(String[]::new);
    BiConsumer<String, Sort> add =
        (value, itsSort) -> {
          // Neo4j sorts by the hidden variable if a later column repeats its alias's value.
          if (Stream.of(earlier).anyMatch(old -> items.contains(value + " AS " + old))) {
            return;
          }
          // An alias may take the name of a variable that other columns read.
          String shadowed = earlier.length > 0 && terms.chance(3) ? terms.pick(earlier) : null;
          String name = shadowed == null || next.containsKey(shadowed) ? terms.newName() : shadowed;
          values.add(value);
          items.add(value + " AS " + name);
          next.put(name, itsSort);
        };
    terms.scope.forEach(
        (name, itsSort) -> {
          if (terms.chance(3)) {
            add.accept(name, itsSort);
          }
        });
    for (int count = terms.pick(0, 1, 2); count > 0; count--) {
      Sort value =
          terms.pick(
              Sort.INTEGER,
              Sort.FLOAT,
              Sort.STRING,
              Sort.BOOLEAN,
              Sort.DATE,
              Sort.LIST,
              Sort.MIXED);
      add.accept(terms.term(value, 3), value);
    }
    for (int count = terms.pick(0, 0, 1, 2); count > 0 || items.isEmpty(); count--) {
      String aggregate =
          terms.pick(
              "I count(*)",
              "I count(#M)",
              "I count(DISTINCT #M)",
              "I sum(#I)",
              "I sum(DISTINCT #I)",
              "I size(collect(#S))",
              "M min(#M)",
              "S max(#S)",
              "D min(#D)",
              "F sum(#F)",
              "M avg(#I)",
              "I percentileDisc(#I, 0.5)",
              "F percentileCont(#I, 0.5)",
              "B (stDev(#I) > 1.0123)",
              "I (count(*) % 3 + max(#I))",
              "I max(#D).year",
              "I {c: count(*), s: sum(#I)}.s",
              "I size([i IN collect(#I) WHERE i > 0])",
              "B all(i IN collect(#I) WHERE i < 3)",
              "I reduce(s = 0, i IN collect(#I) | s + i)",
              "S toUpper(min(#S))",
              "I count(ALL 1)",
              "I CASE WHEN count(*) > 1 THEN min(#I) ELSE -1 END");
      terms.inAggregate = true;
      add.accept(terms.fill(aggregate.substring(2), 1), Sort.of(aggregate.substring(0, 1)));
      terms.inAggregate = false;
    }
    terms.scope = next;
    // ORDER BY may write a column out again. A bare name would mean an alias, or nothing.
    String again = terms.pick(values.toArray(String[]::new));
    boolean repeats = terms.chance(2) && !again.matches("v\\d+");
    // Neo4j may sort two columns of one expression in the direction of the second.
    boolean twins = Set.copyOf(values).size() < values.size();
    String order =
        Stream.concat(
                repeats ? Stream.of(again) : Stream.of(),
                next.keySet().stream().map(name -> isElement(next.get(name)) ? name + ".id" : name))
            .map(name -> name + terms.pick("", twins ? "" : " DESC"))
            .collect(Collectors.joining(", ", " ORDER BY ", ""));
    return terms.pick("", "", "DISTINCT ")
        + String.join(", ", items)
        + (sort ? order + terms.pick("", " LIMIT 5", " SKIP 1", " SKIP 1 LIMIT 3") : "");
  }
}
