package io.cypherflow.cli;

import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.source.FlinkGraph;
import org.apache.flink.core.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Writes a graph in another format. */
@Command(
    name = "convert",
    description = "Writes a graph in another format. Queries are fastest on a store.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow convert --graph export/ --output data/graph --to store")
final class ConvertCommand implements Runnable {
  @ParentCommand Main main;
  @Mixin GraphOptions graph;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "PATH",
      description = "The folder to write, or for GraphML the file.")
  String output;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}.")
  GraphFormat format;

  @Option(
      names = "--lossy",
      description = "Store as text what the format cannot hold, instead of failing.")
  boolean lossy;

  @Option(
      names = "--overwrite",
      description = "Replace the graph if there is one. A store gets a new version.")
  boolean overwrite;

  @Override
  public void run() {
    Path target = Storage.path(output);
    try (GraphOutput pending = graph.output(target, format, overwrite);
        Session session = graph.start(main)) {
      FlinkGraph source = session.open();
      pending.check(source);
      if (session.write(source, pending, lossy, "Cypherflow convert")) {
        main.report("Wrote " + Storage.name(target));
      }
    }
  }
}
