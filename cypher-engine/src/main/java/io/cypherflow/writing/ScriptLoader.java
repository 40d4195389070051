package io.cypherflow.writing;

import io.cypherflow.CypherException;
import io.cypherflow.PlannerKind;
import io.cypherflow.binder.Binder;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.input.Origin;
import io.cypherflow.planner.Planner;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Script;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Seeds;

/** Builds a graph in memory from a script. Its statements run in Flink's collection environment. */
public final class ScriptLoader {
  private ScriptLoader() {}

  /**
   * Runs a script that may load no files. Its name is for messages, and with its text decides the
   * ids.
   */
  public static ValueGraph load(String script, String name) {
    return load(script, name, ImportFolder.NONE);
  }

  public static ValueGraph load(String script, String name, ImportFolder imports) {
    Origin origin = Origin.of(name + "\n" + script);

    ScriptCommands commands = new ScriptCommands();
    long seed = Seeds.derive(origin.high(), origin.low());
    try (Workspace workspace =
        new Workspace(ValueGraph.empty(origin.graph()), null, null, null, WriteLimits.DEFAULTS)) {
      for (Script.Entry entry : Script.split(script)) {
        seed = Seeds.derive(seed, 0);
        try {
          if (entry.isCommand()) {
            commands.run(entry.text(), workspace);
          } else {
            Binder.Settings binding =
                StatementOptions.DEFAULTS
                    .with(imports)
                    .withParameters(commands.parameters())
                    .binding(Binder.Purpose.SCRIPT);
            Statement statement = Parser.statement(entry.text());
            if (statement.mode() == Statement.Mode.RUN) {
              workspace.run(
                  statement,
                  new WritePlanning(binding, new Planner.Settings(PlannerKind.RULES, null, true)),
                  Seeds.derive(seed, 1),
                  unread -> {});
            }
          }
        } catch (CypherException e) {
          String place =
              "In " + name + ", in the statement that starts on line " + entry.line() + ": ";
          throw new CypherException(e.kind(), place + e.getMessage(), e.position().orElse(null), e);
        }
      }
      if (workspace.isInTransaction()) {
        throw Workspace.uncommitted(name);
      }
      return workspace.toValues();
    }
  }
}
