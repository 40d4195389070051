package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreCommandTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @TempDir Path folder;

  private static String everything(Path graph) {
    return Outcome.ok(
            "query",
            "--graph",
            graph,
            "--format",
            "json",
            "--file",
            RELEASED.resolve("everything.cypher"))
        .out();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"mixed-gradoop", "snb-gradoop-indexed", "neo4j-neo4j-csv", "students-gradoop"})
  void aStoreAnswersAsItsSourceDoes(String name) {
    Outcome.ok(
        "convert",
        "--graph",
        RELEASED.resolve(name),
        "--to",
        "store",
        "--output",
        folder.resolve("store"));
    assertThat(everything(folder.resolve("store"))).isEqualTo(everything(RELEASED.resolve(name)));
  }

  @Test
  void generatingIntoAStoreGivesTheSameGraphAndStatistics() throws IOException {
    for (String format : List.of("store", "gradoop-indexed")) {
      Outcome.ok(
          "generate",
          "social",
          "--persons",
          10,
          "--to",
          format,
          "--output",
          folder.resolve(format));
      Outcome.ok(
          "stats", "--graph", folder.resolve(format), "--output", folder.resolve(format + ".json"));
    }
    assertThat(everything(folder.resolve("store")))
        .isEqualTo(everything(folder.resolve("gradoop-indexed")));
    assertThat(StatisticsFiles.read(Storage.path(folder + "/store.json")))
        .isEqualTo(StatisticsFiles.read(Storage.path(folder + "/gradoop-indexed.json")));
    assertThat(Outcome.ok("stats", "--graph", folder.resolve("store")).err())
        .contains("The store has the statistics of its");
  }

  @Test
  void danglingEdgesAreReportedAndAConversionThatFailsLeavesNothing() throws IOException {
    Path graph = Files.createDirectory(folder.resolve("csv"));
    Files.writeString(graph.resolve("nodes.csv"), "ID,NAME\n1,Ada\n2,Ben\n");
    Files.writeString(graph.resolve("edges.csv"), "source,target\n1,2\n1,3\n");
    Path store = folder.resolve("store");
    assertThat(Outcome.ok("convert", "--graph", graph, "--to", "store", "--output", store).err())
        .contains("Edges whose target is no vertex of the graph: 1");
    assertThat(
            Outcome.ok(
                "query",
                "--graph",
                store,
                "--format",
                "csv",
                "MATCH (a)-->(b) RETURN a.name, b.NAME"))
        .satisfies(
            it -> assertThat(it.out()).contains("Ada,Ben"), it -> assertThat(it.err()).isEmpty());

    Path broken = folder.resolve("broken");
    Outcome.ok("generate", "social", "--persons", 10, "--output", broken);
    Files.writeString(
        broken.resolve("edges/knows/data.csv"), "nonsense\n", StandardOpenOption.APPEND);
    assertThat(
            Outcome.of(
                    "",
                    "convert",
                    "--graph",
                    broken,
                    "--to",
                    "store",
                    "--output",
                    folder.resolve("new"))
                .err())
        .contains("Broken line");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("csv", "store", "broken");
  }

  @Test
  void aStoreIsNotWrittenOverOtherFilesButMayGetItsOwnNextVersion() throws IOException {
    Path notes =
        Files.writeString(
            Files.createDirectory(folder.resolve("mine")).resolve("notes"), "precious");
    assertThat(
            Outcome.of(
                    "",
                    "generate",
                    "social",
                    "--persons",
                    2,
                    "--to",
                    "store",
                    "--output",
                    notes.getParent(),
                    "--overwrite")
                .err())
        .contains("holds something other than a graph");
    Path store = folder.resolve("store");
    Outcome.ok("generate", "social", "--persons", 2, "--to", "store", "--output", store);
    Outcome.ok(
        "query",
        "--graph",
        store,
        "--format",
        "store",
        "--output",
        store,
        "--overwrite",
        "MATCH (p:Person)");
    assertThat(
            Outcome.ok(
                    "query", "--graph", store, "--format", "csv", "MATCH (n) RETURN count(*) AS n")
                .out())
        .isEqualToNormalizingNewlines("n\n2\n");
    assertThat(store.resolve("cypherflow-versions").toFile().list())
        .containsExactlyInAnyOrder("1.json", "2.json");
  }

  @Test
  void onlyLargeFilesGetTheTipAndOnlyOnce() {
    Outcome.ok("generate", "social", "--persons", 700, "--output", folder.resolve("large"));
    assertThat(Outcome.ok("query", "--graph", folder.resolve("large"), "RETURN 1; RETURN 2").err())
        .containsOnlyOnce("--to store");
    assertThat(Outcome.ok("query", "--graph", RELEASED.resolve("mixed-gradoop"), "RETURN 1").err())
        .isEmpty();
  }
}
