package io.cypherflow.cli;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.build.Inventory;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.formats.StatisticsJob;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import java.util.Locale;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Computes a graph's statistics. */
@Command(
    name = "stats",
    description = "Computes the statistics that the planner estimates with.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow stats --graph data/social")
final class StatsCommand implements Runnable {
  @ParentCommand Main main;

  @Mixin GraphOptions graph;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Default: beside the data, where 'query' finds it.")
  @Nullable String output;

  @Option(names = "--overwrite", description = "Replace the file if it exists.")
  boolean overwrite;

  @Override
  public void run() {
    Path path = graph.requiredPath();
    Session.requireAttached("Statistics");
    if (output == null && StoreVersion.isStore(path)) {
      GraphStatistics own = StoreGraph.open(path, requireNonNullElse(graph.asOf, 0L)).statistics();
      main.report(
          "The store has the statistics of its " + elements(own) + ". Use --output for a copy.");
      return;
    }
    Path target = output == null ? StatisticsFiles.storedAt(path) : Storage.path(output);
    try (PendingOutput pending = graph.output(target, overwrite);
        Session session = graph.start(main)) {
      SplitGraph source = session.open();
      GraphStatistics statistics = source.statistics();
      if (statistics == null) {
        Inventory counted = StatisticsJob.of(source, true);
        counted.warnings().forEach(main::warn);
        statistics = counted.statistics();
      }
      StatisticsFiles.write(statistics, source.source(), pending);
      main.report(
          "Wrote the statistics of " + elements(statistics) + " to " + Storage.name(target));
    }
  }

  private static String elements(GraphStatistics statistics) {
    return String.format(
        Locale.ROOT,
        "%,d vertices and %,d edges",
        statistics.vertexCount(),
        statistics.edgeCount());
  }
}
