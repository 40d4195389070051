package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.SnbNames;
import io.cypherflow.export.ExportedFolders;
import io.cypherflow.files.Compression;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.input.Origin;
import io.cypherflow.mapping.MappedGraph;
import io.cypherflow.opening.GraphOpener;
import io.cypherflow.opening.SourceOptions;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.writing.ScriptLoader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that reads a graph. */
final class GraphOptions {

  /** The options that name other files to read, in any command that has them. */
  private static final List<String> INPUTS = List.of("--file", "--params", "--statistics");

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--graph",
      paramLabel = "PATH",
      description =
          "The graph. Its format is detected, and 'empty' is one with nothing in it. Default: a small sample graph.")
  @Nullable String graph;

  @Option(
      names = "--as-of",
      paramLabel = "VERSION",
      description = "The version of a store. Default: its latest.")
  @Nullable Long asOf;

  @Option(
      names = "--snb-names",
      paramLabel = "snb|neo4j",
      description = "The labels and types for LDBC SNB files. Default: snb.")
  SnbNames snbNames = SnbNames.SNB;

  @Mixin CsvFlags csv;

  @Option(
      names = "--import",
      paramLabel = "DIR",
      description =
          "The folder that LOAD reads file:/// from. Default: the script's own, or the working directory. A server has none.")
  @Nullable String importFolder;

  @Option(names = "--allow-http", description = "Let LOAD fetch http and https URLs.")
  boolean allowsHttp;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The number of parallel tasks. Default: the cores, or the cluster's setting.")
  @Nullable Integer parallelism;

  @Option(names = "--verbose", description = "Show Flink's log on standard error.")
  boolean verbose;

  /** Null for the sample graph and for the empty one. */
  @Nullable Path path() {
    return graph == null || isEmpty() ? null : Storage.path(graph);
  }

  private boolean isEmpty() {
    return "empty".equals(graph) && !Storage.exists(Storage.path("empty"));
  }

  Path requiredPath() {
    if (graph == null) {
      throw usage("Missing required option: '--graph=PATH'");
    }
    return Storage.path(graph);
  }

  Session start(Main main) {
    if (parallelism != null && parallelism < 1) {
      throw usage("--parallelism must be 1 or more");
    }
    if (asOf != null && (asOf < 1 || path() == null)) {
      throw usage("--as-of takes a version, from 1 on, of the store that --graph names");
    }
    return new Session(main, opening(), parallelism);
  }

  private Function<ExecutionEnvironment, SplitGraph> opening() {
    SourceOptions options =
        new SourceOptions(snbNames, csv.toOptions(), requireNonNullElse(asOf, 0L), namedImports());
    String location = graph;
    if (location == null) {
      return environment ->
          new SplitGraph(environment, ScriptLoader.load(sample(), "the sample graph"));
    } else if (isEmpty()) {
      return environment ->
          new SplitGraph(
              environment, StoreGraph.empty(Origin.of(UUID.randomUUID().toString()).graph()));
    }
    return environment ->
        new SplitGraph(environment, GraphOpener.open(Storage.path(location), options));
  }

  private static String sample() {
    try (InputStream in = requireNonNull(GraphOptions.class.getResourceAsStream("sample.cypher"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Only what the options name. */
  ImportFolder namedImports() {
    return new ImportFolder(importFolder == null ? null : Storage.path(importFolder), allowsHttp);
  }

  /** Where statements may load from. Takes the file that they are in, if there is one. */
  ImportFolder imports(@Nullable String script) {
    String beside =
        script == null || script.equals("-") ? "." : Storage.name(Storage.path(script).getParent());
    return new ImportFolder(Storage.path(requireNonNullElse(importFolder, beside)), allowsHttp);
  }

  /** Starts a file, unless replacing it would destroy the graph or another input. */
  PendingOutput output(Path target, boolean overwrite) {
    requireApart(target);
    return PendingOutput.file(target, overwrite);
  }

  /** The same for the parts of a table. */
  PendingOutput folder(Path target, boolean overwrite) {
    requireApart(target);
    return ExportedFolders.start(target, overwrite, false);
  }

  /**
   * The same for a graph. A store may get its own next version, since no file of it changes. Call
   * it before the graph is opened, so that a version that comes in between fails the save.
   */
  GraphOutput output(Path target, GraphFormat format, boolean overwrite) {
    return outputAfter(null, target, format, overwrite);
  }

  /** Takes the version that must still be the latest, if the target is its store. */
  GraphOutput outputAfter(
      @Nullable Snapshot base, Path target, GraphFormat format, boolean overwrite) {
    Path input = path();
    if (format != GraphFormat.STORE
        || input == null
        || !StoreVersion.isStore(target)
        || !Storage.isSame(input, target)) {
      requireApart(target);
    }
    return new GraphOutput(target, format, overwrite, Session.isUnderFlinkRun(), base);
  }

  private void requireApart(Path target) {
    Path input = path();
    String name = Compression.plainName(target);
    // A new table among a graph's own would be read as a part of it the next time.
    boolean isData =
        input != null
            && Storage.contains(input, target)
            && (Storage.exists(target)
                ? !name.matches(".*\\.(json|html|dot)")
                : name.matches(".*\\.([ct]sv|parquet)") && !GradoopCsv.isAt(input));
    boolean isMapped =
        input != null
            && Compression.plainName(input).endsWith(".sql")
            && Storage.exists(input)
            && MappedGraph.reads(input, target);
    if (isData || isMapped || (input != null && Storage.contains(target, input))) {
      throw usage(
          "Writing " + Storage.name(target) + " would replace the graph, or be a part of it");
    }
    INPUTS.forEach(option -> requireApart(target, option));
  }

  /** Fails if the target is, or contains, what an option of the command names. */
  void requireApart(Path target, String option) {
    OptionSpec given = command.findOption(option);
    String other = given == null ? null : given.getValue();
    if (other != null && Storage.contains(target, Storage.path(other))) {
      throw usage(
          "Writing "
              + Storage.name(target)
              + " would replace "
              + other
              + ", which "
              + option
              + " names");
    }
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
