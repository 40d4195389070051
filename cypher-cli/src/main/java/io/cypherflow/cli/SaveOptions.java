package io.cypherflow.cli;

import io.cypherflow.formats.GraphFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a session's graph goes at its end. */
final class SaveOptions {
  @Option(
      names = "--save",
      paramLabel = "PATH",
      description =
          "Write the graph here as the statements leave it. With --overwrite it may be the store that was read.")
  @Nullable String path;

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      description = "What --save writes: one of ${COMPLETION-CANDIDATES}. Default: store.")
  GraphFormat format = GraphFormat.STORE;
}
