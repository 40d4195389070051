package io.cypherflow.benchmarks;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The times of one run of the benchmark, as a Markdown table with each peer's ratio to Cypherflow.
 */
final class Report {
  private final List<Contender> contenders;
  private final Map<Contender, List<Double>> ratios = new EnumMap<>(Contender.class);

  private final ToDoubleFunction<Run> seconds;

  Report(List<Contender> contenders, ToDoubleFunction<Run> seconds) {
    this.seconds = seconds;
    this.contenders = contenders;
  }

  String header() {
    return "| Workload | Count | "
        + contenders.stream().map(Contender::key).collect(Collectors.joining(" | "))
        + " |\n|---|--:|"
        + "--:|".repeat(contenders.size());
  }

  /** One workload's line. It fails if any two answers differ. */
  String row(String workload, Map<Contender, Run> runs) {
    Map<Contender, List<Long>> answers = new EnumMap<>(Contender.class);
    runs.forEach((contender, run) -> answers.put(contender, run.answers()));
    Set<Long> distinct =
        answers.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    if (distinct.size() != 1 || answers.containsValue(List.of())) {
      throw new IllegalStateException("The systems disagree on " + workload + ": " + answers);
    }
    StringBuilder row =
        new StringBuilder(format("| %s | %,d |", workload, distinct.iterator().next()));
    Run ours = runs.get(Contender.CYPHERFLOW);
    for (Contender contender : contenders) {
      Run run = runs.get(contender);
      if (run != null) {
        row.append(
            format(" %.1f s, %.1f GB", seconds.applyAsDouble(run), run.peakMegabytes() / 1024.0));
      }
      if (run != null && ours != null && contender != Contender.CYPHERFLOW) {
        double ratio = seconds.applyAsDouble(run) / seconds.applyAsDouble(ours);
        ratios.computeIfAbsent(contender, unused -> new ArrayList<>()).add(ratio);
        row.append(format(" (%.2f×)", ratio));
      }
      row.append(" |");
    }
    return row.toString();
  }

  String means() {
    StringBuilder row = new StringBuilder("| Geometric mean | |");
    for (Contender contender : contenders) {
      OptionalDouble logarithm =
          ratios.getOrDefault(contender, List.of()).stream().mapToDouble(Math::log).average();
      row.append(
          logarithm.isEmpty() ? " |" : format(" **%.2f×** |", Math.exp(logarithm.getAsDouble())));
    }
    return row.toString();
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
