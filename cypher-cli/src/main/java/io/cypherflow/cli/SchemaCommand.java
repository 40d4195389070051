package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsJob;
import io.cypherflow.results.DotWriter;
import io.cypherflow.results.HtmlWriter;
import io.cypherflow.results.SchemaWriter;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.store.StoreGraph;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Shows what a graph holds. */
@Command(
    name = "schema",
    description =
        "Shows a graph's labels and types, with their counts, properties and connections.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow schema --graph data/social --format html --output schema.html")
final class SchemaCommand implements Callable<Integer> {
  enum Format {
    TEXT,
    JSON,
    HTML,
    DOT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @ParentCommand Main main;
  @Mixin GraphOptions graph;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}. Default: text.")
  Format format = Format.TEXT;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here instead of to standard output.")
  @Nullable String output;

  @Option(names = "--overwrite", description = "Replace the file if it exists.")
  boolean overwrite;

  @Override
  public Integer call() throws IOException {
    Session.requireAttached("A schema");
    if (output == null) {
      main.silenceFlink();
      write(main.out);
      return 0;
    }
    try (PendingOutput pending = graph.output(Storage.path(output), overwrite)) {
      try (Writer out = new OutputStreamWriter(Storage.create(pending.draft()), UTF_8)) {
        write(out);
      } catch (IOException e) {
        throw pending.failure(e);
      }
      pending.commit();
    }
    return 0;
  }

  private void write(Writer out) throws IOException {
    try (Session session = graph.start(main)) {
      SchemaWriter schema = new SchemaWriter(statisticsOf(session.open()));
      switch (format) {
        case TEXT -> schema.print(out);
        case JSON -> schema.printJson(out);
        case HTML -> schema.draw(new HtmlWriter(out, SchemaWriter.CAPTIONS));
        case DOT -> schema.draw(new DotWriter(out, SchemaWriter.CAPTIONS));
      }
    }
  }

  /**
   * A store knows. Any other graph is counted by a job, since a file of statistics may be out of
   * date.
   */
  static GraphStatistics statisticsOf(FlinkGraph graph) {
    StoreGraph store = StoreGraph.behind(graph);
    GraphStatistics own = store != null && store.hasExactConnections() ? graph.statistics() : null;
    return own != null && SchemaWriter.suffices(own)
        ? own
        : StatisticsJob.of(graph, false).statistics();
  }
}
