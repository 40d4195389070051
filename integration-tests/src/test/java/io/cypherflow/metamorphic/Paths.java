package io.cypherflow.metamorphic;

/** Draws clauses whose paths have selectors and predicates, and gives what Cypher fixes of them. */
final class Paths {
  private final Terms terms;
  private final String name;

  Paths(Terms terms) {
    this.terms = terms;
    this.name = terms.newName();
  }

  /** A clause, and a list that tells each of its rows' paths apart, as far as they are fixed. */
  record Drawn(String clause, String value) {}

  Drawn shortest() {
    boolean all = terms.chance(2);
    String start = terms.vertex(true);
    String end = terms.vertex(false);
    String pattern = start + terms.pick("-[*]->", "-[*0..3]-", "<-[:R*]-", "-[*..4]-") + end;
    // With some predicates Neo4j takes a cycle for a shortest path.
    String apart = Terms.nameIn(start) + " <> " + Terms.nameIn(end) + " AND ";
    boolean plain = terms.chance(3);
    // Where it lists the paths of an optional match, it loses the row's other variables.
    return new Drawn(
        (plain && terms.chance(2) ? "OPTIONAL MATCH " : "MATCH ")
            + name
            + (all ? " = allShortestPaths(" : " = shortestPath(")
            + pattern
            + ")"
            + (plain ? "" : " WHERE " + apart + condition()),
        all ? edges() : length());
  }

  Drawn filtered() {
    String start = terms.vertex(true);
    String link = terms.pick("-[*1..4]->", "-[*0..3]-", "<-[:R|S*2..4]-", "-[]->()-[*..3]-");
    String end = terms.vertex(terms.chance(2));
    return new Drawn(
        "MATCH "
            + name
            + " = "
            + start
            + link
            + end
            + terms.pick(" WHERE ", " WITH * WHERE ")
            + condition()
            + (terms.chance(3) ? " AND " + condition() : ""),
        edges());
  }

  Drawn selected() {
    String selector =
        terms.pick(
            "ANY SHORTEST",
            "SHORTEST 2",
            "SHORTEST 3",
            "ALL SHORTEST",
            "SHORTEST 2 GROUPS",
            "ANY 2");
    String start = terms.vertex(true);
    String link = quantified();
    String pattern = start + link + terms.vertex(terms.chance(4));
    boolean all = selector.startsWith("ALL") || selector.endsWith("GROUPS");
    // Without a match, Neo4j can give an optional path of no steps.
    return new Drawn(
        (terms.chance(3) && !link.contains("{0,") ? "OPTIONAL MATCH " : "MATCH ")
            + (terms.chance(3)
                ? selector + " (" + name + " = " + pattern + " WHERE " + condition() + ")"
                : name + " = " + selector + " " + pattern),
        all ? edges() : selector.equals("ANY 2") ? "[0]" : length());
  }

  private String quantified() {
    String times = terms.pick("{1,4}", "{0,3}", "{2,4}", "{1,3}");
    String from = terms.newName();
    String edge = terms.newName();
    String to = terms.newName();
    return switch (terms.pick(0, 1, 2, 3, 4)) {
      case 0 -> terms.pick("-->", "--", "<-[:R]-") + times;
      case 1 -> "-[:S]-()-->" + times + terms.pick("", "()-[:R]->", "()<--{0,1}");
      case 2 -> "(()-->()-[:R|S]-())" + terms.pick("{1,3}", "{0,3}");
      case 3 -> "((%s)-[%s]-(%s) WHERE %1$s.id <> %3$s.n)".formatted(from, edge, to) + times;
      default ->
          "(()-[%s]->() WHERE %1$s.id <> %s)".formatted(edge, terms.pick("$two", "1")) + times;
    };
  }

  private String edges() {
    return "[i IN relationships(" + name + ") | i.id]";
  }

  private String length() {
    return "[length(" + name + ")]";
  }

  /** In a form, P stands for the path, and V and R for its vertices and edges. */
  private String condition() {
    String form =
        terms.pick(
            "all(x IN @V WHERE x.id <> #I)",
            "none(x IN @R WHERE x.x = #I)",
            "NOT any(x IN @V[1..-1] WHERE x:B)",
            "all(x IN tail(@V) WHERE x.id + 1 > #I)",
            "NOT #N IN @V",
            "all(i IN range(1, size(@R) - 1) WHERE @R[i].x <= @R[i - 1].x)",
            "all(x IN @V WHERE EXISTS { (x)-[:R]-() })",
            "none(x IN [y IN @R | y.id + 1] WHERE x = #I)",
            "2 >= length(@P)",
            "any(x IN @V WHERE x.n = #I)",
            "all(i IN range(0, size(@R) - 2) WHERE @R[i].id < @R[i + 1].id)",
            "all(i IN range(1, length(@P) - 1) WHERE type(@R[i - 1]) <> type(@R[i]) OR @R[i].x > #I)",
            "all(i IN range(0, size(@R) - 3) WHERE @R[i].id > @R[i + 1].id)",
            "none(i IN range(1, size(@V) - 1) WHERE @V[i].id < @V[i - 1].id)",
            "all(i IN range(0, size(@V) - 3) WHERE @V[i] <> @V[i + 2])",
            "all(i IN range(1, size(@R) - 1) WHERE @V[i].id <= @R[i].id)",
            "reduce(s = 0, x IN @R | s + x.id) % 3 = 1",
            "length(@P) > 1",
            "length(@P) <= #I",
            "size(@R) = 2");
    return terms.fill(
        form.replace("@V", "nodes(@P)").replace("@R", "relationships(@P)").replace("@P", name), 0);
  }
}
