package io.cypherflow.cli;

import io.cypherflow.embedded.Jobs;
import io.cypherflow.engine.Integrity;
import io.cypherflow.engine.StatisticsFiles;
import io.cypherflow.export.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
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
    Path target = output == null ? StatisticsFiles.storedAt(path) : Storage.path(output);
    try (PendingOutput pending = graph.output(target, overwrite, PendingOutput.Content.FILE);
        Session session = graph.start(main)) {
      FlinkGraph source = session.open();
      Integrity.refuseRepeatedIds(source);
      GraphStatistics statistics = Jobs.census(source.vertices(), source.edges());
      Integrity.danglingEdges(source).forEach(main::warn);
      StatisticsFiles.write(statistics, pending);
      main.report(
          String.format(
              Locale.ROOT,
              "Wrote the statistics of %,d vertices and %,d edges to %s",
              statistics.vertexCount(),
              statistics.edgeCount(),
              Storage.name(target)));
    }
  }
}
