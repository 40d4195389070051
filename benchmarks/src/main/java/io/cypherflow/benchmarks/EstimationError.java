package io.cypherflow.benchmarks;

import io.cypherflow.PlannerKind;
import io.cypherflow.binder.Binder;
import io.cypherflow.engine.Engine;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.opening.GraphOpener;
import io.cypherflow.opening.SourceOptions;
import io.cypherflow.plan.Optimization;
import io.cypherflow.planner.Planner;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.syntax.Parser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Compares the estimated with the actual rows of every operator that joins or expands. */
final class EstimationError {
  private static final Pattern OPERATOR =
      Pattern.compile(
          "(?m)^ *([\\d,]+|\\d\\.\\de\\+\\d+) +([\\d,]+)  [ |`-]*(?:Join|Intersect|Expand)");

  private EstimationError() {}

  static String table(Graphs graphs) throws IOException, InterruptedException {
    StringBuilder table =
        new StringBuilder("| Workload | Operators | Median | Worst |\n|---|--:|--:|--:|\n");
    List<Double> all = new ArrayList<>();
    try (EmbeddedCluster cluster = new EmbeddedCluster(2)) {
      for (Workload workload : Suite.patterns()) {
        // These two drop rows that the estimates above them still count.
        Engine engine =
            engine(
                cluster,
                graphs.get(workload.graph(), 1, Graphs.Form.CSV),
                Optimization.PASS_KEYS,
                Optimization.COLLAPSE);
        List<Double> errors =
            OPERATOR
                .matcher(engine.explain(Parser.statement(workload.cypher()), true).text())
                .results()
                .map(
                    line -> Math.exp(Math.abs(Math.log(rows(line.group(1)) / rows(line.group(2))))))
                .toList();
        all.addAll(errors);
        table.append(row(workload.name(), errors));
      }
    }
    return table + row("All", all) + "\n";
  }

  static Engine engine(EmbeddedCluster cluster, Path graph, Optimization... without) {
    Set<Optimization> on = Optimization.defaults();
    on.removeAll(List.of(without));
    return new Engine(
        new SplitGraph(
            cluster.newEnvironment(),
            GraphOpener.open(Storage.path(graph.toString()), SourceOptions.DEFAULTS)),
        Binder.Settings.plain(Binder.Purpose.TABLE),
        new Planner.Settings(
                PlannerKind.GREEDY,
                StatisticsFiles.readStored(Storage.path(graph.toString())),
                false)
            .withOptimizations(on));
  }

  private static double rows(String text) {
    return Math.max(1, Double.parseDouble(text.replace(",", "")));
  }

  private static String row(String name, List<Double> errors) {
    List<Double> sorted = errors.stream().sorted().toList();
    return Report.format(
        "| %s | %d | %.2f× | %.1f× |\n",
        name, sorted.size(), sorted.get(sorted.size() / 2), Collections.max(sorted));
  }
}
