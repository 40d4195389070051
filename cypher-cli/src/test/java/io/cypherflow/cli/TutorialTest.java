package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the tutorial, and compares what they print with what it says. */
class TutorialTest {
  private static final Pattern STEP =
      Pattern.compile("(?ms)^\\$ ((?:[^'\n]|'[^']*')*)\n(.*?)(?=^\\$ |^```)");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  @TempDir Path folder;

  @Test
  void everyCommandPrintsWhatThePageShows() throws IOException {
    List<MatchResult> steps =
        STEP.matcher(Files.readString(Path.of("../docs/tutorial.md"))).results().toList();
    assertThat(steps).hasSizeGreaterThan(5);
    for (MatchResult step : steps) {
      List<String> words =
          WORD.matcher(step.group(1))
              .results()
              .map(
                  word ->
                      word.group(1) != null
                          ? word.group(1)
                          : word.group().replaceFirst("^(?=bank|flagged)", folder + "/"))
              .toList();
      assertThat(run(words)).as(step.group(1)).isEqualTo(step.group(2));
    }
    assertThat(
            DuckDb.run(
                "SELECT concat_ws(' ', name, iban, typeof(opened)) FROM '"
                    + folder
                    + "/flagged.parquet'"))
        .containsExactly("Bo SE01 DATE", "Cyd US01 DATE");
  }

  private String run(List<String> words) throws IOException {
    if (words.get(0).equals("cp")) {
      Path copy = Files.createDirectory(Path.of(words.get(3)));
      for (File table : new File("../" + words.get(2)).listFiles()) {
        Files.copy(table.toPath(), copy.resolve(table.getName()));
      }
      return "";
    }
    int pipe = words.indexOf("|");
    Outcome outcome = Outcome.ok(words.subList(1, pipe < 0 ? words.size() : pipe).toArray());
    if (pipe >= 0) {
      Files.writeString(Path.of(words.get(pipe + 2)), outcome.out());
    }
    return (outcome.out() + outcome.err()).replace(folder + "/", ".../");
  }
}
