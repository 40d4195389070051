package io.cypherflow.cli;

import io.cypherflow.GraphDataSink;
import io.cypherflow.GraphDataSource;
import io.cypherflow.SnbNames;
import io.cypherflow.engine.GraphOutput;
import io.cypherflow.export.PendingOutput;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.store.StoreVersion;
import java.nio.charset.Charset;
import java.util.function.UnaryOperator;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that reads a graph. */
final class GraphOptions {
  enum Decimal {
    POINT,
    COMMA
  }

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
      names = "--delimiter",
      paramLabel = "CHAR|tab",
      description = "The delimiter of CSV files. Default: detected.")
  @Nullable String delimiter;

  @Option(
      names = "--array-delimiter",
      paramLabel = "CHAR|tab",
      description = "What separates an array's items, and labels, in CSV files. Default: ';'.")
  @Nullable String arrayDelimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of CSV files. Default: detected.")
  @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark in CSV files. Default: detected.")
  @Nullable Decimal decimal;

  @Option(
      names = "--dates",
      paramLabel = "day-first|month-first",
      description = "How to read 01/02/2024 in CSV files. Default: detected.")
  @Nullable String dates;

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

  Path requiredPath() {
    Path path = path();
    if (path == null) {
      throw usage("Missing required option: '--graph=PATH'");
    }
    return path;
  }

  Session start(Main main) {
    if (parallelism != null && parallelism < 1) {
      throw usage("--parallelism must be 1 or more");
    }
    return new Session(main, graph, reading(), parallelism);
  }

  /** Checks the options for files, and gives what applies them. */
  private UnaryOperator<GraphDataSource> reading() {
    if (dates != null && !dates.matches("(day|month)-first")) {
      throw usage("--dates takes day-first or month-first");
    }
    Character fields = character("--delimiter", delimiter);
    Character items = character("--array-delimiter", arrayDelimiter);
    return plain -> {
      GraphDataSource source = plain.withSnbNames(snbNames);
      source = fields == null ? source : source.withDelimiter(fields);
      source = items == null ? source : source.withArrayDelimiter(items);
      source = encoding == null ? source : source.withEncoding(encoding);
      source =
          decimal == null ? source : source.withDecimalMark(decimal == Decimal.COMMA ? ',' : '.');
      return dates == null ? source : source.withDayFirst(dates.equals("day-first"));
    };
  }

  private @Nullable Character character(String option, @Nullable String given) {
    String text = "tab".equalsIgnoreCase(given) || "\\t".equals(given) ? "\t" : given;
    if (text != null && text.length() != 1) {
      throw usage(option + " takes one character, or tab");
    }
    return text == null ? null : text.charAt(0);
  }

  /** Starts a file, unless replacing it would destroy the graph or another input. */
  PendingOutput output(Path target, boolean overwrite, @Nullable String... otherInputs) {
    requireApart(target, otherInputs);
    return new PendingOutput(target, overwrite, PendingOutput.Content.FILE);
  }

  /** The same for a graph. A store may get its own next version, since no file of it changes. */
  GraphOutput output(
      Path target,
      GraphDataSink.Format format,
      boolean overwrite,
      @Nullable String... otherInputs) {
    Path input = path();
    if (format != GraphDataSink.Format.STORE
        || input == null
        || !StoreVersion.isStore(target)
        || !Storage.contains(input, target)
        || !Storage.contains(target, input)) {
      requireApart(target, otherInputs);
    }
    return new GraphOutput(target, format, overwrite, Session.isUnderFlinkRun());
  }

  private void requireApart(Path target, @Nullable String[] otherInputs) {
    Path input = path();
    String name = Compression.plainName(target);
    // A new table among a graph's own would be read as a part of it the next time.
    boolean isData =
        input != null
            && Storage.contains(input, target)
            && (Storage.exists(target)
                ? !name.matches(".*\\.(json|html|dot)")
                : name.matches(".*\\.[ct]sv") && !GradoopCsv.isAt(input));
    if (isData || (input != null && Storage.contains(target, input))) {
      throw usage(
          "--output " + Storage.name(target) + " would replace the graph, or be a part of it");
    }
    for (String other : otherInputs) {
      if (other != null && Storage.contains(target, Storage.path(other))) {
        throw usage("--output " + Storage.name(target) + " would replace the input " + other);
      }
    }
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
