package io.cypherflow.cli;

import io.cypherflow.SnbNames;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that reads a graph. */
final class GraphOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--graph",
      paramLabel = "PATH",
      description = "The graph. Its format is detected. Default: a small sample graph.")
  @Nullable String graph;

  @Option(
      names = "--snb-names",
      paramLabel = "snb|neo4j",
      description = "The labels and types for LDBC SNB files. Default: snb.")
  SnbNames snbNames = SnbNames.SNB;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The number of parallel tasks. Default: the cores, or the cluster's setting.")
  @Nullable Integer parallelism;

  @Option(names = "--verbose", description = "Show Flink's log on standard error.")
  boolean verbose;

  @Nullable Path path() {
    return graph == null ? null : Storage.path(graph);
  }

  Session start() {
    if (parallelism != null && parallelism < 1) {
      throw new ParameterException(command.commandLine(), "--parallelism must be 1 or more");
    }
    return new Session(path(), snbNames, parallelism);
  }

  /** Starts an output, unless replacing it would destroy the graph. */
  PendingOutput output(Path target, boolean overwrite) {
    Path input = path();
    if (input != null && Storage.contains(target, input)) {
      throw new ParameterException(
          command.commandLine(), "--output " + Storage.name(target) + " would replace the graph");
    }
    return new PendingOutput(target, overwrite);
  }
}
