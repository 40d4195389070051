package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages on functions and procedures leave none out, and their examples run. */
class ReferencePagesTest {
  private static final Pattern ROW = Pattern.compile("(?m)^\\| `([^`]+)` \\|(?: `([^`]+)`)?");

  @TempDir Path folder;

  private static void assertAllShown(String listing, List<MatchResult> examples) {
    String all =
        examples.stream()
            .map(row -> " " + row.group(1).replace("(", "( "))
            .collect(Collectors.joining());
    assertThat(Outcome.rows("empty", "SHOW " + listing + " YIELD name"))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(all).contains(" " + name.replace("'", "") + "("));
  }

  @Test
  void eachFunctionGivesWhatItsExampleShows() throws IOException {
    String page = Files.readString(Path.of("../docs/functions.md"));
    List<MatchResult> examples = ROW.matcher(page).results().toList();
    assertAllShown("FUNCTIONS", examples);
    String script =
        page.lines().filter(line -> line.startsWith("    CREATE")).findFirst().orElseThrow()
            + examples.stream()
                .map(row -> "; MATCH p = (a)-[e]->(b) RETURN [" + row.group(1) + "] AS v")
                .collect(Collectors.joining());
    assertThat(Outcome.rows("empty", script).stream().filter(row -> row.startsWith("[")))
        .containsExactlyElementsOf(examples.stream().map(row -> "[" + row.group(2) + "]").toList());
  }

  @Test
  void eachProcedureGivesRowsOnTheSampleGraph() throws IOException {
    List<MatchResult> examples =
        ROW.matcher(Files.readString(Path.of("../docs/procedures.md"))).results().toList();
    assertAllShown("PROCEDURES", examples);
    Files.writeString(folder.resolve("people.json"), "[{\"name\": \"Ann\"}]");
    String script = examples.stream().map(row -> row.group(1)).collect(Collectors.joining(";"));
    Outcome outcome = Outcome.ok("query", "--import", folder, "--format", "json", script);
    assertThat(outcome.out().lines())
        .hasSameSizeAs(examples)
        .allSatisfy(
            line -> assertThat(line).contains("\"rows\":[[").doesNotContain("\"warnings\""));
  }
}
