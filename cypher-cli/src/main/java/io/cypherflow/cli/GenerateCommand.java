package io.cypherflow.cli;

import io.cypherflow.export.ExportedFolders;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.generate.GeneratedSource;
import io.cypherflow.generate.ProteinGenerator;
import io.cypherflow.generate.SocialGenerator;
import io.cypherflow.source.SplitGraph;
import java.io.IOException;
import org.apache.flink.core.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Writes a made-up graph. */
@Command(
    name = "generate",
    description = "Writes a seeded graph as indexed Gradoop CSV, or in another format.",
    subcommands = {GenerateCommand.Social.class, GenerateCommand.Protein.class})
final class GenerateCommand {
  /** What all generators share. */
  abstract static class Generator implements Runnable {
    @Spec CommandSpec command;

    @Option(
        names = "--output",
        required = true,
        paramLabel = "PATH",
        description = "The folder to write.")
    String output;

    @Option(
        names = "--seed",
        paramLabel = "N",
        description = "The same seed gives the same graph. Default: 1.")
    long seed = 1;

    @Option(names = "--overwrite", description = "Replace the graph if there is one.")
    boolean overwrite;

    @Option(
        names = "--to",
        paramLabel = "FORMAT",
        description = "One of ${COMPLETION-CANDIDATES}. Default: gradoop-indexed.")
    GraphFormat format = GraphFormat.GRADOOP_INDEXED;

    abstract GeneratedSource recipe();

    final int positive(String option, int value) {
      if (value < 1) {
        throw new ParameterException(command.commandLine(), option + " must be 1 or more");
      }
      return value;
    }

    @Override
    public final void run() {
      Path target = Storage.path(output);
      GeneratedSource source = recipe();
      if (format == GraphFormat.GRADOOP_INDEXED) {
        writeDirectly(source, target);
        return;
      }
      try (GraphOutput pending =
              new GraphOutput(target, format, overwrite, Session.isUnderFlinkRun(), null);
          Session session =
              new Session(
                  (Main) command.root().userObject(),
                  environment -> new SplitGraph(environment, source),
                  null)) {
        session.write(session.open(), pending, false, "Cypherflow generate");
      }
    }

    /** This format needs no job. */
    private void writeDirectly(GeneratedSource source, Path target) {
      try (PendingOutput pending = ExportedFolders.start(target, overwrite, false)) {
        try {
          source.writeIndexedCsv(pending.draft());
        } catch (IOException e) {
          throw pending.failure(e);
        }
        pending.commit();
      }
    }
  }

  @Command(
      name = "social",
      description =
          "A social network in the shape of LDBC SNB, with about 80 vertices and 420 edges for each person.",
      sortOptions = false,
      footerHeading = "%nExample:%n",
      footer = "  cypherflow generate social --persons 1000 --output data/social")
  static final class Social extends Generator {
    @Option(
        names = "--persons",
        required = true,
        paramLabel = "N",
        description = "The number of persons.")
    int persons;

    @Override
    GeneratedSource recipe() {
      return SocialGenerator.of(positive("--persons", persons), seed);
    }
  }

  @Command(
      name = "protein",
      description =
          "Proteins, genes, keywords, articles and journals, with about 2 vertices and 11 edges for each protein.",
      sortOptions = false,
      footerHeading = "%nExample:%n",
      footer =
          "  cypherflow generate protein --proteins 10000 --degrees zipf --output data/protein")
  static final class Protein extends Generator {
    @Option(
        names = "--proteins",
        required = true,
        paramLabel = "N",
        description = "The number of proteins.")
    int proteins;

    @Option(
        names = "--degrees",
        paramLabel = "mixed|uniform|normal|zipf",
        description = "How degrees are spread. Default: mixed, which differs by edge type.")
    ProteinGenerator.Degrees degrees = ProteinGenerator.Degrees.MIXED;

    @Override
    GeneratedSource recipe() {
      return ProteinGenerator.of(positive("--proteins", proteins), degrees, seed);
    }
  }
}
