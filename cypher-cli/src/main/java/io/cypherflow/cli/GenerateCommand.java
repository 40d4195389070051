package io.cypherflow.cli;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.generate.SocialGenerator;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.values.Errors;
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
    description = "Writes a seeded graph as indexed Gradoop CSV.",
    subcommands = GenerateCommand.Social.class)
final class GenerateCommand {
  @Command(
      name = "social",
      description =
          "A social network in the shape of LDBC SNB, with about 80 vertices and 420 edges for each person.",
      sortOptions = false,
      footerHeading = "%nExample:%n",
      footer = "  cypherflow generate social --persons 1000 --output data/social")
  static final class Social implements Runnable {
    @Spec CommandSpec command;

    @Option(
        names = "--persons",
        required = true,
        paramLabel = "N",
        description = "The number of persons.")
    int persons;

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

    @Override
    public void run() {
      if (persons < 1) {
        throw new ParameterException(command.commandLine(), "--persons must be 1 or more");
      }
      Path target = Storage.path(output);
      if (overwrite
          && Storage.isFolder(target)
          && !Storage.children(target).isEmpty()
          && !GradoopCsv.isAt(target)) {
        throw Errors.data(
            Storage.name(target) + " holds something other than a graph, so it is not overwritten");
      }
      try (PendingOutput pending = new PendingOutput(target, overwrite)) {
        try {
          SocialGenerator.write(pending.draft(), persons, seed);
        } catch (IOException e) {
          throw pending.failure(e);
        }
        pending.commit();
      }
    }
  }
}
