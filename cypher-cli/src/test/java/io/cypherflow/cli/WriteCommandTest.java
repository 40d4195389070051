package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteCommandTest {
  @TempDir Path folder;

  private static String csv(Object graph, String query, Object... more) {
    return Outcome.ok(
            Stream.concat(
                    Stream.of("query", "--graph", graph, "--format", "csv", query), Stream.of(more))
                .toArray())
        .out();
  }

  private Path store(String script) {
    Outcome.ok("query", "--graph", "empty", "--save", folder.resolve("store"), script);
    return folder.resolve("store");
  }

  @Test
  void eachStatementSeesTheWritesBeforeItAndUnsavedOnesEndInAWarning() {
    Outcome outcome =
        Outcome.ok(
            "query",
            "--graph",
            "empty",
            "--format",
            "json",
            "CREATE (:A {n: 1})-[:R]->(:B); MATCH (a:A) SET a.n = a.n + 1 RETURN a.n; MATCH (a:a) SET a.n = 0; MATCH (a:A) RETURN a.n");

    assertThat(outcome.out().lines().map(line -> line.replaceFirst(",\"(warnings|changes).*", "}")))
        .containsExactly(
            "{\"columns\":[],\"rows\":[]}",
            "{\"columns\":[\"a.n\"],\"rows\":[[2]]}",
            "{\"columns\":[],\"rows\":[]}",
            "{\"columns\":[\"a.n\"],\"rows\":[[2]]}");
    assertThat(outcome.err().lines())
        .containsExactly(
            "Created 2 vertices, created 1 edge, set 1 property, added 2 labels",
            "Set 1 property",
            "Warning: The graph has no label `a` (line 1, column 7). Did you mean `A`?",
            "No changes",
            "Warning: The changes were not saved. Add --save PATH to keep them.");
  }

  @Test
  void aLoadScriptReadsFromItsOwnFolderAsStatementsAndAsAGraph() throws IOException {
    Files.writeString(folder.resolve("pairs.csv"), "a,b\nAnn,Bob\nAnn,Bob\nBob,Cy\n");
    Path script =
        Files.writeString(
            folder.resolve("load.cypher"),
            """
        :begin
        CREATE CONSTRAINT IF NOT EXISTS FOR (p:P) REQUIRE (p.name) IS UNIQUE;
        CREATE INDEX born IF NOT EXISTS FOR (p:P) ON (p.born);
        CREATE INDEX ON :P(age);
        :commit
        CALL db.awaitIndexes(300);
        :param first => 1
        USING PERIODIC COMMIT 500 LOAD CSV WITH HEADERS FROM 'file:///pairs.csv' AS row
        MERGE (a:P {name: row.a}) MERGE (b:P {name: row.b})
        MERGE (a)-[r:MET]->(b) ON CREATE SET r.times = $first ON MATCH SET r.times = r.times + 1;
        """);
    String query = "MATCH (a)-[r]->(b) RETURN a.name AS a, r.times AS n, b.name AS b ORDER BY a";

    assertThat(
            Outcome.ok(
                    "query",
                    "--graph",
                    "empty",
                    "--file",
                    script,
                    "--save",
                    folder.resolve("csv"),
                    "--to",
                    "gradoop")
                .err())
        .contains("Added 1 constraint", "Added 1 index", "Only a store keeps constraints");
    assertThat(List.of(csv(folder.resolve("csv"), query), csv(script, query)))
        .containsOnly("a,n,b\nAnn,2,Bob\nBob,1,Cy\n");
    assertThat(
            Outcome.of(
                    "",
                    "query",
                    "--graph",
                    "empty",
                    "--file",
                    script,
                    "--import",
                    folder.resolve("csv"))
                .err())
        .contains("line 8", "there is no file");
  }

  @Test
  void nothingIsSavedAfterAFailureUnlessTheRunGoesOn() {
    Object[] failing = {
      "query",
      "--graph",
      "empty",
      "--save",
      folder.resolve("store"),
      "CREATE (:A); CREATE (:B) RETURN 1 / 0; CREATE (:C)"
    };

    assertThat(Outcome.of("", failing).err()).contains("The changes were not saved");
    assertThat(folder).isEmptyDirectory();
    assertThat(
            Outcome.of("", Stream.concat(Stream.of(failing), Stream.of("--fail-at-end")).toArray())
                .status())
        .isOne();
    assertThat(csv(folder.resolve("store"), "MATCH (n) RETURN labels(n)[0] AS l ORDER BY l"))
        .isEqualTo("l\nA\nC\n");
  }

  @Test
  void aStoreGetsVersionsThatCanBeListedReadAndDropped() throws IOException {
    Path store = store("CREATE (:A {id: 1})-[:R]->(:B {id: 2})");
    assertThat(Outcome.of("", "query", "--graph", store, "--save", store, "CREATE ()").err())
        .contains("--overwrite")
        .doesNotContain("Created");
    csv(store, "MATCH (a:A) SET a.id = 5", "--save", store, "--overwrite");
    csv(store, "CREATE (:C {id: 10})", "--save", store, "--overwrite");
    String sum = "MATCH (n) RETURN sum(n.id) AS s";

    assertThat(Outcome.ok("versions", "--graph", store).out()).contains("3 rows");
    assertThat(
            List.of(csv(store, sum, "--as-of", 1), csv(store, sum, "--as-of", 2), csv(store, sum)))
        .containsExactly("s\n3\n", "s\n7\n", "s\n17\n");
    assertThat(Outcome.ok("versions", "--graph", store, "--keep", 1).err())
        .contains("Dropped 2 versions");
    assertThat(Outcome.of("", "query", "--graph", store, "--as-of", 2, sum).err())
        .contains("has no version 2. It has [3]");
    assertThat(csv(store, "MATCH (a)-->(b) RETURN a.id + b.id AS s")).isEqualTo("s\n7\n");
  }

  @Test
  void theShellSavesAndGoesOnFromWhatItHasSaved() {
    Path store = store("CREATE (:A {n: 1})");
    String save = ":save '" + store + "'";
    assertThat(Outcome.of(save, "shell", "--graph", store).err()).contains("--overwrite");
    Outcome outcome =
        Outcome.of(
            String.join(
                "\n",
                "MATCH (a) SET a.n = a.n + 1;",
                save + " --overwrite",
                "MATCH (a) SET a.n = a.n * 10;",
                save,
                "CREATE (:B);",
                ":save"),
            "shell",
            "--graph",
            store);

    assertThat(outcome.err())
        .containsSubsequence(
            "as version 2", "as version 3", "Say where", "The changes were not saved");
    assertThat(csv(store, "MATCH (a) RETURN a.n")).isEqualTo("a.n\n20\n");
  }

  @Test
  void aSessionCannotSaveOverAVersionThatItHasNotSeen() throws IOException {
    Path store = store("CREATE (:A)");
    InputStream late =
        new SequenceInputStream(
            new InputStream() {
              @Override
              public int read() {
                csv(store, "CREATE (:Other)", "--save", store, "--overwrite");
                return -1;
              }
            },
            new ByteArrayInputStream(
                ("CREATE (:Mine);\n:save " + store + " --overwrite").getBytes(UTF_8)));
    StringWriter err = new StringWriter();
    new Main(late, new StringWriter(), new PrintWriter(err), false)
        .run("shell", "--graph", store.toString());

    assertThat(err.toString()).contains("Another writer has published version 2");
    assertThat(csv(store, "MATCH (n) RETURN labels(n)[0] AS l ORDER BY l"))
        .isEqualTo("l\nA\nOther\n");
  }

  @Test
  void aScriptThatIsReadAsAGraphTakesTheImportFolder() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("data")).resolve("a.csv"), "1\n2\n");
    Path script =
        Files.writeString(
            folder.resolve("load.cypher"), "LOAD CSV FROM 'file:///a.csv' AS row CREATE ()");

    assertThat(csv(script, "MATCH (n) RETURN count(n) AS n", "--import", folder.resolve("data")))
        .isEqualTo("n\n2\n");
  }
}
