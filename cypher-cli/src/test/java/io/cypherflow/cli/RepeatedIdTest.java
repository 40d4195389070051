package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that are too large to check as they are opened. */
class RepeatedIdTest {
  private static final String COUNT = "MATCH (n:V) RETURN count(n)";

  @TempDir Path folder;

  private static String vertex(int id) {
    return String.format(Locale.ROOT, "%024x;[];V;%s\n", id, "x".repeat(2000));
  }

  @Test
  void aJobRefusesThemUnlessTheStatisticsAreOfTheseVeryFiles() throws IOException {
    Files.writeString(folder.resolve("metadata.csv"), "v;V;text:string\n");
    Path vertices = folder.resolve("vertices.csv");
    Files.writeString(
        vertices,
        IntStream.range(0, 9000).mapToObj(RepeatedIdTest::vertex).collect(Collectors.joining()));
    assertThat(Outcome.rows(folder, COUNT)).containsExactly("9000");
    Outcome.ok("stats", "--graph", folder);
    assertThat(folder.resolve("cypherflow-statistics.json")).content().contains("checkedFiles");
    Files.writeString(vertices, vertex(0xabc), StandardOpenOption.APPEND);
    assertThat(Outcome.failure("query", "--graph", folder, COUNT))
        .contains("00abc", "vertices.csv", "repeats");
  }
}
