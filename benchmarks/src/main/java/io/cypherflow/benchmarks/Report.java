package io.cypherflow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The runs of one comparison, as Markdown tables with each system's ratio to the first. */
final class Report {
  private final List<Contender> contenders;

  /** A system that failed has an empty run, and one that cannot express the workload has none. */
  private final Map<String, Map<Contender, Optional<Timing>>> rows = new LinkedHashMap<>();

  Report(List<Contender> contenders) {
    this.contenders = contenders;
  }

  /**
   * Adds one workload. It fails if two answers on the same graph differ.
   *
   * @param tolerance unless it is zero, the answers are scores, and the first system's may be this
   *     share below another's
   */
  void add(String workload, Map<Contender, Optional<Timing>> runs, double tolerance) {
    Map<Integer, Set<Answer>> byGraph = new HashMap<>();
    Map<String, List<Answer>> answers = new TreeMap<>();
    runs.forEach(
        (contender, outcome) ->
            outcome.ifPresent(
                run -> {
                  answers.put(contender.name(), run.answers());
                  byGraph
                      .computeIfAbsent(contender.scale(), scale -> new HashSet<>())
                      .addAll(run.answers());
                }));
    if (answers.containsValue(List.of())
        || (tolerance == 0
            ? byGraph.values().stream().anyMatch(it -> it.size() != 1)
            : fallsShort(runs, tolerance))) {
      throw new IllegalStateException("The systems disagree on " + workload + ": " + answers);
    }
    rows.put(workload, runs);
  }

  private boolean fallsShort(Map<Contender, Optional<Timing>> runs, double tolerance) {
    Contender first = contenders.get(0);
    long own = requireNonNull(runs.get(first)).orElseThrow().medianAnswer();
    return runs.entrySet().stream()
        .filter(run -> run.getKey().scale() == first.scale())
        .flatMap(run -> run.getValue().stream())
        .anyMatch(other -> (double) own < (1 - tolerance) * (double) other.medianAnswer());
  }

  List<Contender> contenders() {
    return contenders;
  }

  Set<String> workloads() {
    return rows.keySet();
  }

  private Optional<Timing> run(String workload, Contender contender) {
    return requireNonNull(rows.get(workload)).getOrDefault(contender, Optional.empty());
  }

  Optional<Run.Cost> cost(String workload, Contender contender, boolean warm) {
    return run(workload, contender).map(run -> warm ? run.warm() : run.cold());
  }

  /** Empty if nothing ran warm, and a warm table is asked for. */
  String table(boolean warm) {
    List<Contender> shown =
        contenders.stream()
            .filter(
                it ->
                    !warm
                        || workloads().stream().anyMatch(name -> cost(name, it, true).isPresent()))
            .toList();
    if (shown.isEmpty()) {
      return "";
    }
    StringBuilder table = new StringBuilder(warm ? "| Warm | Answer |" : "| Cold | Answer |");
    shown.forEach(contender -> table.append(' ').append(contender.name()).append(" |"));
    table.append("\n|---|--:|").append("--:|".repeat(shown.size())).append('\n');
    for (String workload : workloads()) {
      table.append(format("| %s | %s |", workload, answers(workload)));
      shown.forEach(contender -> table.append(cell(workload, contender, warm)).append(" |"));
      table.append('\n');
    }
    if (shown.size() > 1 && workloads().size() > 1) {
      table.append("| Geometric mean | |");
      for (Contender contender : shown) {
        OptionalDouble logarithm =
            workloads().stream()
                .flatMap(it -> ratio(it, contender, warm).stream())
                .mapToDouble(Math::log)
                .average();
        table.append(
            logarithm.isEmpty() ? " |" : format(" **%.2f×** |", Math.exp(logarithm.getAsDouble())));
      }
      table.append('\n');
    }
    return table + "\n";
  }

  private String answers(String workload) {
    return contenders.stream()
        .flatMap(contender -> run(workload, contender).stream())
        .map(run -> format("%,d", run.medianAnswer()))
        .distinct()
        .collect(Collectors.joining(" and "));
  }

  private String cell(String workload, Contender contender, boolean warm) {
    return cost(workload, contender, warm)
        .map(
            cost ->
                format(" %.3f s, %.1f GB", cost.seconds(), cost.gigabytes())
                    + ratio(workload, contender, warm)
                        .map(ratio -> format(" (%.2f×)", ratio))
                        .orElse(""))
        .orElse(requireNonNull(rows.get(workload)).containsKey(contender) ? " failed" : "");
  }

  private Optional<Double> ratio(String workload, Contender contender, boolean warm) {
    return cost(workload, contenders.get(0), warm)
        .filter(first -> !contender.equals(contenders.get(0)))
        .flatMap(
            first -> cost(workload, contender, warm).map(cost -> cost.seconds() / first.seconds()));
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
