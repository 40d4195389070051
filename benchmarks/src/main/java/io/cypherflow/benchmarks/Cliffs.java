package io.cypherflow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Times queries whose answers are small, though a plain plan would list far more. Each stands
 * beside one hop over the whole graph.
 */
final class Cliffs {
  private static final String ONE_HOP = "MATCH (a)-->(b) RETURN count(DISTINCT b)";
  private static final Duration LIMIT = Duration.ofMinutes(2);
  private static final int RUNS = 5;

  private Cliffs() {}

  /** Takes a file of queries, or null for the benchmark's own. */
  static String table(Graphs graphs, int processes, @Nullable Path file)
      throws IOException, InterruptedException {
    List<Contender> contenders = List.of(Contender.ON_CSV, Contender.CYPHERFLOW);
    StringBuilder table =
        new StringBuilder(
            "| | CSV, cold | Over one hop | Warm | Over one hop | Store, cold | Warm |\n|---|--:|--:|--:|--:|--:|--:|\n");
    Timing hop = null;
    String queries = (ONE_HOP + ";\n" + read(file)).replaceAll("(?m)^//.*", "").strip();
    for (String query : Pattern.compile(";\\s*").splitAsStream(queries).toList()) {
      List<Timing> timings = new ArrayList<>();
      for (Contender contender : contenders) {
        timings.add(
            time(contender, graphs.get("small social", 1, contender.form()), query, processes));
      }
      Timing csv = timings.get(0);
      hop = hop == null ? csv : hop;
      table.append(
          Report.format(
              "| `%s` | %.2f s | %.2f× | %.2f s | %.2f× | %.2f s | %.2f s |\n",
              query.replaceAll("\\s+", " "),
              csv.cold().seconds(),
              csv.cold().seconds() / hop.cold().seconds(),
              warm(csv),
              warm(csv) / warm(hop),
              timings.get(1).cold().seconds(),
              warm(timings.get(1))));
    }
    return table + "\n";
  }

  private static String read(@Nullable Path file) throws IOException {
    try (InputStream in =
        file == null
            ? requireNonNull(Cliffs.class.getResourceAsStream("cliffs.cypher"))
            : Files.newInputStream(file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static double warm(Timing timing) {
    return requireNonNull(timing.warm()).seconds();
  }

  /** The rows go to a file, since a limit without an order leaves them open. */
  private static Timing time(Contender contender, Path graph, String query, int processes)
      throws IOException, InterruptedException {
    Path rows = graph.resolveSibling("rows");
    Contender.Job job =
        new Contender.Job(new Workload(query, Map.of("output", "rows")), query, graph, RUNS, rows);
    List<Run> runs = new ArrayList<>();
    while (runs.size() < processes) {
      runs.add(Run.of(contender.launcher().start(job), LIMIT));
      Files.delete(rows);
    }
    return Timing.of(runs);
  }
}
