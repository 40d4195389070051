package io.cypherflow.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final Report report = new Report(List.of(Contender.CYPHERFLOW, Contender.GRADOOP));

  private static Map<Contender, Optional<Timing>> runs(Answer theirs, double theirSeconds) {
    return Map.of(
        Contender.CYPHERFLOW,
            Optional.of(
                Timing.of(
                    List.of(new Run(List.of(new Answer(7, 0)), List.of(1.0), List.of(0.0), 1)))),
        Contender.GRADOOP,
            Optional.of(
                Timing.of(
                    List.of(new Run(List.of(theirs), List.of(1.0), List.of(0.0), theirSeconds)))));
  }

  @Test
  void differentCountsOrRowsFailTheRun() {
    assertThatThrownBy(() -> report.add("Q1", runs(new Answer(8, 0), 1), 0))
        .hasMessageContaining("disagree on Q1");
    assertThatThrownBy(() -> report.add("Q2", runs(new Answer(7, 1), 1), 0))
        .hasMessageContaining("disagree on Q2");
  }

  @Test
  void aPeerThatAlwaysFailsIsShown() {
    Map<Contender, Optional<Timing>> runs = new HashMap<>(runs(new Answer(7, 0), 1));
    runs.put(Contender.GRADOOP, Optional.empty());
    report.add("Q1", runs, 0);
    assertThat(report.table(false)).contains("| Gradoop |", "| failed |");
  }

  @Test
  void theMeanIsGeometric() {
    report.add("Q1", runs(new Answer(7, 0), 2), 0);
    report.add("Q2", runs(new Answer(7, 0), 8), 0);
    assertThat(report.table(false)).contains("**4.00×**");
  }

  @Test
  void coldLeavesOutTheLaterRunsAndWarmIsTheirMedian() {
    Run run =
        new Run(
            List.of(), List.of(3.0, 5.0, 6.0, 10.0, 12.0), List.of(1.0, 1.0, 1.0, 1.0, 2.0), 12.5);
    assertThat(List.of(run.cold(), run.warm()))
        .containsExactly(new Run.Cost(3.5, 1), new Run.Cost(2, 2));
  }

  @Test
  void aScoreMayBeALittleBelowAPeers() {
    report.add("Q1", runs(new Answer(8, 0), 1), 0.2);
    assertThat(report.table(false)).contains("7 and 8");
    assertThatThrownBy(() -> report.add("Q2", runs(new Answer(9, 0), 1), 0.2))
        .hasMessageContaining("disagree");
  }
}
