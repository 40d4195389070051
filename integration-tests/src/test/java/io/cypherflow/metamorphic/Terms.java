package io.cypherflow.metamorphic;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Draws expressions and patterns that raise no error, and whose value Cypher fixes. So a float is a
 * multiple of a quarter, whose sums are exact, and a mixed value is only compared, since grouping
 * may keep either of 1 and 1.0.
 */
final class Terms {
  /** Each form names its parts by their sorts' initials: {@code #I} is an integer. */
  enum Sort {
    INTEGER(
        "#N.id; #E.id; #N.n; 0; 1; 2; -3; $two; #N.born.month",
        "(#I + #I); (#I - #I); (#I * #I % 7); (#I / 2); (-#I); abs(#I); sign(#I); size(#L); size(#S); head(#L); last(#L); #L[#I];"
            + " toInteger(#F); toIntegerOrNull(#S); coalesce(#I, #I); nullIf(#I, #I); CASE WHEN #B THEN #I ELSE #I END;"
            + " CASE (#I) WHEN 1, 2 THEN #I WHEN #I THEN 5 END; #D.year; #D.week; #D.dayOfWeek; duration.inDays(#D, #D).days; {a: #I, b: #S}.a;"
            + " size(labels(#N)); size(keys(#N)); properties(#N)['id']; startNode(#E).id; endNode(#E).n; datetime(#N.at).epochSeconds % 1000;"
            + " head([#N, #N]).n; {v: #N}.v.id; size(split(#S, 'i')); CASE (#I) WHEN < 1 THEN #I WHEN IS NULL THEN 7 WHEN >= 3, = 1 THEN 2 ELSE #I END;"
            + " #N['n']; #E['i' + 'd']; toInteger(point.distance(point({x: #I, y: 0}), point({x: 1, y: 0})))"),
    FLOAT(
        "#N.w; 0.5; -1.25",
        "(#F + #F); (#F - #I); toFloat(#I); floor(#F); round(#F); abs(#F); coalesce(#F, 0.0); ((#I % 5) ^ 2); point({x: #F, y: 1.0}).x"),
    STRING(
        "#N.name; type(#E); 'i'; 'TITLE'; ''; $word",
        "(#S + #S); toUpper(#S); toLower(#S); trim(#S); reverse(#S); left(#S, 2); substring(#S, 1, 3); replace(#S, 'i', 'I'); toString(#I);"
            + " toString(#D); toString(#B); toString(datetime(#N.at)); toString(#N.w); head(labels(#N)); CASE WHEN #B THEN #S END;"
            + " valueType(#M); normalize(#S, NFD); trim(LEADING 'i' FROM #S); trim(BOTH FROM #S); btrim(#S, 'Ia'); (#S || #S)"),
    BOOLEAN(
        "(#I < #I); (#I = #I); (#M = #M); (#M <= #M); (#M IS NULL); (#N:A); (#N:B|!A); (#N <> #N); (#E = #E); (#S > #S)",
        "(#B AND #B); (#B OR #B); (#B XOR #B); (NOT #B); (#I <= #I < #I); (#F > #I); (#D < #D); (#I IN #L); (#M IN $some); (#L = #L); (#L < #L);"
            + " (#S STARTS WITH #S); (#S CONTAINS #S); (#S ENDS WITH 'i'); (#S =~ '(?i).*i.*'); isEmpty(#L); (#B IS NOT NULL); (#N IN [#N, #N]);"
            + " (#M IS :: INTEGER); (#M IS NOT :: STRING | FLOAT); (#M IS :: LIST<INTEGER NOT NULL> NOT NULL); (#S IS NFD NORMALIZED);"
            + " point.withinBBox(point({x: #I, y: #F}), point({x: 0, y: 0}), point({x: 2, y: 1}))"),
    DATE(
        "#N.born; date('2020-02-29')",
        "(#D + duration({days: 40})); (#D - duration('P1M')); date.truncate('week', coalesce(#D, date('2021-01-01'))); date(#N.at); coalesce(#D, #D)"),
    LIST(
        "#N.marks; [1, 2, 2]; []; [#I, #I]",
        "(#L + #L); tail(#L); reverse(coalesce(#L, [])); #L[1..]; #L[..#I]; range(0, coalesce(#I % 4, 1)); toIntegerList([#F, #S])"),
    MIXED("#N.x; #E.x; 1; 1.0", "#I; #F; #S; #L; #D; coalesce(#M, #M); #N {.x, k: #I}; [#M, #B]"),
    NODE("", ""),
    EDGE("", "");

    private final List<String> leaves;
    private final List<String> branches;

    Sort(String leaves, String branches) {
      this.leaves = List.of(leaves.split("; "));
      this.branches = List.of(branches.split("; "));
    }

    static Sort of(String initial) {
      return Stream.of(values())
          .filter(it -> it.name().startsWith(initial))
          .findFirst()
          .orElseThrow();
    }
  }

  static final Map<String, Object> PARAMETERS =
      Map.of(
          "label",
          "A",
          "two",
          2,
          "word",
          "İi",
          "some",
          Arrays.asList(0, 1.0, 2.5, "a", null, 7, 8, 9, 10, 11));

  private static final Pattern HOLE = Pattern.compile("#([A-Z])");

  /** The variables in scope. */
  Map<String, Sort> scope = new LinkedHashMap<>();

  private final Random random;

  /** Whether paths repeat by quantifiers or by stars. Neo4j takes no clause that has both. */
  private final boolean quantified;

  private int names;
  private int subqueries;

  /** Neo4j takes no aggregate inside another, even in a subquery. */
  boolean inAggregate;

  Terms(Random random) {
    this.random = random;
    this.quantified = chance(4);
  }

  boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  @SafeVarargs
  final <T> T pick(T... options) {
    return options[random.nextInt(options.length)];
  }

  String newName() {
    return "v" + names++;
  }

  String declare(Sort sort) {
    String name = newName();
    scope.put(name, sort);
    return name;
  }

  private String[] variables(Sort sort) {
    return scope.keySet().stream().filter(name -> scope.get(name) == sort).toArray(String[]::new);
  }

  String term(Sort sort, int depth) {
    String[] variables = variables(sort);
    if (variables.length > 0 && (sort == Sort.NODE || sort == Sort.EDGE || chance(3))) {
      return pick(variables);
    } else if (depth > 0
        && chance(5)
        && List.of(Sort.INTEGER, Sort.BOOLEAN, Sort.LIST).contains(sort)) {
      Map<String, Sort> outside = new LinkedHashMap<>(scope);
      String term =
          chance(2) && subqueries++ < 3 ? subquery(sort, depth - 1) : loop(sort, depth - 1);
      scope = outside;
      return term;
    }
    String form =
        pick((depth <= 0 || chance(3) ? sort.leaves : sort.branches).toArray(String[]::new));
    boolean possible =
        (!form.contains("#N") || variables(Sort.NODE).length > 0)
            && (!form.contains("#E") || variables(Sort.EDGE).length > 0);
    return possible ? fill(form, depth - 1) : term(sort, depth);
  }

  String fill(String form, int depth) {
    return HOLE.matcher(form)
        .replaceAll(hole -> Matcher.quoteReplacement(term(Sort.of(hole.group(1)), depth)));
  }

  private String loop(Sort sort, int depth) {
    String list = term(Sort.LIST, depth);
    String over = declare(Sort.INTEGER) + " IN " + list;
    return switch (sort) {
      case LIST -> "[" + over + fill(" WHERE #B | #I]", depth);
      case BOOLEAN -> pick("all(", "any(", "none(", "single(") + over + fill(" WHERE #B)", depth);
      default -> "reduce(s = 0, " + over + fill(" | (s * 2 + #I) % 100)", depth);
    };
  }

  private String subquery(Sort sort, int depth) {
    String[] nodes = variables(Sort.NODE);
    if (sort == Sort.BOOLEAN && nodes.length > 0 && chance(3)) {
      return "exists(("
          + pick(nodes)
          + ")"
          + pick("-->", "<-[:R]-", quantified ? "--" : "-[*2]-")
          + "("
          + pick("", ":A", pick(nodes))
          + "))";
    } else if (sort == Sort.INTEGER && chance(3) && !quantified) {
      return "reduce(s = 0, i IN [" + chain(1) + fill(" WHERE #B | #I] | s + i)", depth);
    }
    String match = correlated(depth);
    String distinct = repeats(match) ? " RETURN #M AS k" : " RETURN DISTINCT #M AS k";
    return switch (sort) {
      case BOOLEAN -> "EXISTS { " + match + " }";
      case INTEGER -> "COUNT { " + match + fill(pick("", distinct), 0) + " }";
      default ->
          "COLLECT { "
              + match
              + fill(" RETURN #I AS k ORDER BY k", depth)
              + pick("", " DESC", " LIMIT 2")
              + " }";
    };
  }

  /** The start of a subquery, which reads outer variables in its patterns and its expressions. */
  private String correlated(int depth) {
    String start = chance(5) ? fill("UNWIND #L AS ", 0) + declare(Sort.INTEGER) + " " : "";
    String match = start + "MATCH " + chain(1) + fill(" WHERE #B", depth);
    if (chance(6)) {
      return match + " OPTIONAL MATCH " + chain(1);
    } else if (!inAggregate && chance(6)) {
      String keys = String.join(", ", scope.keySet());
      return match
          + " WITH "
          + keys
          + fill(pick(", count(*) AS ", ", max(#I) AS "), 0)
          + declare(Sort.INTEGER)
          + fill(" WHERE #B", 0);
    }
    return match;
  }

  String chain(int edges) {
    StringBuilder chain = new StringBuilder(vertex(!chance(6)));
    for (int i = 0; i < edges; i++) {
      String end = vertex(chance(6));
      chain.append(edge()).append(end);
    }
    return chain.toString();
  }

  String vertex(boolean known) {
    String[] nodes = variables(Sort.NODE);
    String name = known && nodes.length > 0 ? pick(nodes) : declare(Sort.NODE);
    return "("
        + name
        + (chance(4)
            ? pick(
                ":$($label)",
                ":$any(['B', 'C'])",
                ":A",
                ":B",
                ":A|B",
                ":A&B",
                ":!A",
                " {n: 1}",
                " WHERE " + name + ".id > 1")
            : "")
        + ")";
  }

  /** Neo4j keeps the duplicates of a DISTINCT that follows a repetition in a subquery. */
  static boolean repeats(String match) {
    return match.contains("*") || match.contains("{1,2}");
  }

  static String nameIn(String vertex) {
    return vertex.replaceFirst("\\((\\w+).*", "$1");
  }

  private String edge() {
    String types = pick("", "", "", ":R", ":S", ":R|S");
    boolean single = !chance(4);
    String inside =
        single
            ? declare(Sort.EDGE) + types
            : types + (quantified ? "" : pick("*0..1", "*1..2", "*2", "*..3"));
    return pick("-[%s]->", "<-[%s]-", "-[%s]-").formatted(inside)
        + (single || inside.contains("*") ? "" : "{1,2}");
  }
}
