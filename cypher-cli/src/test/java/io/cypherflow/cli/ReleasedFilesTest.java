package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.Statistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that a release wrote from {@code src-test-data} open whole, and give the answers that it
 * gave.
 */
class ReleasedFilesTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mixed-gradoop",
        "mixed-gradoop-indexed",
        "mixed-store",
        "snb-gradoop-indexed",
        "neo4j-neo4j-csv",
        "plain-neo4j-csv",
        "students-gradoop"
      })
  void aGraphHasAllItsElements(String name) throws IOException {
    Outcome outcome =
        Outcome.of(
            "",
            "query",
            "--graph",
            RELEASED.resolve(name),
            "--format",
            "json",
            "--file",
            RELEASED.resolve("everything.cypher"));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out())
        .isEqualToNormalizingNewlines(Files.readString(RELEASED.resolve(name + ".jsonl")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mixed", "snb"})
  void aStatisticsFileIsReadWithoutLoss(String name, @TempDir Path folder) throws IOException {
    Path released = RELEASED.resolve(name + "-statistics.json");
    Statistics.read(released.toString()).write(folder.resolve("again.json").toString(), false);
    // The released file leaves out the two fields that say "not known".
    assertThat(
            Files.readString(folder.resolve("again.json"))
                .replaceAll(",\\s*(\"meanBytes\" : 0|\"types\" : \\[ ])", ""))
        .isEqualToNormalizingNewlines(Files.readString(released));
  }
}
