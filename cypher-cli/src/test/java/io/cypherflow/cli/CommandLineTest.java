package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private record Outcome(int status, String out, String err) {}

  @TempDir Path folder;

  private static Outcome run(String input, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        new Main(new ByteArrayInputStream(input.getBytes(UTF_8)), out, new PrintWriter(err))
            .run(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  @Test
  void printsAnAlignedTableFromTheSampleGraph() {
    assertThat(
            run(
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
        run(
            script,
            "query",
            "--graph",
            "../src-test-data/snb",
            "--format",
            "json",
            "--fail-at-end",
            "--file",
            "-");
    assertThat(outcome.status).isEqualTo(1);
    assertThat(outcome.err).contains("line 3", "division by zero");
    assertThat(outcome.out.replace('"', '\'').lines())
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
    Outcome outcome = run("RETURN x; RETURN 1", "query", "--file", "-");
    assertThat(outcome).extracting("status", "out").containsExactly(1, "");
    assertThat(outcome.err).startsWith("Unknown variable `x`");
  }

  @Test
  void anOutputIsReplacedOnlyOnRequestAndOnlyByAWholeResult() throws IOException {
    Path output = Files.writeString(folder.resolve("out.csv"), "old");
    assertThat(run("", "query", "--output", output, "RETURN 1").err).contains("--overwrite");
    assertThat(run("", "query", "--output", output, "--overwrite", "RETURN 1; RETURN 1 / 0").status)
        .isEqualTo(1);
    assertThat(output).hasContent("old");

    run(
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
      run(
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

    assertThat(run("", "stats", "--graph", folder.resolve("a")).status).isZero();
    assertThat(
            run("", "query", "--graph", folder.resolve("a"), "EXPLAIN MATCH (p:Person) RETURN p")
                .out)
        .contains("Estimated rows", "20  ScanVertices (p:Person)");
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
        run("", Arrays.stream(arguments.split(" ")).filter(word -> !word.isEmpty()).toArray());
    assertThat(outcome).extracting("status", "out").containsExactly(2, "");
    assertThat(outcome.err).contains("Usage:");
  }
}
