package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a program or a person at the shell needs to get data in and out. */
class ScriptingTest {
  @TempDir Path folder;

  @Test
  void jsonHasTheWarningsAndTheCountsOfChanges() {
    assertThat(
            Outcome.ok(
                    "query",
                    "--format",
                    "json",
                    "MATCH (n:person) RETURN n; CREATE (n {k: 1}) RETURN n.k")
                .out()
                .lines())
        .containsExactly(
            "{\"columns\":[\"n\"],\"rows\":[],\"warnings\":[\"The graph has no label `person` (line 1, column 7). Did you mean `Person`?\"]}",
            "{\"columns\":[\"n.k\"],\"rows\":[[1]],\"changes\":{\"verticesCreated\":1,\"propertiesSet\":1}}");
  }

  @Test
  void theSchemaIsJsonToo() throws IOException {
    assertThat(
            Outcome.ok(
                    "schema",
                    "--format",
                    "json",
                    "--graph",
                    Files.writeString(folder.resolve("g.cypher"), "CREATE (a:A {k: 1})-[:R]->(a)"))
                .out()
                .replace('"', '\''))
        .isEqualTo(
            "{'vertices':[{'labels':['A'],'count':1,'properties':{'k':{'types':['Integer'],'count':1}}}],"
                + "'edges':[{'type':'R','count':1,'properties':{},'connections':[{'source':['A'],'target':['A'],'count':1}]}]}\n");
  }

  @ParameterizedTest
  @CsvSource({"vertexCounts, true", "edgeCounts, false", "connectionCounts, true"})
  void aStoresStatisticsAnswerWhereTheyAreExact(String procedure, boolean known)
      throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("g.cypher"),
            "CREATE (a:B:A {k: 1, d: date()})-[:R {l: [1]}]->(), (:B:A {k: 'x'})-[:S]->(a)");
    Path store = folder.resolve("store");
    Outcome.ok("convert", "--graph", script, "--to", "store", "--output", store);
    String call = "CALL db.schema." + procedure + "()";
    for (String change : List.of("", "MATCH (n {k: 1}) DETACH DELETE n;")) {
      assertThat(Outcome.rows(store, change + call))
          .containsExactlyInAnyOrderElementsOf(Outcome.rows(script, change + call));
    }
    assertThat(
            Outcome.ok("query", "--graph", store, "EXPLAIN " + call)
                .out()
                .matches("(?s).*(Scan|Traverse).*"))
        .isEqualTo(!known);
  }

  @Test
  void parametersComeFromAJsonFile() throws IOException {
    Path file =
        Files.writeString(folder.resolve("p.json"), "{\"a\": [1, {\"b\": null}], \"c\": 1}");
    assertThat(Outcome.rows("empty", "RETURN $a, $c", "--params", file, "--param", "c => 2"))
        .containsExactly("[1, {b: null}], 2");
    assertThat(Outcome.failure("query", "--params", Files.writeString(file, "[1]"), "RETURN 1"))
        .contains("p.json must be one JSON object");
  }

  @Test
  void theShellRunsAFileAndExportsAResult() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("load.cypher"), "CREATE (:N {k: 1});\nCREATE (:N {k: 2});");
    String query = "MATCH (n:N) RETURN n.k AS k ORDER BY k;";
    Outcome outcome =
        Outcome.of(
            String.join(
                "\n",
                ":output " + folder.resolve("k.csv"),
                ":source " + script,
                query,
                ":output " + folder.resolve("k.parquet"),
                query,
                ":format json",
                query),
            "shell");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).isEqualTo("{\"columns\":[\"k\"],\"rows\":[[1],[2]]}\n");
    assertThat(folder.resolve("k.csv")).hasContent("k\n1\n2");
    assertThat(DuckDb.run("SELECT sum(k) FROM '" + folder.resolve("k.parquet") + "'"))
        .containsExactly("3");
    assertThat(Outcome.of(":output " + folder.resolve("k.csv"), "shell").err())
        .contains("--overwrite");
    assertThat(
            Outcome.of(":source " + Files.writeString(script, ":source " + script), "shell").err())
        .contains("would run itself");
  }

  @ParameterizedTest
  @CsvSource({
    "--writable, needs the latest version of a store",
    "--keep=2, goes with --writable",
    "--tls-key=k.pem, go together",
    "--host=192.0.2.1, password in plain text"
  })
  void aServerDoesNotStartUnsafely(String option, String message) {
    assertThat(Outcome.failure("serve", "--port", 0, option)).contains(message);
  }
}
