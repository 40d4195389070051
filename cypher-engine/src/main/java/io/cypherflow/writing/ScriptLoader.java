package io.cypherflow.writing;

import io.cypherflow.CypherException;
import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.ElementId;
import io.cypherflow.PlannerKind;
import io.cypherflow.Vertex;
import io.cypherflow.binder.Binder;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.input.Origin;
import io.cypherflow.overlay.StepLayer;
import io.cypherflow.planner.Planner;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Script;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Seeds;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
    Map<ElementId, Element> vertices = new LinkedHashMap<>();
    Map<ElementId, Element> edges = new LinkedHashMap<>();
    List<StepLayer> uncommitted = new ArrayList<>();
    long seed = Seeds.derive(origin.high(), origin.low());
    try (Workspace workspace =
        new Workspace(StoreGraph.empty(origin.graph()), null, null, null, WriteLimits.DEFAULTS)) {
      for (Script.Entry entry : Script.split(script)) {
        seed = Seeds.derive(seed, 0);
        try {
          if (entry.isCommand()) {
            commands.run(entry.text(), workspace);
            if (entry.text().equals(":rollback")) {
              uncommitted.clear();
            }
          } else {
            Binder.Settings binding =
                StatementOptions.DEFAULTS
                    .with(imports)
                    .withParameters(commands.parameters())
                    .binding(Binder.Purpose.SCRIPT);
            Statement statement = Parser.statement(entry.text());
            if (statement.mode() == Statement.Mode.RUN) {
              WritePlanning planning =
                  new WritePlanning(binding, new Planner.Settings(PlannerKind.RULES, null, true));
              workspace.run(
                  planning.plan(
                      statement, workspace.pending().constraints(), Seeds.derive(seed, 1)),
                  planning,
                  unread -> {},
                  notice -> {},
                  uncommitted::add);
            }
          }
          if (!workspace.isInTransaction()) {
            uncommitted.forEach(step -> apply(step, Kind.VERTEX, vertices));
            uncommitted.forEach(step -> apply(step, Kind.EDGE, edges));
            uncommitted.clear();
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
      return new ValueGraph(
          origin.graph(),
          vertices.values().stream().map(Vertex.class::cast).toList(),
          edges.values().stream().map(Edge.class::cast).toList(),
          workspace.pending().constraints());
    }
  }

  /** Elements keep the order that they were created in, which a store would not. */
  private static void apply(StepLayer step, Kind kind, Map<ElementId, Element> elements) {
    step.forEachHeld(
        kind,
        image ->
            elements.compute(
                image.id(), (id, old) -> image.isDeleted() ? null : image.toElement()));
  }
}
