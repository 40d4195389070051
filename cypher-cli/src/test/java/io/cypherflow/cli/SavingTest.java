package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.SimulatedObjectStore;
import java.io.ByteArrayInputStream;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exit status 0 means that every save has happened, and no save keeps what it should not. */
class SavingTest {
  private static final String NAMES = "MATCH (n) RETURN n.name ORDER BY n.name";

  @TempDir Path folder;
  private Path store;

  @BeforeEach
  void makeStore() {
    store = folder.resolve("store");
    Outcome.ok("query", "--graph", "empty", "--save", store, "CREATE ({name: 'base'})");
  }

  private Outcome shell(String input) {
    return Outcome.of(input, "shell", "--graph", store, "--save", store, "--overwrite");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--params", "--statistics"})
  void noOutputReplacesAFileThatAnOptionNames(String option) throws IOException {
    Path input = folder.resolve("input.json");
    if (option.equals("--params")) {
      Files.writeString(input, "{}");
    } else {
      Outcome.ok("stats", "--graph", store, "--output", input);
    }
    String before = Files.readString(input);
    String refusal = "which " + option + " names";

    assertThat(Outcome.failure("query", option, input, "--output", input, "--overwrite", NAMES))
        .contains(refusal);
    assertThat(
            Outcome.of(":output " + input + " --overwrite\n" + NAMES + ";", "shell", option, input)
                .err())
        .contains(refusal);
    assertThat(
            Outcome.of(":save " + input + " --to graphml --overwrite", "shell", option, input)
                .err())
        .contains(refusal);
    assertThat(input).hasContent(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"query --file -", "shell"})
  void aClosedPipeDoesNotCostTheSave(String command) {
    Writer closed =
        new FilterWriter(Writer.nullWriter()) {
          @Override
          public void flush() throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    InputStream script =
        new ByteArrayInputStream(
            "CREATE (n {name: 'a'}) RETURN n; CREATE ({name: 'b'});".getBytes(UTF_8));
    Stream<String> rest =
        Stream.of("--graph", store.toString(), "--save", store.toString(), "--overwrite");
    assertThat(
            new Main(script, closed, new PrintWriter(Writer.nullWriter()), false)
                .run(Stream.concat(Stream.of(command.split(" ")), rest).toArray(String[]::new)))
        .isZero();
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'a'", "'b'", "'base'");
  }

  @Test
  void aCopyDoesNotCancelTheShellsOwnSave() {
    assertThat(shell("CREATE ({name: 'a'});\n:save " + folder.resolve("copy")).status()).isZero();
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'a'", "'base'");
  }

  @Test
  void nothingIsSavedAfterAPipedFailure() {
    assertThat(
            shell("MATCH (n) CREATE (:Copy {x: 1 / 0});\nMATCH (n) DETACH DELETE n;\n:save\n")
                .status())
        .isOne();
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'base'");
  }

  @Test
  void aRollbackUndoesAllSinceItsBegin() {
    Outcome outcome =
        shell(
            """
            CREATE ({name: 'kept'});
            :BEGIN
            CREATE CONSTRAINT FOR (n:P) REQUIRE n.x IS NOT NULL;
            MATCH (n) SET n.name = 'changed';
            CREATE ({name: 'undone'});
            MATCH (n) DETACH DELETE n;
            :rollback
            :begin
            CREATE (:P {name: 'committed'});
            :commit
            """);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'base'", "'committed'", "'kept'");
  }

  @Test
  void aRollbackUndoesChangesThatAreKeptInFiles() {
    assertThat(
            shell(
                    ":begin\nUNWIND range(1, 150000) AS i CREATE ({name: i});\nMATCH (n {name: 'base'}) DELETE n;\n:rollback\nCREATE ({name: 'a'});")
                .status())
        .isZero();
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'a'", "'base'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ":begin\nCREATE ({name: 'a'});\nRETURN 1 / 0;\nMATCH (n) DELETE n;\n:commit\n",
        ":begin\nMATCH (n) DELETE n;\n"
      })
  void aTransactionThatFailsOrNeverEndsChangesNothing(String script) {
    assertThat(
            Outcome.of(
                    script,
                    "query",
                    "--graph",
                    store,
                    "--file",
                    "-",
                    "--fail-at-end",
                    "--save",
                    store,
                    "--overwrite")
                .status())
        .isOne();
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'base'");
  }

  @Test
  void aSessionsSecondSaveNoticesAnotherWriter() throws IOException {
    Path other = folder.resolve("other");
    StringWriter said =
        new StringWriter() {
          @Override
          public void write(String text, int from, int length) {
            super.write(text, from, length);
            if (text.startsWith("Saved")) {
              Outcome.ok(
                  "query",
                  "--graph",
                  other,
                  "--save",
                  other,
                  "--overwrite",
                  "CREATE ({name: 'theirs'})");
            }
          }
        };
    String script = ":save " + other + "\nCREATE ({name: 'ours'});\n:save " + other;
    assertThat(
            new Main(
                    new ByteArrayInputStream(script.getBytes(UTF_8)),
                    said,
                    new PrintWriter(said),
                    false)
                .run("shell", "--graph", store.toString()))
        .isOne();
    assertThat(said.toString()).contains("Another writer has published version 2");
    assertThat(Outcome.rows(other, NAMES)).containsExactly("'base'", "'theirs'");
  }

  @Test
  void aLostOrDamagedManifestIsNamedAndHidesNoOther() throws IOException {
    shell("CREATE ({name: 'a'});\n:save\nCREATE ({name: 'b'});");
    Files.writeString(store.resolve("cypherflow-versions/2.json"), "{");
    Outcome listed = Outcome.of("", "versions", "--graph", store);
    assertThat(listed.out()).contains("| 1 ", "| 3 ");
    assertThat(listed.err()).contains("2.json is damaged");
    assertThat(listed.status()).isOne();
    Files.delete(store.resolve("cypherflow-versions/3.json"));
    assertThat(Outcome.failure("query", "--graph", store, NAMES)).contains("3.json is missing");
    assertThat(Outcome.failure("versions", "--graph", store, "--keep", 1))
        .contains("3.json is missing");
    assertThat(Outcome.rows(store, NAMES, "--as-of", 1)).containsExactly("'base'");
  }

  @Test
  void noOutputReplacesAManifest() {
    assertThat(
            Outcome.failure(
                "query",
                "--graph",
                store,
                "--format",
                "json",
                "--overwrite",
                "--output",
                store.resolve("cypherflow-versions/1.json"),
                NAMES))
        .contains("among the files of the store");
    assertThat(Outcome.rows(store, NAMES)).containsExactly("'base'");
  }

  @Test
  void aReadOnlyStoreIsRefusedBeforeAnyStatement() {
    SimulatedObjectStore bucket = new SimulatedObjectStore();
    Object remote = bucket.path("store");
    Outcome.ok("convert", "--graph", store, "--to", "store", "--output", remote);
    bucket.watch(
        (request, done) -> {
          if (request.verb().equals("PUT")) {
            throw new IOException("Access denied");
          }
        });
    assertThat(
            Outcome.failure(
                "query", "--graph", remote, "--save", remote, "--overwrite", "CREATE ()"))
        .contains("read-only: Access denied")
        .doesNotContain("Created");
  }

  @Test
  void keysInCapitalsMeanTheSameInReadsWritesAndConstraints() throws IOException {
    Path file =
        Files.writeString(
            Files.createDirectory(folder.resolve("csv")).resolve("nodes.csv"),
            "ID,LABEL,CITY\n1,P,Oslo\n2,P,\n3,P,Bern\n");
    Outcome.ok(
        "convert", "--graph", file.getParent(), "--to", "store", "--output", store, "--overwrite");
    for (int run = 0; run < 2; run++) {
      Outcome outcome =
          shell(
              """
              CREATE CONSTRAINT FOR (p:P) REQUIRE p.ID IS UNIQUE;
              MATCH (n {Id: 2}) SET n.CITY = 'Rome';
              UNWIND range(1, 4) AS i MERGE (n:P {ID: i}) ON CREATE SET n += {City: 'Graz'};
              """);
      assertThat(outcome.status()).as(outcome.err()).isZero();
    }
    assertThat(Outcome.rows(store, "MATCH (n) RETURN n.CITY, properties(n) ORDER BY n.id"))
        .containsExactly(
            "'Oslo', {city: 'Oslo', id: 1}",
            "'Rome', {city: 'Rome', id: 2}",
            "'Bern', {city: 'Bern', id: 3}",
            "'Graz', {city: 'Graz', id: 4}");
    assertThat(shell("CREATE (:P {iD: 4});").err()).contains("unique constraint");
  }
}
