package io.cypherflow.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final Report report =
      new Report(List.of(Contender.CYPHERFLOW, Contender.GRADOOP), Run::seconds);

  private static Map<Contender, Run> runs(long ours, long theirs, double theirSeconds) {
    return Map.of(
        Contender.CYPHERFLOW, new Run(List.of(ours), List.of(1.0), 1, 0),
        Contender.GRADOOP, new Run(List.of(theirs), List.of(theirSeconds), theirSeconds, 0));
  }

  @Test
  void differentCountsFailTheRun() {
    assertThatThrownBy(() -> report.row("Q1", runs(7, 8, 1)))
        .hasMessageContaining("disagree on Q1");
  }

  @Test
  void theMeanIsGeometric() {
    report.row("Q1", runs(7, 7, 2));
    report.row("Q2", runs(7, 7, 8));
    assertThat(report.means()).contains("4.00×");
  }
}
