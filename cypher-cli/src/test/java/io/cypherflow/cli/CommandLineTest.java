package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {

  @TempDir Path folder;

  @Test
  void printsAnAlignedTableFromTheSampleGraph() {
    assertThat(
            Outcome.of(
                "",
                "query",
                "--param",
                "who => 'Bob'",
                "MATCH ({name: $who})-[:knows]->(p) RETURN p.name, '東京' AS w ORDER BY p.name"))
        .isEqualTo(
            new Outcome(
                0,
                """
                +---------+--------+
                | p.name  | w      |
                +---------+--------+
                | 'Alice' | '東京' |
                | 'Carol' | '東京' |
                +---------+--------+
                2 rows
                """,
                ""));
  }

  @Test
  void aFileGivesOneLineOfJsonForEachStatement() {
    String script =
        """
        :param n => [1, 2.0]
        RETURN $n AS n, 0.0 / 0 AS nan, date('2020-01-02') AS day, ';' AS text; // A comment; with a semicolon.
        RETURN 1 / 0;
        MATCH p = (:Post {id: 2})-->() RETURN relationships(p)[0] AS r
        """;
    Outcome outcome =
        Outcome.of(
            script,
            "query",
            "--graph",
            "../src-test-data/snb",
            "--format",
            "json",
            "--fail-at-end",
            "--file",
            "-");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("line 3", "division by zero");
    assertThat(outcome.out().replace('"', '\'').lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .isEqualTo(
                        "{'columns':['n','nan','day','text'],'rows':[[[1,2.0],'NaN','2020-01-02',';']]}"),
            line -> assertThat(line).startsWith("{'error':{'kind':'ArithmeticError','message':"),
            line ->
                assertThat(line)
                    .contains(
                        "'type':'hasCreator','source':'000000000000000200000003','target':'000000000000000200000001','properties':{}"));
  }

  @Test
  void stopsAtTheFirstFailure() {
    Outcome outcome = Outcome.of("RETURN x; RETURN 1", "query", "--file", "-");
    assertThat(outcome).extracting("status", "out").containsExactly(1, "");
    assertThat(outcome.err()).startsWith("Unknown variable `x`");
  }

  @Test
  void anOutputIsReplacedOnlyOnRequestAndOnlyByAWholeResult() throws IOException {
    Path output = Files.writeString(folder.resolve("out.csv"), "old");
    assertThat(Outcome.of("", "query", "--output", output, "RETURN 1").err())
        .contains("--overwrite");
    assertThat(
            Outcome.of("", "query", "--output", output, "--overwrite", "RETURN 1; RETURN 1 / 0")
                .status())
        .isEqualTo(1);
    assertThat(output).hasContent("old");

    Outcome.of(
        "",
        "query",
        "--output",
        output,
        "--overwrite",
        "--format",
        "csv",
        "RETURN 'a,\"b\"' AS x, null AS y, '' AS z");
    assertThat(output).hasContent("x,y,z\n\"a,\"\"b\"\"\",,\"\"");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void aGeneratedGraphIsSeededAndItsStatisticsAreFound() {
    for (String name : List.of("a", "b", "c")) {
      Outcome.of(
          "",
          "generate",
          "social",
          "--persons",
          20,
          "--seed",
          name.equals("c") ? 2 : 1,
          "--output",
          folder.resolve(name));
    }
    String knows = "edges/knows/data.csv";
    assertThat(folder.resolve("a").resolve(knows))
        .hasSameBinaryContentAs(folder.resolve("b").resolve(knows));
    assertThat(folder.resolve("a").resolve(knows).toFile().length())
        .isNotEqualTo(folder.resolve("c").resolve(knows).toFile().length());

    assertThat(Outcome.of("", "stats", "--graph", folder.resolve("a")).status()).isZero();
    assertThat(
            Outcome.of(
                    "",
                    "query",
                    "--graph",
                    folder.resolve("a"),
                    "EXPLAIN MATCH (p:Person) RETURN p")
                .out())
        .contains("Estimated rows", "20  ScanVertices (p:Person)");
  }

  @Test
  void aNameThatTheGraphLacksGetsAWarningWithTheNearest() {
    assertThat(
            Outcome.ok(
                    "query",
                    "MATCH (p:person)-[:KNOWS]->(q:Person {born: 1}) RETURN q.nmae, {any: 1}.key")
                .err()
                .lines())
        .containsExactly(
            "Warning: The graph has no label `person` (line 1, column 7). Did you mean `Person`?",
            "Warning: The graph has no edge type `KNOWS` (line 1, column 17). Did you mean `knows`?",
            "Warning: The graph has no property `nmae` (line 1, column 56). Did you mean `name`?");
  }

  @Test
  void whatMayBeASlipInCsvFilesGetsAWarning() throws IOException {
    Files.writeString(
        folder.resolve("nodes.csv"),
        "id,label,a,b,c\n1,Person,5 kg,1.0,1\n2,person.,7 kg,2.0,#DIV/0!\n");
    Files.writeString(folder.resolve("edges.csv"), "source,target\n1,9\n");
    Files.writeString(folder.resolve("notes.csv"), "what,when\n");
    Files.writeString(folder.resolve("more.parquet"), "PAR1");
    Files.writeString(folder.resolve("README.md"), "");
    assertThat(Outcome.ok("query", "--graph", folder, "RETURN 1").err())
        .contains(
            "have a unit: line 2 of nodes.csv has `5 kg`",
            "`b:long`",
            "line 3 of nodes.csv has `#DIV/0!`",
            "label `person.`",
            "names `9`",
            "notes.csv is not read",
            "more.parquet is not read")
        .doesNotContain("README");
  }

  @Test
  void aTimeoutBlamesPathsOnlyWhereThereAreSomeAndLeavesTheClusterWorking() throws IOException {
    Path clique =
        Files.writeString(
            folder.resolve("clique.cypher"),
            "UNWIND range(1, 12) AS i CREATE (); MATCH (a), (b) CREATE (a)-[:e]->(b)");
    String slow = "MATCH p = (a)-[*]->(b) RETURN sum(length(p));";
    String script =
        slow.repeat(2)
            + "UNWIND range(1, 1000000000) AS i RETURN max(toString(i)); RETURN 'alive' AS next";
    Outcome outcome =
        Outcome.of("", "query", "--graph", clique, "--timeout", 3, "--fail-at-end", script);
    assertThat(outcome.err().lines().map(line -> line.contains("paths")))
        .containsExactly(true, true, false);
    assertThat(outcome.out()).contains("alive");
  }

  @Test
  void aTimeoutCoversOpeningTheGraph() throws IOException {
    Path endless =
        Files.writeString(
            folder.resolve("endless.cypher"),
            "UNWIND range(1, 1000000000) AS i WITH i WHERE toString(i * i) = '' CREATE ()");
    assertThat(Outcome.of("", "query", "--graph", endless, "--timeout", 0.2, "RETURN 1").err())
        .startsWith("Opening the graph took longer than the --timeout");
  }

  @Test
  void aStringThatLooksLikeAFormulaIsGuardedInCsv() {
    String query = "RETURN '=1+1' AS a, -1 AS b, ' @x' AS c, 'a=' AS d";
    assertThat(Outcome.ok("query", "--format", "csv", query).out())
        .isEqualTo("a,b,c,d\n'=1+1,-1,' @x,a=\n");
    assertThat(Outcome.ok("query", "--format", "csv", "--no-formula-guard", query).out())
        .isEqualTo("a,b,c,d\n=1+1,-1, @x,a=\n");
  }

  @Test
  void aPathThatExplodesEndsAtItsBudgetOrTimeout() throws IOException {
    Path clique =
        Files.writeString(
            folder.resolve("clique.cypher"),
            "UNWIND range(1, 9) AS i CREATE (); MATCH (a), (b) CREATE (a)-[:e]->(b)");
    String script = "MATCH ()-[*]->() RETURN count(*); RETURN 'x' =~ 'x' AS next";
    Outcome budget =
        Outcome.of("", "query", "--graph", clique, "--path-budget", 1000, "--fail-at-end", script);
    assertThat(budget.err()).contains("budget of 1000", "upper bound");
    Outcome timeout =
        Outcome.of("", "query", "--graph", clique, "--timeout", 3, "--fail-at-end", script);
    assertThat(timeout.err()).contains("--timeout of 3 s");
    assertThat(List.of(budget, timeout))
        .allMatch(outcome -> outcome.status() == 1 && outcome.out().contains("true"));
  }

  @Test
  void aRunawayRegularExpressionCanBeCancelled() {
    String runaway = "MATCH (p:City) RETURN '" + "a".repeat(60) + "' + p.name =~ '(.*a){30}z'";
    assertThat(Outcome.of("", "query", "--timeout", 2, runaway).err()).contains("--timeout of 2 s");
  }

  @Test
  void progressIsOneLineThatIsWipedAtTheEnd() {
    StringWriter terminal = new StringWriter();
    Progress progress = new Progress(new PrintWriter(terminal));
    progress.ended();
    progress.running(1, 4);
    progress.ended();
    assertThat(terminal.toString())
        .isEqualTo("\r\u001b[K[#####---------------] 1 of 4 tasks done, 1 s\r\u001b[K");
  }

  @Test
  void proteinDegreesFollowTheChosenDistribution() {
    Map<String, Long> largest = new HashMap<>();
    for (String degrees : List.of("uniform", "zipf")) {
      Outcome.ok(
          "generate",
          "protein",
          "--proteins",
          2000,
          "--degrees",
          degrees,
          "--output",
          folder.resolve(degrees));
      String query =
          "MATCH (:Protein)-[:interacts]->(p:Protein) WITH p, count(*) AS n RETURN max(n)";
      largest.put(
          degrees,
          Long.valueOf(
              Outcome.ok("query", "--graph", folder.resolve(degrees), "--format", "csv", query)
                  .out()
                  .lines()
                  .toList()
                  .get(1)));
    }
    assertThat(largest.get("uniform")).isBetween(5L, 20L);
    assertThat(largest.get("zipf")).isGreaterThan(100);
  }

  @Test
  void completionKnowsTheCommandsAndTheirOptions() {
    assertThat(Outcome.ok("generate-completion").out())
        .contains("complete -F", "convert", "--snb-names", "gradoop-indexed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "query",
        "query --format xml x",
        "query --parallelism 0 x",
        "query --param n x",
        "stats",
        "generate",
        "query --graph . --output . --overwrite x"
      })
  void wrongUsageIsStatusTwo(String arguments) {
    Outcome outcome =
        Outcome.of(
            "", Arrays.stream(arguments.split(" ")).filter(word -> !word.isEmpty()).toArray());
    assertThat(outcome).extracting("status", "out").containsExactly(2, "");
    assertThat(outcome.err()).contains("Usage:");
  }

  @Test
  void withAGraphFormatThePlanIsThatOfTheGraphs() {
    String query = "MATCH ({name: 'Bob'})-[:knows]->(p) RETURN p";
    assertThat(Outcome.of("", "query", "--format", "gradoop", "PROFILE " + query).out())
        .contains("Graph heads")
        .containsPattern(" 2  .*Name each match");
    assertThat(Outcome.of("", "query", "EXPLAIN " + query).out())
        .contains("ScanEdges")
        .doesNotContain("Graph heads");
  }
}
