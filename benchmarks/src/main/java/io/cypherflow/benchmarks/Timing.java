package io.cypherflow.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What several processes have made of one workload.
 *
 * @param cold their median
 * @param warm the median of their medians, if they repeated the workload
 */
record Timing(List<Answer> answers, Run.Cost cold, Run.@Nullable Cost warm) {
  static Timing of(List<Run> runs) {
    List<Run.Cost> warm = runs.stream().map(Run::warm).filter(Objects::nonNull).toList();
    return new Timing(
        runs.stream().flatMap(run -> run.answers().stream()).toList(),
        median(runs.stream().map(Run::cold).toList()),
        warm.isEmpty() ? null : median(warm));
  }

  long medianAnswer() {
    return answers.stream().map(Answer::number).sorted().toList().get(answers.size() / 2);
  }

  private static Run.Cost median(List<Run.Cost> costs) {
    return costs.stream()
        .sorted(Comparator.comparingDouble(Run.Cost::seconds))
        .toList()
        .get(costs.size() / 2);
  }
}
