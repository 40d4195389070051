package io.cypherflow.metamorphic;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherException;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.UpdateResult;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What we take from APOC answers as APOC does. {@code scripts/neo4j-test} runs this. */
@EnabledIfSystemProperty(named = "neo4j", matches = ".+")
class ApocAgreementTest {
  private static final int CALLS = Integer.getInteger("queries", 1000) / 4;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /** Literals for each kind of argument. Any of them may also be null. */
  private static final Map<String, String> ARGUMENTS =
      Map.ofEntries(
          entry(
              "text",
              "'' | ' ' | 'a' | 'Bank of Ulm' | 'bank  of ULM!' | 'Müller & Söhne' | 'café' | 'a,b,,c,,' | ',a' | 'aaa' | 'x1y22' | 'Łódź 😀'"),
          entry(
              "regex",
              "'' | ',' | 'a' | 'a*' | '(a)(b)?' | '\\\\d+' | '^' | '(?i)(b)\\\\w+' | '(' | '\\\\s*'"),
          entry("replacement", "'' | '-' | '$0$0' | '<$1>' | '$'"),
          entry("limit", "0 | 1 | 2 | -1"),
          entry("texts", "[] | ['a'] | ['b', 'a', 'b'] | ['a', null] | ['', '']"),
          entry(
              "list",
              "[] | [1] | [3, 1, 2, 1] | [2, 2.5] | ['b', 'a', 'b'] | [1, null] | [true, false] | [[1], [1], [2]] | [1, 'a']"),
          entry("sortable", "[] | [3, 1, 2, 1] | [2.5, -1.0] | ['b', 'B', 'a'] | [true, false]"),
          entry("numbers", "[] | [1] | [3, 1, 2] | [2, 2.5, -7] | [0.1, 0.2]"),
          entry(
              "nested",
              "[] | [1, 2] | [[1], [2, 3]] | [[[1]], [[2], [3]]] | [1, [2, [3]]] | [[], [null]]"),
          entry("value", "1 | 2.5 | 'a' | '' | true | [1] | {k: 1}"),
          entry("truth", "true | false"),
          entry(
              "map",
              "{} | {a: 1} | {a: 2, b: 'a', c: null} | {b: '', d: {a: 1}, e: [{a: 1, f: 2}, 3]} | {a: '1', z: 1}"),
          entry("key", "'a' | 'new' | ''"),
          entry(
              "pairs",
              "[] | [['a', 1]] | [['a', 1], ['a', 2], ['b', null]] | [['a']] | [[]] | [['a', 1, 2]]"),
          entry("depth", "{} | {recursive: true} | {recursive: false}"),
          entry(
              "date",
              "'' | 'Mar 25, 2015' | '2015-03-25 10:11:12' | '1969-12-31' | '2015-13-45' | '25.3.15' | 'soon'"),
          entry("unit", "'ms' | 's' | 'm' | 'h' | 'd' | 'Days'"),
          entry(
              "pattern",
              "'' | 'MMM dd, yyyy' | 'yyyy-MM-dd' | 'yyyy-MM-dd HH:mm:ss' | 'd.M.yy' | 'EEE HH:mm Z'"),
          entry("zone", "'' | 'UTC' | 'Europe/Berlin' | 'GMT+05:30'"),
          entry("instant", "0 | 1 | -1 | 16519 | 1427278272"),
          entry(
              "any",
              "1 | 2.5 | 'a\"\\n' | [] | [1, null, 'é'] | {a: {b: [true]}} | date('2015-03-25') | localtime('10:11') | datetime('2015-03-25T10:11:12Z') | duration('P1DT2H') | point({x: 1, y: 2}) | point({latitude: 1, longitude: 2})"),
          entry(
              "object",
              "'{}' | '{\"a\": 1, \"b\": [1.5, null, {\"c\": \"x\"}]}' | 'null' | '[1]' | '{' | ''"),
          entry(
              "array",
              "'[]' | '[1, 2.0, \"a\", null, [true], {\"k\": 1}]' | 'null' | '{}' | '[1,' | ''"));

  /** A question mark starts the optional arguments, and a star says that order means nothing. */
  private static final List<String> FUNCTIONS =
      List.of(
          "text.join texts text",
          "text.split text regex ? limit",
          "text.replace text regex replacement",
          "text.regexGroups text regex",
          "text.clean text",
          "text.levenshteinDistance text text",
          "text.levenshteinSimilarity text text",
          "text.jaroWinklerDistance text text",
          "text.sorensenDiceSimilarity text text",
          "coll.toSet list",
          "coll.sort sortable",
          "coll.flatten nested ? truth",
          "coll.union list list *",
          "coll.intersection list list *",
          "coll.subtract list list *",
          "coll.sum numbers",
          "coll.min list",
          "coll.max list",
          "coll.indexOf list value",
          "map.clean map texts list",
          "map.merge map map",
          "map.fromPairs pairs",
          "map.setKey map key value",
          "map.removeKeys map texts ? depth",
          "date.parse date ? unit pattern zone",
          "date.format instant ? unit pattern zone",
          "convert.toJson any",
          "convert.fromJsonMap object",
          "convert.fromJsonList array");

  @TempDir static Path folder;
  private static Neo4j neo4j;

  @BeforeAll
  static void start() throws IOException {
    neo4j = new Neo4j(Path.of(System.getProperty("neo4j")), folder);
  }

  @AfterAll
  static void stop() throws IOException {
    neo4j.close();
  }

  @TestFactory
  Stream<DynamicTest> eachFunctionAgrees() {
    return FUNCTIONS.stream()
        .map(function -> DynamicTest.dynamicTest(function, () -> compare(function)));
  }

  /** Where APOC fails on a null, we give a null or an empty value, as Cypher's own functions do. */
  private static void compare(String function) {
    Random random = new Random(function.hashCode());
    LogicalGraph graph = LogicalGraph.fromScript("CREATE ()", Flink.COLLECTION.config());
    List<String> differences = new ArrayList<>();
    int answered = 0;
    for (String query :
        Stream.generate(() -> call(function, random)).limit(CALLS).distinct().toList()) {
      Object theirs = attempt(() -> neo4j.rows(query, Map.of(), PATIENCE));
      Object ours =
          attempt(
              () ->
                  graph.cypherTable(query).collect().stream()
                      .map(row -> Neo4j.plain(row.values()))
                      .toList());
      answered += theirs instanceof List ? 1 : 0;
      if (theirs instanceof List
          ? !text(ours, function).equals(text(theirs, function))
          : ours instanceof List && !query.contains("null")) {
        differences.add(
            query + ": " + Errors.shorten(theirs.toString(), 120) + " in APOC, and here " + ours);
      }
    }
    assertThat(answered).isPositive();
    assertThat(differences).isEmpty();
  }

  private static String text(Object rows, String function) {
    Object value = rows instanceof List<?> list ? ((List<?>) list.get(0)).get(0) : rows;
    return Literals.of(
        function.endsWith("*") && value instanceof List<?> items
            ? items.stream().sorted(OrderKey::compare).toList()
            : value);
  }

  private static Object attempt(Supplier<Object> rows) {
    try {
      return rows.get();
    } catch (Neo4j.Refusal | CypherException e) {
      return e.getMessage();
    }
  }

  private static String call(String function, Random random) {
    List<String> words = List.of(function.replace(" *", "").split(" "));
    StringJoiner call = new StringJoiner(", ", "RETURN apoc." + words.get(0) + "(", ")");
    boolean optional = false;
    for (String kind : words.subList(1, words.size())) {
      if (kind.equals("?")) {
        optional = true;
      } else if (optional && random.nextInt(4) == 0) {
        break;
      } else {
        String[] choices = ARGUMENTS.get(kind).split(" \\| ");
        call.add(random.nextInt(10) == 0 ? "null" : choices[random.nextInt(choices.length)]);
      }
    }
    return call.toString();
  }

  @Test
  void mergingLeavesTheSameGraph() {
    for (int seed = 0; seed < CALLS / 4; seed++) {
      Random random = new Random(seed);
      StringJoiner script = new StringJoiner(", ", "CREATE ", "");
      for (int i = 0; i < 7; i++) {
        script.add(
            "(n%d:L%d {i: %d, group: %d, p%d: %d})"
                .formatted(
                    i,
                    random.nextInt(3),
                    i,
                    random.nextInt(3),
                    random.nextInt(2),
                    random.nextInt(3)));
      }
      // Which of two parallel edges comes first is not defined, so they agree in their properties.
      for (int i = 0; i < 9; i++) {
        script.add(
            "(n%d)-[:T%d {q%d: true}]->(n%d)"
                .formatted(
                    random.nextInt(7), random.nextInt(2), random.nextInt(3), random.nextInt(7)));
      }
      String settings =
          List.of(
                  "{}",
                  "{properties: 'discard'}",
                  "{properties: 'combine'}",
                  "{mergeRels: true}",
                  "{properties: {i: 'discard', `.*`: 'combine'}, mergeRels: true}",
                  "{properties: 'overwrite', mergeRels: true}")
              .get(seed % 6);
      String merge =
          "MATCH (n) WITH n ORDER BY n.i WITH n.group AS group, collect(n) AS same CALL apoc.refactor.mergeNodes(same, "
              + settings
              + ") YIELD node RETURN count(node)";
      neo4j.rows("MATCH (n) DETACH DELETE n", Map.of(), PATIENCE);
      neo4j.rows(script.toString(), Map.of(), PATIENCE);
      WriteOutcome theirs =
          WriteOutcome.of(
              neo4j.rows(merge, Map.of(), PATIENCE),
              neo4j.rows(WriteOutcome.DUMP, Map.of(), PATIENCE));
      UpdateResult result =
          LogicalGraph.fromScript(script.toString(), Flink.COLLECTION.config())
              .updateWithResult(merge);
      WriteOutcome ours =
          WriteOutcome.of(
              WriteOutcome.plain(result.table()),
              WriteOutcome.plain(result.graph().cypherTable(WriteOutcome.DUMP)));
      assertThat(ours.agreesWith(theirs))
          .as("%s%n%s%nAPOC: %s%nours: %s", script, merge, theirs.beyond(ours), ours.beyond(theirs))
          .isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CALL db.schema.nodeTypeProperties()",
        "CALL db.schema.relTypeProperties()",
        "CALL apoc.meta.data() YIELD label, property, type, elementType, other WHERE elementType = 'node' OR type <> 'RELATIONSHIP' RETURN label, property, type, elementType, other",
        "CALL apoc.meta.schema() YIELD value RETURN value.A.properties, value.A.count, value.R, value.B.relationships.R.direction, value.A.relationships.R.labels"
      })
  void theSchemaIsDescribedAlike(String query) {
    String script =
        "CREATE (a:A {i: 1, s: 'x', l: ['y']})-[:R {w: 1.5}]->(:B), (:A {i: 2, d: date('2020-01-01')}), (a)-[:S]->(a)";
    neo4j.rows("MATCH (n) DETACH DELETE n", Map.of(), PATIENCE);
    neo4j.rows(script, Map.of(), PATIENCE);
    assertThat(
            WriteOutcome.plain(
                    LogicalGraph.fromScript(script, Flink.COLLECTION.config()).cypherTable(query))
                .stream()
                .map(Literals::of))
        .containsExactlyInAnyOrderElementsOf(
            neo4j.rows(query, Map.of(), PATIENCE).stream().map(Literals::of).toList());
  }
}
