package io.cypherflow.metamorphic;

import io.cypherflow.metamorphic.Terms.Sort;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
    return switch (terms.pick(0, 1, 2, 3, 3, 4, 5, 6, 7)) {
      case 0 -> "MATCH " + terms.chain(1) + (terms.chance(3) ? ", " + terms.chain(1) : "");
      case 1 -> "OPTIONAL MATCH " + terms.chain(terms.pick(1, 1, 2));
      case 2 ->
          "UNWIND " + terms.term(Sort.LIST, 1) + " AS " + terms.declare(Sort.INTEGER) + " WITH *";
      case 3 -> "WITH " + projection(terms.chance(3));
      case 4 -> shortestPath();
      case 5 -> namedPath();
      case 6 -> firstOfSorted();
      default -> sortedList();
    };
  }

  private String shortestPath() {
    String path = terms.newName();
    return terms.pick("MATCH ", "OPTIONAL MATCH ")
        + path
        + terms.pick(" = shortestPath(", " = allShortestPaths(")
        + terms.vertex(true)
        + terms.pick("-[*]->", "-[*0..3]-", "<-[:R*]-")
        + terms.vertex(false)
        + ") "
        + keeping("length(" + path + ")", Sort.INTEGER);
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
    String order =
        Stream.concat(
                repeats ? Stream.of(again) : Stream.of(),
                next.keySet().stream().map(name -> isElement(next.get(name)) ? name + ".id" : name))
            .map(name -> name + terms.pick("", " DESC"))
            .collect(Collectors.joining(", ", " ORDER BY ", ""));
    return terms.pick("", "", "DISTINCT ")
        + String.join(", ", items)
        + (sort ? order + terms.pick("", " LIMIT 5", " SKIP 1", " SKIP 1 LIMIT 3") : "");
  }
}
