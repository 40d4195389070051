package io.cypherflow.cli;

import io.cypherflow.embedded.Jobs;
import io.cypherflow.engine.Integrity;
import io.cypherflow.export.GraphExport;
import io.cypherflow.export.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.source.FlinkGraph;
import org.apache.flink.core.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Writes a graph in another format. */
@Command(
    name = "convert",
    description = "Writes a graph in another format. Queries are fastest on gradoop-indexed.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow convert --graph export/ --output data/graph --to gradoop-indexed")
final class ConvertCommand implements Runnable {
  @ParentCommand Main main;
  @Mixin GraphOptions graph;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "PATH",
      description = "The folder to write.")
  String output;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}.")
  GraphExport.Target format;

  @Option(
      names = "--lossy",
      description = "Store as text what the format cannot hold, instead of failing.")
  boolean lossy;

  @Option(names = "--overwrite", description = "Replace the graph if there is one.")
  boolean overwrite;

  @Override
  public void run() {
    Path target = Storage.path(output);
    try (PendingOutput pending = graph.output(target, overwrite, Session.graphContent());
        Session session = graph.start(main)) {
      FlinkGraph source = session.open();
      if (!Jobs.isDetached(source.environment())) {
        Integrity.danglingEdges(source).forEach(main::warn);
      }
      Integrity.refuseRepeatedIds(source);
      if (session.export(new GraphExport(source, format, lossy), pending, "Cypherflow convert")) {
        main.report("Wrote " + Storage.name(target));
      }
    }
  }
}
