package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherException;
import io.cypherflow.Morphism;
import io.cypherflow.PlannerKind;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.tables.JsonValues;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Values;
import io.cypherflow.writing.ScriptCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that runs statements. */
final class QueryOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--param",
      paramLabel = "'name => literal'",
      description = "A parameter. Repeatable.")
  List<String> definitions = new ArrayList<>();

  @Option(
      names = "--params",
      paramLabel = "FILE",
      description = "A JSON object of parameters. --param overrides them.")
  @Nullable String parameterFile;

  @Option(
      names = "--vertices",
      paramLabel = "homo|iso",
      description = "Whether a match may repeat a vertex. Default: homo, it may.")
  Morphism vertices = Morphism.HOMO;

  @Option(
      names = "--edges",
      paramLabel = "homo|iso",
      description = "Whether a match may repeat an edge. Default: iso, it may not.")
  Morphism edges = Morphism.ISO;

  @Option(
      names = "--planner",
      paramLabel = "greedy|exhaustive|rules",
      description = "How joins are ordered. Default: greedy.")
  PlannerKind planner = PlannerKind.GREEDY;

  @Option(
      names = "--statistics",
      paramLabel = "FILE",
      description =
          "Ours, or a folder of Gradoop's. Default: the file that 'stats' put beside the graph.")
  @Nullable String statistics;

  @Option(names = "--verified", description = "Trust that both ends of every edge exist.")
  boolean verified;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Cancel a statement that takes longer.")
  @Nullable Double timeout;

  @Option(
      names = "--path-budget",
      paramLabel = "N",
      description = "Fail once a task has walked more paths for one variable-length pattern.")
  long pathBudget = Long.MAX_VALUE;

  @Option(
      names = "--lossy",
      description =
          "Round decimals that no float holds, and write as text what a format has no type for, instead of failing.")
  boolean lossy;

  /** Checks the options, and gives the parameters that they define. */
  ScriptCommands check() {
    if (pathBudget < 1 || (timeout != null && !(timeout > 0))) {
      throw new ParameterException(
          command.commandLine(), "--timeout and --path-budget must be more than 0");
    }
    ScriptCommands parameters = new ScriptCommands();
    if (parameterFile != null) {
      parameters.parameters().putAll(read(parameterFile));
    }
    try {
      definitions.forEach(parameters::define);
    } catch (CypherException e) {
      throw new ParameterException(command.commandLine(), "Invalid --param. " + e.getMessage());
    }
    return parameters;
  }

  private static Map<String, @Nullable Object> read(String file) {
    byte[] json = Storage.text(Storage.path(file)).getBytes(UTF_8);
    try {
      if (Decimals.refuse(file, Values.from(JsonValues.read(json, 0, json.length)))
          instanceof Map<?, ?> given) {
        return Values.map(given);
      }
      throw Errors.data(file + " must be one JSON object, with a key for each parameter");
    } catch (IllegalArgumentException e) {
      throw Errors.data("Cannot read " + file + " as JSON", e);
    }
  }

  @Nullable Duration timeout() {
    return timeout == null ? null : Duration.ofNanos((long) (timeout * 1e9));
  }

  /** All but the parameters, which a script may change. */
  StatementOptions toOptions() {
    Planner.Settings planning =
        new Planner.Settings(
                planner,
                statistics == null ? null : StatisticsFiles.read(Storage.path(statistics)),
                verified)
            .withPathBudget(pathBudget);
    return StatementOptions.DEFAULTS
        .with(new QueryGraph.Morphisms(vertices, edges))
        .with(lossy ? planning.withLossyValues() : planning);
  }
}
